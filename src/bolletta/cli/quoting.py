"""`quote` and `compare`."""

from decimal import Decimal, InvalidOperation
from enum import StrEnum
from functools import partial
from typing import Annotated

import typer

from bolletta.cli.common import EXIT_PARTLY_DONE, FormatOption, TableFormat, open_home, print_rows, say
from bolletta.cli.figures_by_band import by_band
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
    kwh: Annotated[str, typer.Option(metavar="N", help="Yearly consumption; with --portale also F1=N,F2=N,F3=N.")],
    kw: Annotated[str, typer.Option(metavar="N", help="Contract power.")],
    use: Annotated[Use, typer.Option()],
    index: Annotated[str | None, typer.Option(metavar="EUR_MWH", help="Default: that month's loaded prices.")] = None,
    formulation: Annotated[str | None, typer.Option(help="Default: the offer's first.")] = None,
    voltage: Voltage = Voltage.BT,
    portale: Annotated[
        bool, typer.Option("--portale", help="By the Portale Offerte's rules, with taxes; --index may be by band.")
    ] = False,
    table_format: FormatOption = TableFormat.table,
) -> None:
    """Work out a year's spend before taxes under an offer."""
    from bolletta.billing import what_if
    from bolletta.civil_time import parse_month

    read_kwh = partial(_number, "--kwh", lowest=0, highest=20_000_000, decimals=2)
    read_index = partial(_number, "--index", lowest=-4500, highest=4500, decimals=7)
    offer_id, first_day = offer.lower(), parse_month(month)
    power_kw = _number("--kw", kw, Decimal("0.001"), 100_000, decimals=3)
    if portale:
        from bolletta.portale.yearly_spend import Request, portale_quotes

        bands = by_band("--kwh", kwh, read_kwh)
        indexes = None if index is None else by_band("--index", index, read_index)
        estimate = Request(offer_id, first_day, bands, power_kw, use.value, indexes, formulation, voltage.value)
        annual_kwh, (spend,) = sum(bands.values(), Decimal(0)), portale_quotes(open_home(context), [estimate])
    else:
        annual_kwh, index_eur_mwh = read_kwh(kwh), None if index is None else read_index(index)
        request = what_if.QuoteRequest(
            offer_id, first_day, annual_kwh, power_kw, use.value, index_eur_mwh, formulation, voltage.value
        )
        spend = what_if.quote(open_home(context), request)
    print_rows(
        [{"offer": offer_id, "month": month, "kwh": annual_kwh, "kw": power_kw, "use": use} | spend], table_format
    )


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
