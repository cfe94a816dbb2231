"""`export`, `explain` and `sql`."""

import shutil
import sys
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bolletta.cli.common import FormatOption, MonthArgument, TableFormat, open_home, print_table, say
from bolletta.errors import UsageError
from bolletta.ingest.tables.pods import parse_pod

if TYPE_CHECKING:
    from bolletta.home import Home

app = typer.Typer()


class Export(StrEnum):
    invoices = "invoices"
    lines = "lines"
    held = "held"
    hourly = "hourly"
    warnings = "warnings"
    states = "states"
    vat = "vat"
    excise = "excise"
    register = "register"


class FileFormat(StrEnum):
    csv = "csv"
    excel_csv = "excel-csv"
    parquet = "parquet"
    xlsx = "xlsx"


_FORMAT_OF_SUFFIX = {".parquet": FileFormat.parquet, ".xlsx": FileFormat.xlsx}


@app.command()
def export(
    context: typer.Context,
    table: Export,
    month: Annotated[str, typer.Argument(metavar="MONTH", help="YYYY-MM. For `register`, the first day or month.")],
    until: Annotated[str | None, typer.Argument(metavar="[TO]", help="For `register`, the last day or month.")] = None,
    file_format: Annotated[
        FileFormat | None,
        typer.Option("--format", help="Default: by the output's ending, else csv. excel-csv is for Italian Excel."),
    ] = None,
    output: Annotated[Path | None, typer.Option("--output", "-o", metavar="FILE", dir_okay=False)] = None,
    pod: Annotated[str | None, typer.Option("--pod", metavar="POD", help="Only this point.")] = None,
) -> None:
    """Write a table of a billing month: its issued invoices and its pending draft. `register` takes dates instead."""
    from bolletta.civil_time import parse_month
    from bolletta.exports.formats import write_file
    from bolletta.exports.tables import export_query, is_billed, register_query
    from bolletta.lake.session import Session

    if until and table != Export.register:
        raise UsageError(f"`export {table}` takes one month; only `register` takes a range")
    days = _days(month, until or month) if table == Export.register else None
    billing_month, point = days[0] if days else parse_month(month), parse_pod(pod) if pod else None
    file_format = file_format or _FORMAT_OF_SUFFIX.get(output.suffix.lower() if output else "", FileFormat.csv)
    if file_format in _FORMAT_OF_SUFFIX.values() and not output:
        raise UsageError(f"--format {file_format} needs -o FILE")
    home = open_home(context)
    if not days and not is_billed(home, billing_month):
        say(f"warning: {month} has not been billed, so the table is empty")
    if not days:
        _warn_of_overtaken_drafts(home, billing_month)
    with Session(home) as session:
        query = register_query(session, *days, point) if days else export_query(session, table, billing_month, point)
        written = write_file(session, query, file_format, table)
        if output:
            shutil.copyfile(written, output)
            return
        with written.open("rb") as file:
            shutil.copyfileobj(file, sys.stdout.buffer)
        sys.stdout.flush()


def _days(first: str, final: str) -> tuple[date, date]:
    """Either end may be a whole month."""
    from bolletta.civil_time import last_day, parse_day, parse_month

    return (
        parse_month(first) if first.count("-") == 1 else parse_day(first),
        last_day(parse_month(final)) if final.count("-") == 1 else parse_day(final),
    )


@app.command()
def explain(context: typer.Context, pod: Annotated[str, typer.Argument(metavar="POD")], month: MonthArgument) -> None:
    """Show each line's formula, rate, source and input files."""
    from bolletta.civil_time import parse_month
    from bolletta.exports.explain import explain

    point, billing_month = parse_pod(pod), parse_month(month)
    for line in explain(open_home(context), point, billing_month):
        print(line)


@app.command()
def sql(context: typer.Context, query: str, table_format: FormatOption = TableFormat.table) -> None:
    """Run a read-only DuckDB query over the lake and the bills."""
    from bolletta.exports.query import run_query
    from bolletta.lake.session import Session

    home = open_home(context)
    _warn_of_overtaken_drafts(home)
    with Session(home) as session:
        print_table(*run_query(session, query), table_format)


def _warn_of_overtaken_drafts(home: "Home", month: date | None = None) -> None:
    from bolletta.exports.tables import overtaken_drafts

    for stale in overtaken_drafts(home, month):
        say(
            f"warning: the invoices and lines include a stale draft of {stale:%Y-%m}, which may repeat amounts "
            f"issued since. `bolletta bill {stale:%Y-%m}` replaces it"
        )
