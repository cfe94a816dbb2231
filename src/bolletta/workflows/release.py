"""An operator's acceptance of a held point."""

import json
from datetime import date

import pyarrow as pa

from bolletta.billing.results import bind_results
from bolletta.civil_time import now
from bolletta.errors import BollettaError, UsageError
from bolletta.home import Home
from bolletta.ingest.document import Parsed
from bolletta.ingest.loader import load_parsed
from bolletta.lake.datasets import RELEASES
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.ledger import Ledger
from bolletta.ledger.runs import standing_runs


def release_point(home: Home, pod: str, month: date, *, released_by: str, why: str) -> list[str]:
    """Accept the holds of that supply month, as the last run stated them. Returns their reasons."""
    if not why.strip() or not released_by.strip():
        raise UsageError("a release records who and why: neither may be empty")
    with Ledger(home).read() as connection:
        runs = sorted(standing_runs(connection), key=lambda run: run.run_seq)
    with Session(home) as session:
        bind_results(session, runs, pod=pod)
        session.set(supply_month=month, run_ids=[run.run_id for run in runs] or [""])
        holds = session.rows(sql_text("runs/latest_holds"))
    if not holds:
        raise BollettaError(f"{pod} is not held for {month:%Y-%m}; `bolletta export held` gives the supply month")
    if firm := [hold for hold in holds if not hold["can_release"]]:
        raise BollettaError(
            f"{pod} cannot be released for {month:%Y-%m}, because there is nothing to bill it with: "
            + "; ".join(f"{hold['reason']}: {hold['detail']}" for hold in firm)
        )
    rows = [hold | {"released_by": released_by, "why": why, "released_at": now()} for hold in holds]
    parsed = Parsed("release", {RELEASES.name: pa.Table.from_pylist(rows, RELEASES.content)})
    load_parsed(home, f"release of {pod} for {month:%Y-%m}", json.dumps(rows, default=str).encode(), parsed)
    return [hold["reason"] for hold in holds]
