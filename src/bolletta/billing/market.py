"""The tables that every point shares: calendar, prices, profiles and tariffs."""

from collections.abc import Sequence
from datetime import date

import pyarrow as pa

from bolletta.home import Home
from bolletta.lake import datasets
from bolletta.lake.session import Session
from bolletta.ledger import Ledger
from bolletta.ledger.catalog import Part, parts_at, watermark
from bolletta.tariffs.book import TariffBook, load_book
from bolletta.tariffs.rate_tables import load_rate_tables
from bolletta.tariffs.tables import tariff_tables

_RUN_MONTHS = pa.schema(
    [
        ("month", pa.date32()),
        ("reprice_all", pa.bool_()),
        ("baseline_order", pa.int32()),  # the last issued run that covered the month
        ("baseline_seq", pa.int64()),  # and the last commit that it saw
    ]
)


def current_parts(home: Home) -> list[Part]:
    with Ledger(home).read() as connection:
        return parts_at(connection, watermark(connection))


def months_table(months: Sequence[date]) -> pa.Table:
    """`run_months` for months that have no past to compare with."""
    return run_months_table([{"month": month, "reprice_all": True} for month in months])


def run_months_table(rows: list[dict[str, object]]) -> pa.Table:
    return pa.Table.from_pylist(rows, _RUN_MONTHS)


def build_market(
    session: Session, parts: Sequence[Part], run_months: pa.Table, *, is_quote: bool = False
) -> TariffBook:
    """Build the results of the chapters on the market and the tariffs for those months."""
    months = set(run_months["month"].to_pylist())
    for dataset in (datasets.PRICES, datasets.PRA, datasets.PEAK_HOURS):
        session.bind(dataset, parts, months=months)
    book = load_book(session.home)
    load_rate_tables(session, book, parts)
    for name, table in (tariff_tables(book) | {"run_months": run_months}).items():
        session.load(name, table)
    session.set(**session.home.settings.variables(), is_quote=is_quote)
    session.build("billing/market", "billing/tariffs")
    return book
