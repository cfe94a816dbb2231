"""The tables that every point shares: calendar, prices, profiles and tariffs."""

from collections.abc import Collection, Sequence
from datetime import date

import pyarrow as pa
import pyarrow.parquet as pq

from bolletta.billing.steps import StepRunner
from bolletta.civil_time import add_months
from bolletta.home import Home
from bolletta.lake import datasets
from bolletta.lake.session import Session
from bolletta.ledger import Ledger
from bolletta.ledger.catalog import Part, parts_at, watermark
from bolletta.tariffs.book import TariffBook, load_book, tariffs_digest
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
    session: Session,
    parts: Sequence[Part],
    run_months: pa.Table,
    *,
    offers: Collection[str] | None = None,
    is_quote: bool = False,
) -> TariffBook:
    """Build the results of the chapters on the market and the tariffs for those months.

    Only `offers` are read: by default, those that a contract among the parts names.
    """
    wanted = offers_in_use(session.home, parts) if offers is None else sorted(offers)
    book = load_book(session.home, wanted)
    load_market(session, parts, run_months, book)
    session.set(is_quote=is_quote, wanted_offers=wanted)
    StepRunner(session).run("billing/market", "billing/tariffs")
    return book


def load_market(session: Session, parts: Sequence[Part], run_months: pa.Table, book: TariffBook) -> None:
    """Give the session what those two chapters read."""
    months = set(run_months["month"].to_pylist())
    steps = {step for offer in book.offers.values() for phase in offer.energy for step in phase.months_looked_at}
    index_months = months | {add_months(month, step) for month in months for step in steps}
    session.bind(datasets.PRICES, parts, months=index_months)
    for dataset in (datasets.PRA, datasets.PEAK_HOURS):
        session.bind(dataset, parts, months=months)
    load_rate_tables(session, book, parts)
    for name, table in (tariff_tables(book) | {"run_months": run_months}).items():
        session.load(name, table)
    session.set(**session.home.settings.variables(), index_months=sorted(index_months))


def offers_in_use(home: Home, parts: Sequence[Part]) -> list[str]:
    """The offers that any version of a contract names."""
    named: set[str | None] = set()
    for part in parts:
        if part.dataset == datasets.CONTRACTS.name:
            with pq.ParquetFile(home.root / part.path) as file:
                named.update(file.read(["offer"])["offer"].unique().to_pylist())
    return sorted(filter(None, named))


def digest_for(home: Home, parts: Sequence[Part]) -> str:
    """What a run over those parts would record of the tariff files, if it were planned now."""
    return tariffs_digest(home, offers_in_use(home, parts))
