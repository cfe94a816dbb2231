"""`compare`: a copy of the point for each offer, all billed in one pass by the billing SQL, with nothing stored."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from bolletta.billing.market import current_parts, load_market, months_table
from bolletta.billing.shard import buckets_of
from bolletta.billing.stages import Stages
from bolletta.billing.what_if import suppose_nothing_issued
from bolletta.civil_time import add_months, last_day, month_range
from bolletta.errors import BollettaError, UsageError
from bolletta.home import Home
from bolletta.lake import datasets
from bolletta.lake.session import Session, literal
from bolletta.lake.sql_files import sql_text
from bolletta.ledger.catalog import Part
from bolletta.tariffs.book import load_book
from bolletta.tariffs.offer import Eligibility

Row = dict[str, Any]

# Not the opening balance: months that another system billed can be compared too.
_COPIED = (*datasets.METER_DATASETS, datasets.RELEASES, datasets.PAST_MONTHS)
# Estimates and the checks of consumption look this far from a month for curves.
_CURVE_MONTHS_BEFORE, _CURVE_MONTHS_AFTER = 12, 1


def compare(home: Home, pod: str, first: date, last: date) -> list[Row]:
    """The point's consumption in those months under each offer that it may take, cheapest first."""
    if last < first:
        raise UsageError(f"the range ends ({last:%Y-%m}) before it starts ({first:%Y-%m})")
    parts = current_parts(home)
    with Session(home) as session:
        suppose_nothing_issued(session, [pod], first, last)
        contract = _last_contract(session, parts, pod, first, last)
        book = load_book(home)
        book.offers = {
            offer_id: offer
            for offer_id, offer in book.offers.items()
            if offer_id == contract["offer"] or _may_take(contract, offer.eligibility)
        }
        load_market(session, parts, months_table(month_range(first, last)), book)
        session.set(is_quote=False, current_offer=contract["offer"])
        session.build("billing/market", "what_if/tariff_classes", "billing/tariffs")
        session.build("what_if/offer_clauses", "what_if/copies")
        shared = [part for part in parts if not datasets.DATASETS[part.dataset].by_point]
        contracts = [part for part in parts if part.dataset == datasets.CONTRACTS.name]
        stages = Stages(
            session, [*shared, *contracts, *_copied_parts(session, parts, pod, first, last)], buckets_of(pod)
        )
        stages.find_contracts()
        session.build("what_if/contracts", "what_if/chosen_points")
        stages.find_scope()
        stages.measure()
        stages.price()
        return session.rows(sql_text("what_if/comparison"))


def _last_contract(session: Session, parts: Sequence[Part], pod: str, first: date, last: date) -> Row:
    session.bind(datasets.CONTRACTS, parts, buckets=buckets_of(pod))
    session.build("billing/scope/contracts/contracts")
    supplied = session.rows(
        "from contracts where start_date <= ? and end_date >= ? order by start_date", [last_day(last), first]
    )
    if not supplied:
        raise BollettaError(f"{pod} has no contract between {first:%Y-%m} and {last:%Y-%m}")
    return supplied[-1]


def _may_take(contract: Row, may: Eligibility) -> bool:
    """The limits on consumption wait until it has been measured."""
    power_kw = contract["power_kw"]
    return (
        contract["use"] in may.uses
        and contract["voltage"] in may.voltages
        and (may.min_kw or 0) <= power_kw <= (may.max_kw or power_kw)
    )


def _copied_parts(session: Session, parts: Sequence[Part], pod: str, first: date, last: date) -> Iterator[Part]:
    """The point's meter data once for each of its copies, in files that go away with the session."""
    curve_months = month_range(add_months(first, -_CURVE_MONTHS_BEFORE), add_months(last, _CURVE_MONTHS_AFTER))
    for dataset in _COPIED:
        is_curves = dataset is datasets.CURVES
        by_month: dict[date | None, list[Part]] = defaultdict(list)
        for part in parts:
            if part.dataset == dataset.name and (not is_curves or part.month in curve_months):
                by_month[part.month].append(part)
        # The quarters are most of a curve's size.
        quarters = ", if(copies.needs_quarters, quarters_wh, null) as quarters_wh" * is_curves
        for month, own in by_month.items():
            session.bind(dataset, own, buckets=buckets_of(pod), name="original")
            path = session.scratch_file(f"{dataset.name}-{month}.parquet")
            (row_count,) = session.column(
                f"copy (select original.* replace (copies.pod as pod{quarters}) from original cross join copies "
                f"where original.pod = {literal(pod)}) to {literal(path)} (format parquet, compression uncompressed)"
            )
            if row_count:
                yield replace(own[0], path=str(path), row_count=row_count)
