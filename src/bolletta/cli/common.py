"""What the commands share: arguments, the home, output and progress."""

import csv
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from bolletta.home import Home

EXIT_PARTLY_DONE = 3

MonthArgument = Annotated[str, typer.Argument(metavar="MONTH", help="YYYY-MM")]


class TableFormat(StrEnum):
    table = "table"
    csv = "csv"


FormatOption = Annotated[TableFormat, typer.Option("--format", help="A table to read, or CSV for a program.")]


def open_home(context: typer.Context) -> "Home":
    from bolletta.home import Home

    return Home.open(context.obj)


def say(message: str) -> None:
    """A message for the operator. Standard output is for results."""
    print(message, file=sys.stderr)


def print_table(
    header: Sequence[str], rows: Iterable[Sequence[object]], style: TableFormat = TableFormat.table
) -> None:
    cells = ([_cell(value) for value in row] for row in rows)
    if style is TableFormat.csv:
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow(header)
        writer.writerows(cells)
        return
    lines = [list(header), *cells]
    columns = list(zip(*lines, strict=True))
    widths = [max(map(len, column)) for column in columns]
    numeric = [all(cell.lstrip("-").replace(".", "", 1).isdigit() for cell in column[1:] if cell) for column in columns]
    for line in lines:
        padded = zip(line, widths, numeric, strict=True)
        print("  ".join(cell.rjust(width) if right else cell.ljust(width) for cell, width, right in padded).rstrip())


def print_rows(rows: Sequence[Mapping[str, object]], style: TableFormat) -> None:
    print_table(list(rows[0]), (list(row.values()) for row in rows), style)


def _cell(value: object) -> str:
    from decimal import Decimal

    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Decimal):
        return f"{value:f}"
    return "" if value is None else str(value)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None]]:
    """Yields `report(done, total)`. The bar shows on standard error, and only on a terminal."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
