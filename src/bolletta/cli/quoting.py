"""`quote` and `compare`."""

from decimal import Decimal, InvalidOperation
from enum import StrEnum
from typing import Annotated

import typer

from bolletta.cli.common import EXIT_PARTLY_DONE, FormatOption, TableFormat, open_home, print_rows, say
from bolletta.errors import UsageError
from bolletta.ingest.tables.pods import parse_pod

app = typer.Typer()


class Use(StrEnum):
    resident = "resident"
    non_resident = "non_resident"
    business = "business"


class Voltage(StrEnum):
    BT = "BT"
    MT = "MT"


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
    top: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Only the N cheapest, and the point's own offer.")
    ] = None,
    table_format: FormatOption = TableFormat.table,
) -> None:
    """Rank every offer that a point may take by what its real consumption would have cost."""
    from bolletta.billing.comparison import compare
    from bolletta.civil_time import parse_month
    from bolletta.reports.comparison import write_comparison

    point, months, home = parse_pod(pod), (parse_month(first), parse_month(last)), open_home(context)
    rows = compare(home, point, *months)
    if not rows:
        raise UsageError(f"no offer is open to {point}")
    shown = [row for place, row in enumerate(rows) if top is None or place < top or row["current"]]
    print_rows(shown, table_format)
    if unlisted := sum(bool(row["problem"]) for row in rows) - sum(bool(row["problem"]) for row in shown):
        say(f"{unlisted:,} more could not be priced: the page says why.")
    say(f"The page: {write_comparison(home, point, *months, rows, top)}")
    raise typer.Exit(EXIT_PARTLY_DONE if any(row["problem"] for row in shown) else 0)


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
