"""`quote`: the billing SQL run on supposed contracts, with nothing stored."""

import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path
from typing import Any

import pyarrow as pa

from bolletta.billing.market import build_market, current_parts, months_table
from bolletta.billing.plan import new_sources_table
from bolletta.billing.stages import Stages
from bolletta.civil_time import add_months, hours_in_day, last_day
from bolletta.errors import BollettaError, UsageError
from bolletta.home import Home
from bolletta.lake import datasets
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.lake.writer import write_parts
from bolletta.ledger.catalog import Part
from bolletta.tariffs.book import offer_ids
from bolletta.tariffs.rate_book import unknown_name

# One for each month of the contract's first year.
_QUOTED_PODS = [f"IT000E{number:08}" for number in range(12)]
_QUOTED_FROM = (datasets.PRICES.name, datasets.PARAMETERS.name, datasets.RATES.name)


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
    """The first year's spend before taxes at that month's rates, with the standard split of consumption by band."""
    refuse_eur_kwh([request.index_eur_mwh or Decimal(0)])
    with Session(home) as session, tempfile.TemporaryDirectory() as folder:
        scratch = replace(home, root=Path(folder))
        parts = [part for part in current_parts(home) if part.dataset in _QUOTED_FROM]
        if request.index_eur_mwh is not None:
            parts = [part for part in parts if part.dataset != "prices"] + _supposed(
                scratch, datasets.PRICES, _level_prices(request)
            )
        book = build_market(session, parts, months_table([request.month]), offers=[request.offer], is_quote=True)
        if request.offer not in book.offers:
            raise UsageError(unknown_name(request.offer, offer_ids(home), "offer"))
        consumption = _consumption(session, request)
        parts += _supposed(scratch, datasets.CONTRACTS, _contracts(request))
        parts += _supposed(scratch, datasets.CONSUMPTIONS, [consumption | {"pod": pod} for pod in _QUOTED_PODS])
        suppose_nothing_issued(session, _QUOTED_PODS, request.month, request.month)
        session.set(index_eur_mwh=request.index_eur_mwh)
        stages = Stages(session, parts, range(datasets.BUCKET_COUNT))
        stages.find_contracts()
        stages.find_scope()
        stages.measure()
        session.build("what_if/spans", "what_if/energy_card")
        stages.price()
        if faults := session.rows("select distinct reason, detail from holds where not can_release order by all"):
            advice = "; or give --index" if any(fault["reason"] == "missing_prices" for fault in faults) else ""
            raise BollettaError(
                f"no quote for {request.month:%Y-%m}: {'; '.join(fault['detail'] for fault in faults)}{advice}"
            )
        return session.rows(sql_text("what_if/quote"))[0]


def refuse_eur_kwh(indexes_eur_mwh: Iterable[Decimal]) -> None:
    if 0 < max(map(abs, indexes_eur_mwh), default=0) < 1:
        raise UsageError("--index is in EUR/MWh: for 0.17 EUR/kWh, write 170")


def suppose_nothing_issued(session: Session, pods: Sequence[str], first: date, last: date) -> None:
    """The variables of a run of those months. Its billing month is later, so that no month is deferred."""
    session.load("chosen_points", pa.table({"pod": pods}))
    session.load("new_sources", new_sources_table([]))
    session.db.execute("create table shared_changes (month date, cause varchar, key varchar)")
    session.set(first_month=first, billing_month=add_months(last, 1), is_narrowed=True)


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


def _contracts(request: QuoteRequest) -> list[dict[str, Any]]:
    shared = vars(request) | {"customer_id": "", "start_date": request.month, "area": ""}
    return [
        shared | {"pod": pod, "activated_on": add_months(request.month, -months_gone)}
        for months_gone, pod in enumerate(_QUOTED_PODS)
    ]


def _consumption(session: Session, request: QuoteRequest) -> dict[str, Any]:
    (rules,) = session.rows("from month_rules")
    kind = "business" if request.use == "business" else "household"
    total_wh = int(request.annual_kwh * 1000)
    f1_wh, f2_wh = (int(total_wh * rules[f"{kind}_{band}_share"]) for band in ("f1", "f2"))
    return {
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
