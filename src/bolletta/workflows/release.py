"""An operator's acceptance of held points, or word that a reading is false."""

import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import pyarrow as pa

from bolletta.billing.market import current_parts
from bolletta.billing.results import bind_results
from bolletta.civil_time import now
from bolletta.errors import BollettaError, UsageError
from bolletta.home import Home
from bolletta.ingest.document import Parsed
from bolletta.ingest.loader import load_parsed
from bolletta.lake.datasets import REGISTERS, RELEASES
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.ledger import Ledger
from bolletta.ledger.runs import standing_runs

Row = dict[str, Any]
ReadingDays = dict[date, bool]  # whether a meter was fitted on that day


@dataclass(frozen=True)
class Request:
    """Without `reason`, it is for every hold of the month. With `drop`, it accepts none: those readings are false."""

    pod: str
    month: date
    why: str
    drop: Sequence[date] = ()
    reason: str | None = None
    detail: str | None = None  # as the operator saw it
    place: str = ""  # in a file


@dataclass
class Released:
    rows: list[Row] = field(default_factory=list)  # of `RELEASES`
    refusals: list[str] = field(default_factory=list)

    @property
    def point_count(self) -> int:
        return len({row["pod"] for row in self.rows})


def release_point(
    home: Home, pod: str, month: date, *, released_by: str, why: str, drop: Sequence[date] = ()
) -> list[str]:
    """Accept the holds of that supply month, as the last run stated them. Returns their reasons."""
    name = f"release of {pod} for {month:%Y-%m}"
    released = release_all(home, [Request(pod, month, why, drop)], name, released_by=released_by)
    if released.refusals:
        raise BollettaError(released.refusals[0])
    return list(dict.fromkeys(row["reason"] for row in released.rows))


def release_all(home: Home, requests: Sequence[Request], name: str, *, released_by: str) -> Released:
    """Records the sound requests together, as one source of that name."""
    if not released_by.strip() or not all(request.why.strip() for request in requests):
        raise UsageError("a release records who and why: neither may be empty")
    holds, reading_days = _look_up(home, requests)
    released, signature = Released(), {"released_by": released_by, "released_at": now()}
    for request in requests:
        try:
            rows = _rows_for(request, holds[request.pod, request.month], reading_days[request.pod])
        except BollettaError as error:
            released.refusals.append(f"{request.place}: {error}" if request.place else str(error))
        else:
            released.rows += [row | signature | {"why": request.why} for row in rows]
    if released.rows:
        parsed = Parsed("release", {RELEASES.name: pa.Table.from_pylist(released.rows, RELEASES.content)})
        load_parsed(home, name, json.dumps(released.rows, default=str).encode(), parsed)
    return released


def _look_up(
    home: Home, requests: Sequence[Request]
) -> tuple[dict[tuple[str, date], list[Row]], dict[str, ReadingDays]]:
    """The holds by point and month, and the days of the readings of each point that is to drop some."""
    with Ledger(home).read() as connection:
        runs = sorted(standing_runs(connection), key=lambda run: run.run_seq)
    holds: dict[tuple[str, date], list[Row]] = defaultdict(list)
    reading_days: dict[str, ReadingDays] = defaultdict(dict)
    with Session(home) as session:
        bind_results(session, runs, pod=requests[0].pod if len(requests) == 1 else None)
        asked = [(request.pod, request.month, bool(request.drop)) for request in requests]
        session.load("requests", pa.table(list(zip(*asked, strict=True)), ["pod", "supply_month", "drops"]))
        session.set(run_ids=[run.run_id for run in runs] or [""])
        for hold in session.rows(sql_text("runs/latest_holds")):
            holds[hold["pod"], hold["supply_month"]].append(hold)
        if any(request.drop for request in requests):
            session.bind(REGISTERS, current_parts(home))
            for row in session.rows(sql_text("runs/droppable_readings")):
                reading_days[row["pod"]][row["day"]] = row["has_fitting"]
    return holds, reading_days


def _rows_for(request: Request, holds: list[Row], reading_days: ReadingDays) -> list[Row]:
    pod, month = request.pod, f"{request.month:%Y-%m}"
    if not holds:
        hint = ". To take back a reading that holds nothing, load it with `cancelled` = yes" if request.drop else ""
        raise BollettaError(f"{pod} is not held for {month}; `bolletta export held` gives the supply month{hint}")
    if request.drop:
        return [_dropping(request, day, reading_days) for day in request.drop]
    named = [hold for hold in holds if request.reason in (None, hold["reason"])]
    chosen = [hold for hold in named if request.detail is None or hold["detail"].split() == request.detail.split()]
    if not chosen:
        raise BollettaError(f"the last run holds {pod} for {month} with other figures; export the held list again")
    if firm := [hold for hold in chosen if not hold["can_release"]]:
        raise BollettaError(
            f"{pod} cannot be released for {month}, because there is nothing to bill it with: "
            + "; ".join(f"{hold['reason']}: {hold['detail']}" for hold in firm)
        )
    return chosen


def _dropping(request: Request, day: date, reading_days: ReadingDays) -> Row:
    if day not in reading_days:
        nearest = sorted(sorted(reading_days, key=lambda other: abs(other - day))[:4])
        hint = f"; the nearest are of {', '.join(map(str, nearest))}" if nearest else ""
        raise BollettaError(f"{request.pod} has no reading of {day} to drop{hint}")
    if reading_days[day]:
        raise BollettaError(
            f"{request.pod} had a meter fitted on {day}, which --drop does not take back: "
            "load the `removal` or the `fitting` again with the right figure, or with `cancelled` = yes"
        )
    return {
        "pod": request.pod,
        "supply_month": request.month,
        "reason": "dropped_reading",
        "detail": f"the reading of {day} is false",
        "subject": f"reading {day}",
    }
