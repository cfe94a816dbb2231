"""`prices`, `tariffs`, `quote` and `compare`."""

from datetime import date
from decimal import Decimal, InvalidOperation
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bolletta.cli.common import (
    EXIT_PARTLY_DONE,
    FormatOption,
    MonthArgument,
    TableFormat,
    open_home,
    print_rows,
    print_table,
    say,
)
from bolletta.errors import UsageError
from bolletta.ingest.tables.pods import parse_pod

if TYPE_CHECKING:
    from bolletta.home import Home

app = typer.Typer()

_FIRST_SHIPPED_MONTH = "2024-01"


class Use(StrEnum):
    resident = "resident"
    non_resident = "non_resident"
    business = "business"


class Voltage(StrEnum):
    BT = "BT"
    MT = "MT"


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


@app.command()
def quote(
    context: typer.Context,
    offer: str,
    month: Annotated[str, typer.Option(metavar="YYYY-MM", help="The month whose rates apply.")],
    kwh: Annotated[str, typer.Option(metavar="N", help="Yearly consumption.")],
    kw: Annotated[str, typer.Option(metavar="N", help="Contract power.")],
    use: Annotated[Use, typer.Option()],
    index: Annotated[str | None, typer.Option(metavar="EUR_MWH", help="Default: that month's loaded prices.")] = None,
    formulation: Annotated[str | None, typer.Option(help="Default: the offer's first.")] = None,
    voltage: Voltage = Voltage.BT,
    table_format: FormatOption = TableFormat.table,
) -> None:
    """Work out a year's spend before taxes under an offer."""
    from bolletta.billing import what_if
    from bolletta.civil_time import parse_month

    request = what_if.QuoteRequest(
        offer=offer.lower(),
        month=parse_month(month),
        annual_kwh=_number("--kwh", kwh, 0, 20_000_000, decimals=2),
        power_kw=_number("--kw", kw, Decimal("0.001"), 100_000, decimals=3),
        use=use.value,
        index_eur_mwh=None if index is None else _number("--index", index, -4500, 4500, decimals=7),
        formulation=formulation,
        voltage=voltage.value,
    )
    asked = {"offer": request.offer, "month": month, "kwh": request.annual_kwh, "kw": request.power_kw, "use": use}
    print_rows([asked | what_if.quote(open_home(context), request)], table_format)


@app.command()
def compare(
    context: typer.Context,
    pod: Annotated[str, typer.Argument(metavar="POD")],
    first: Annotated[str, typer.Argument(metavar="FROM", help="YYYY-MM")],
    last: Annotated[str, typer.Argument(metavar="TO", help="YYYY-MM")],
    table_format: FormatOption = TableFormat.table,
) -> None:
    """Price a point's real consumption under every offer that it may take."""
    from bolletta.billing import what_if
    from bolletta.civil_time import parse_month

    point, months = parse_pod(pod), (parse_month(first), parse_month(last))
    rows = what_if.compare(open_home(context), point, *months)
    if not rows:
        raise UsageError(f"no offer is open to {point}")
    print_rows(rows, table_format)
    raise typer.Exit(EXIT_PARTLY_DONE if any(row["problem"] for row in rows) else 0)


def _number(option: str, text: str, lowest: Decimal | int, highest: int, *, decimals: int) -> Decimal:
    """`--kwh 2.700` is refused for its three decimals: in Italy it means 2700."""
    try:
        number = Decimal(text)
        if lowest <= number <= highest and len(text.partition(".")[2]) <= decimals and "e" not in text.lower():
            return number
    except InvalidOperation:
        pass
    raise UsageError(
        f"{option} {text}: give a number from {lowest} to {highest}, "
        f"with no thousands mark and at most {decimals} decimals after a point"
    )
