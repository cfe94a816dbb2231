"""`quote` and `compare`: the billing SQL run on supposed contracts, with nothing stored."""

import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path
from typing import Any

import pyarrow as pa

from bolletta.billing.market import build_market, current_parts, months_table
from bolletta.billing.plan import new_sources_table
from bolletta.billing.shard import buckets_of
from bolletta.billing.stages import Stages
from bolletta.civil_time import add_months, hours_in_day, last_day, month_range
from bolletta.errors import BollettaError, UsageError
from bolletta.home import Home
from bolletta.lake import datasets
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.lake.writer import write_parts
from bolletta.ledger.catalog import Part
from bolletta.tariffs.book import offer_ids
from bolletta.tariffs.rate_book import unknown_name

_QUOTED_POD = "IT000E00000000"


@dataclass(frozen=True)
class QuoteRequest:
    offer: str
    month: date
    annual_kwh: Decimal
    power_kw: Decimal
    use: str
    index_eur_mwh: Decimal | None = None
    formulation: str | None = None
    voltage: str = "BT"


def quote(home: Home, request: QuoteRequest) -> dict[str, Any]:
    """A year's spend before taxes at that month's rates, with the standard split of consumption by band."""
    with Session(home) as session, tempfile.TemporaryDirectory() as folder:
        scratch = replace(home, root=Path(folder))
        parts = [part for part in current_parts(home) if part.dataset in ("prices", "parameters")]
        if request.index_eur_mwh is not None:
            parts = [part for part in parts if part.dataset != "prices"] + _supposed(
                scratch, datasets.PRICES, _level_prices(request)
            )
        book = build_market(session, parts, months_table([request.month]), offers=[request.offer], is_quote=True)
        if request.offer not in book.offers:
            raise UsageError(f"{unknown_name(request.offer, offer_ids(home), 'offer')}")
        parts += _supposed(scratch, datasets.CONTRACTS, [_contract(request)])
        parts += _supposed(scratch, datasets.CONSUMPTIONS, [_consumption(session, request)])
        stages = _stages(session, parts, _QUOTED_POD, request.month, request.month)
        session.set(index_eur_mwh=request.index_eur_mwh)
        stages.find_contracts()
        stages.find_scope()
        stages.measure()
        session.build("what_if/spans", "what_if/energy_card")
        stages.price()
        if faults := session.rows("select reason, detail from holds where not can_release order by reason"):
            advice = "; or give --index" if any(fault["reason"] == "missing_prices" for fault in faults) else ""
            raise BollettaError(
                f"no quote for {request.month:%Y-%m}: {'; '.join(fault['detail'] for fault in faults)}{advice}"
            )
        return session.rows(sql_text("what_if/quote"))[0]


def compare(home: Home, pod: str, first: date, last: date) -> list[dict[str, Any]]:
    """The point's consumption in those months under each offer that it may take, cheapest first."""
    if last < first:
        raise UsageError(f"the range ends ({last:%Y-%m}) before it starts ({first:%Y-%m})")
    parts = current_parts(home)
    rows = []
    with Session(home) as session:
        book = build_market(session, parts, months_table(month_range(first, last)), offers=offer_ids(home))
        stages = _stages(session, parts, pod, first, last)
        stages.find_contracts()
        supplied = session.rows(
            "from contracts where start_date <= ? and end_date >= ? order by start_date", [last_day(last), first]
        )
        if not supplied:
            raise BollettaError(f"{pod} has no contract between {first:%Y-%m} and {last:%Y-%m}")
        contract = supplied[-1]
        for offer_id, offer in book.offers.items():
            is_current, may = offer_id == contract["offer"], offer.eligibility
            if not (is_current or (contract["use"] in may.uses and contract["voltage"] in may.voltages)):
                continue
            totals = _under_offer(stages, offer_id)
            annual_kwh = totals.pop("annual_kwh")
            if is_current or not (may.max_annual_kwh and annual_kwh and annual_kwh > may.max_annual_kwh):
                shown = dict.fromkeys(totals) | {"problem": totals["problem"]} if totals["problem"] else totals
                rows.append({"offer": offer_id, "current": is_current, **shown})
    return sorted(rows, key=lambda row: (row["total_eur"] is None, row["total_eur"] or 0, row["offer"]))


def _under_offer(stages: Stages, offer_id: str) -> dict[str, Any]:
    stages.find_contracts()
    stages.session.set(offer=offer_id)
    stages.session.build("what_if/contracts")
    stages.find_scope()
    stages.measure()
    stages.price()
    return stages.session.rows(sql_text("what_if/comparison"))[0]


def _stages(session: Session, parts: Sequence[Part], pod: str, first: date, last: date) -> Stages:
    """As in a home that has issued nothing; the billing month is later, so that no month is deferred."""
    session.load("chosen_points", pa.table({"pod": [pod]}))
    session.load("new_sources", new_sources_table([]))
    session.db.execute("create table shared_changes (month date, cause varchar, key varchar)")
    session.set(first_month=first, billing_month=add_months(last, 1), is_narrowed=True)
    return Stages(session, parts, buckets_of(pod))


def _supposed(scratch: Home, dataset: datasets.Dataset, rows: list[dict[str, Any]]) -> list[Part]:
    table = pa.Table.from_pylist([row | {"source_id": 0} for row in rows], dataset.stamped)
    return [replace(part, path=str(scratch.root / part.path)) for part in write_parts(scratch, dataset, table)]


def _level_prices(request: QuoteRequest) -> list[dict[str, Any]]:
    days = [request.month + timedelta(days=step) for step in range(last_day(request.month).day)]
    return [
        {"day": day, "minutes": 15, "period": period + 1, "pun_eur_mwh": request.index_eur_mwh}
        for day in days
        for period in range(4 * hours_in_day(day))
    ]


def _contract(request: QuoteRequest) -> dict[str, Any]:
    return vars(request) | {"pod": _QUOTED_POD, "customer_id": "", "start_date": request.month, "area": ""}


def _consumption(session: Session, request: QuoteRequest) -> dict[str, Any]:
    (rules,) = session.rows("from month_rules")
    kind = "business" if request.use == "business" else "household"
    total_wh = int(request.annual_kwh * 1000)
    f1_wh, f2_wh = (int(total_wh * rules[f"{kind}_{band}_share"]) for band in ("f1", "f2"))
    return {
        "pod": _QUOTED_POD,
        "first_day": request.month,
        "day": last_day(request.month),
        "f1_wh": f1_wh,
        "f2_wh": f2_wh,
        "f3_wh": total_wh - f1_wh - f2_wh,
        "total_wh": total_wh,
        "quality": "actual",
        "status": "valid",
        "is_correction": False,
    }
