"""Excel workbooks, one grid for each sheet that holds a known table."""

import io
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time
from itertools import islice

import numpy as np
from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from bolletta.ingest.document import Document, Refused
from bolletta.ingest.tables.grid import NUMBER_MARK, Grid, gather
from bolletta.ingest.tables.layout import (
    HEADER_SEARCH_ROWS,
    Header,
    Layout,
    accept,
    check_width,
    match_row,
)
from bolletta.ingest.tables.xlsx_survey import BrokenCells, SheetSurvey, survey_xlsx

_GME_PRICE_SHEET = "Prezzi-Prices"


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_workbook(document: Document, layouts: Sequence[Layout]) -> list[Grid]:
    surveys = survey_xlsx(document) if document.content.startswith(b"PK") else {}
    grids: list[Grid] = []
    unknown: list[str] = []
    for sheet in _sheets(document.content):
        place = f"sheet {sheet.name}"
        check_width(sheet.width, document.limits.columns, place)
        survey = surveys.get(sheet.name, SheetSurvey())
        rows = _rows(sheet, survey.broken)
        header = _find_header(rows, layouts)
        if header is None:
            unknown.append(sheet.name)
            continue
        positions = list(accept(header, place).positions.values())
        merged = _merged_downwards(sheet, header)
        rows = _filled_down(rows, header.line + 1, merged) if merged else rows
        columns = gather(header, ([_cell_text(row[position]) for position in positions] for row in rows))
        count = len(next(iter(columns.values())))
        remarks = {
            "a cell is merged with the one above, and is read as the same value": set(merged),
            "the row is hidden or filtered out, and is read like the others": survey.hidden_lines,
            "the row has struck-through text, and is read like the others": survey.struck_lines,
        }
        grids.append(Grid(header, columns, np.arange(count) + header.line + 1, sheet=sheet.name, remarks=remarks))
    if not grids:
        accept(None)
    grids[0].warnings += [f"sheet {name} holds no table that bolletta knows, and was not read" for name in unknown]
    # Only in these tables does a blank cell stand for a default.
    if not document.content.startswith(b"PK") and any(grid.header.layout.rejects_rows for grid in grids):
        grids[0].warnings.append("in the old xls format a cell with an error reads as blank: save it as xlsx")
    return grids


def _sheets(content: bytes) -> Iterator[CalamineSheet]:
    """The visible sheets that are not empty."""
    try:
        with CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
            names = [
                sheet.name
                for sheet in book.sheets_metadata
                if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
            ]
            sheets = [
                book.get_sheet_by_name(name) for name in ([_GME_PRICE_SHEET] if _GME_PRICE_SHEET in names else names)
            ]
    except PasswordError:
        raise Refused("", "the workbook has a password: save a copy without one") from None
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the library's Rust code is no `Exception`
        raise Refused("", f"the workbook is damaged or still being copied ({error})") from None
    return (sheet for sheet in sheets if sheet.start is not None)


def _rows(sheet: CalamineSheet, broken: BrokenCells) -> Iterator[list[object]]:
    """Every row from the sheet's first, cut to the columns in use."""
    first_column = sheet.start[1] if sheet.start else 0
    for index, cells in enumerate(sheet.iter_rows()):
        row: list[object] = list(cells)
        for column, text in broken.get(index, {}).items():
            if 0 <= column - first_column < len(row):
                row[column - first_column] = text
        yield row


def _merged_downwards(sheet: CalamineSheet, header: Header) -> dict[int, list[int]]:
    """By line, the columns that are read and whose cell is merged with the one above."""
    first_column = sheet.start[1] if sheet.start else 0
    last_row = sheet.end[0] if sheet.end else 0
    merged: dict[int, list[int]] = {}
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        if top >= header.line and left - first_column in header.positions.values():
            for row in range(top + 1, min(bottom, last_row) + 1):
                merged.setdefault(row + 1, []).append(left - first_column)
    return merged


def _filled_down(rows: Iterator[list[object]], first_line: int, merged: dict[int, list[int]]) -> Iterator[list[object]]:
    """The file holds a merged cell's value in its first row only. A row with nothing of its own stays empty."""
    above: list[object] = []
    for line, row in enumerate(rows, first_line):
        filled = list(row)
        for position in merged.get(line, ()):
            filled[position] = above[position]
        yield filled if any(cell != "" for cell in row) else row
        above = filled


def _find_header(rows: Iterator[list[object]], layouts: Sequence[Layout]) -> Header | None:
    """Takes rows up to the header; without a whole one, gives the nearest."""
    nearest: Header | None = None
    for line, row in enumerate(islice(rows, HEADER_SEARCH_ROWS), 1):
        if header := match_row(layouts, [_cell_text(cell).removeprefix(NUMBER_MARK) for cell in row], line):
            if not header.missing:
                return header
            nearest = header if nearest is None or header.fit > nearest.fit else nearest
    return nearest


def _cell_text(cell: object) -> str:
    if isinstance(cell, str):
        return cell.replace(NUMBER_MARK, "")
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, int | float):
        return f"{NUMBER_MARK}{cell:.15g}"  # Excel keeps 15 digits; the rest is binary noise
    return cell.isoformat() if isinstance(cell, date | datetime | time) else str(cell)
