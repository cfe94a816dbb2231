"""Writing a query's rows as a file. In the spreadsheet formats, text stays text."""

import shutil
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from bolletta.errors import BollettaError
from bolletta.lake.session import Session, literal

_EXCEL_MAX_ROWS = 1_048_576
# Excel runs a cell that starts like a formula, and turns digits or a month into a number or a date.
_FORMULA_START = r"^\s*[=+\-@]|^[\t\r]"
_NUMBER_LIKE = r"^[0-9][0-9eE.,:/ -]*$"


def write_file(session: Session, query: str, file_format: str, name: str) -> Path:
    """Returns a scratch file of the session."""
    path = session.scratch_file(f"export.{file_format}")
    if file_format == "xlsx":
        _write_xlsx(session, query, path, name)
    elif file_format == "excel-csv":
        _write_excel_csv(session, query, path)
    else:
        options = {"csv": "format csv, header", "parquet": "format parquet, compression zstd"}[file_format]
        session.db.execute(f"copy (\n{query}\n) to {literal(path)} ({options})")
    return path


def _write_excel_csv(session: Session, query: str, path: Path) -> None:
    """UTF-8 with a byte-order mark, semicolons, decimal commas and day-first dates."""
    relation = session.db.sql(query)
    cells = (
        f'{_excel_cell(name, str(kind))} as "{name}"'
        for name, kind in zip(relation.columns, relation.types, strict=True)
    )
    body = session.scratch_file("body.csv")
    session.db.execute(
        f"copy (select {', '.join(cells)} from (\n{query}\n)) to {literal(body)} (header, delimiter ';')"
    )
    with path.open("wb") as file, body.open("rb") as rows:
        file.write("\ufeff".encode())
        shutil.copyfileobj(rows, file)


def _excel_cell(name: str, kind: str) -> str:
    column = f'"{name}"'
    if kind.startswith("DECIMAL"):
        return f"replace({column}::varchar, '.', ',')"
    if kind == "DATE":
        return f"strftime({column}, '%d/%m/%Y')"
    if kind == "VARCHAR":
        return f"""case
            when regexp_matches({column}, '{_FORMULA_START}') then '''' || {column}
            when regexp_matches({column}, '{_NUMBER_LIKE}') then '="' || {column} || '"'
            else {column}
        end"""
    return column


def _write_xlsx(session: Session, query: str, path: Path, name: str) -> None:
    import xlsxwriter

    (row_count,) = session.column(f"select count(*) from (\n{query}\n)")
    if row_count >= _EXCEL_MAX_ROWS:
        raise BollettaError(f"{row_count:,} rows do not fit in a worksheet: use --format parquet or csv, or --pod")
    cursor = session.db.execute(query)
    with xlsxwriter.Workbook(path, {"constant_memory": True, "tmpdir": str(path.parent)}) as book:
        sheet = book.add_worksheet(name)
        styles = [
            book.add_format({"num_format": _number_format(column[0], str(column[1]))}) for column in cursor.description
        ]
        bold = book.add_format({"bold": True})
        for index, (title, kind, *_) in enumerate(cursor.description):
            sheet.set_column(index, index, max(len(title) + 4, 20 if str(kind) == "VARCHAR" else 12))
            sheet.write_string(0, index, title, bold)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, row_count, len(styles) - 1)
        number = 0
        while rows := cursor.fetchmany(10_000):
            for row in rows:
                number += 1
                for index, value in enumerate(row):
                    _write_cell(sheet, number, index, value, styles[index])


def _number_format(name: str, kind: str) -> str:
    if kind == "DATE":
        return "dd/mm/yyyy"
    return "#,##0.00" if name.endswith("_eur") and kind.endswith(",2)") else "General"


def _write_cell(sheet: Any, row: int, column: int, value: object, style: Any) -> None:
    if isinstance(value, bool):
        sheet.write_boolean(row, column, value)
    elif isinstance(value, int | Decimal):
        sheet.write_number(row, column, value, style)
    elif isinstance(value, date):
        sheet.write_datetime(row, column, value, style)
    elif value is not None:
        sheet.write_string(row, column, str(value))
