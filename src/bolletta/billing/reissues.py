"""Which invoices are still to be reissued."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from sqlalchemy import Connection

from bolletta.billing.result_schemas import scan_result
from bolletta.home import Home
from bolletta.lake.session import Session
from bolletta.ledger.runs import files_of, issued_runs
from bolletta.ledger.undoing import Undo, undos_of


@dataclass(frozen=True)
class Reissue:
    """An issued invoice that a run is to credit and bill afresh."""

    invoice_id: str
    run_order: int


def pending_reissues(home: Home, connection: Connection, month: date) -> list[Reissue]:
    """Those that a run of `month` can carry out. A request lapses if its invoice's run is taken back."""
    requests = undos_of(connection, "reissue")
    if not requests:
        return []
    orders = {run.run_id: run.predecessor_count + 1 for run in issued_runs(connection) if run.billing_month <= month}
    done = carried_out(home, connection, requests)
    return [
        Reissue(request.invoice_id or "", orders[request.run_id])
        for request in requests
        if request.run_id in orders and request not in done
    ]


def carried_out(home: Home, connection: Connection, requests: Sequence[Undo]) -> set[Undo]:
    """The requests whose credit notes have been issued."""
    issued = issued_runs(connection)
    later = [run.run_id for run in issued if any(run.watermark >= request.commit_seq for request in requests)]
    paths = [home.root / file.path for file in files_of(connection, later) if file.result == "invoices"]
    if not paths:
        return set()
    with Session(home) as session:
        credited = set(session.column(f"select distinct cancels_invoice_id from {scan_result('invoices', paths)}"))
    standing = {run.run_id for run in issued}
    return {request for request in requests if request.run_id in standing and request.invoice_id in credited}
