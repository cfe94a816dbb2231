"""`prices` and `tariffs`."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bolletta.cli.common import (
    FormatOption,
    MonthArgument,
    TableFormat,
    open_home,
    print_rows,
    print_table,
    say,
)
from bolletta.errors import UsageError

if TYPE_CHECKING:
    from bolletta.home import Home

app = typer.Typer()

_FIRST_SHIPPED_MONTH = "2024-01"


@app.command()
def prices(context: typer.Context, month: MonthArgument, table_format: FormatOption = TableFormat.table) -> None:
    """Show a month's mean PUN Index by band."""
    from bolletta.civil_time import parse_month
    from bolletta.exports.market import month_prices

    first_day = parse_month(month)
    print_rows(month_prices(open_home(context), first_day), table_format)


@app.command()
def tariffs(
    context: typer.Context,
    month: Annotated[str | None, typer.Argument(metavar="[MONTH]", help="YYYY-MM")] = None,
    tariff_class: Annotated[
        str | None, typer.Option("--class", help="TD_RESIDENT, TD_NON_RESIDENT, BTA1 to BTA6, or MTA1 to MTA3.")
    ] = None,
    table_format: FormatOption = TableFormat.table,
    template: Annotated[
        str | None, typer.Option(metavar="MONTH", help="Write the rates that month lacks, to fill in: YAML, or CSV.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", dir_okay=False, help="A new file for the template.")
    ] = None,
) -> None:
    """Show the rates of a class in a month, or which months have holes."""
    from bolletta.civil_time import add_months, month_range, parse_month, today
    from bolletta.exports.market import class_rates, rate_holes
    from bolletta.tariffs.fields import TARIFF_CLASSES

    chosen = tariff_class and tariff_class.upper()
    if chosen and chosen not in TARIFF_CLASSES:
        raise UsageError(f"{tariff_class} is not one of {', '.join(TARIFF_CLASSES)}")
    if (template and month) or (output and not template):
        raise UsageError("for a template, write `bolletta tariffs --template MONTH [-o FILE]`")
    if template:
        is_csv = table_format is TableFormat.csv or bool(output and output.suffix.lower() == ".csv")
        _write_template(open_home(context), parse_month(template), chosen, output, is_csv=is_csv)
        return
    months = [parse_month(month)] if month else month_range(parse_month(_FIRST_SHIPPED_MONTH), add_months(today(), 3))
    home = open_home(context)
    if month and chosen:
        print_rows(class_rates(home, months[0], chosen), table_format)
        return
    holes = rate_holes(home, months, chosen)
    print_table(["from", "to", "classes", "missing"], (list(hole.values()) for hole in holes), table_format)
    say("A hole holds only the points whose offer needs that rate." if holes else "No rate is missing.")
    say("For the values: `bolletta tariffs MONTH --class CLASS`. To add some: `--template MONTH`.")


def _write_template(home: "Home", month: date, tariff_class: str | None, output: Path | None, *, is_csv: bool) -> None:
    from bolletta.exports import rate_template

    suffixes = (".csv",) if is_csv else (".yaml", ".yml")
    if output and output.suffix.lower() not in suffixes:
        raise UsageError(f"{output}: the name of this template must end in {suffixes[0]}")
    if not is_csv and not output:
        # First, because a shell that sends this into tariffs/ has made an empty file there, which is an error.
        print(rate_template.YAML_HEADING, end="", flush=True)
    blanks = rate_template.blanks(home, month, tariff_class)
    text = rate_template.csv_table(blanks) if is_csv else rate_template.yaml_entries(blanks)
    if not output:
        print(text, end="")
    elif blanks:
        try:
            with output.open("x", encoding="utf-8") as file:
                file.write(text if is_csv else rate_template.YAML_HEADING + text)
        except FileExistsError:
            raise UsageError(f"{output} exists, and may hold values: name a new file") from None
    then = "load it with `bolletta ingest`" if is_csv else f"keep it in {home.tariffs}"
    say(f"Fill in the values that you have, and {then}." if blanks else f"No rate is missing in {month:%Y-%m}.")
