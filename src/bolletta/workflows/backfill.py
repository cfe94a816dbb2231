"""Billing a range of months in order. Progress is read from the ledger, so an interrupted backfill resumes."""

from collections.abc import Collection, Iterator
from datetime import date

from bolletta.billing.issue import issue_run
from bolletta.billing.results import bind_input
from bolletta.billing.staleness import changed_setup, stale_reason
from bolletta.civil_time import month_range
from bolletta.errors import UsageError
from bolletta.home import Home
from bolletta.lake.session import Session
from bolletta.ledger import Ledger, catalog
from bolletta.ledger.runs import Run, standing_runs
from bolletta.workflows.month import Outcome, bill_month


def backfill_months(first: date, last: date) -> list[date]:
    if last < first:
        raise UsageError(f"the range ends ({last:%Y-%m}) before it starts ({first:%Y-%m})")
    return month_range(first, last)


def backfill(
    home: Home, first: date, last: date, invoice_date: date, *, issue: bool = False, pods: Collection[str] | None = None
) -> Iterator[Outcome]:
    """Yields each month's outcome, and stops after one that fails its checks."""
    for month in backfill_months(first, last):
        run = _finished_run(home, month, invoice_date, pods)
        if run is None:
            outcome = bill_month(home, month, invoice_date, issue=issue, pods=pods)
        else:
            outcome = Outcome(issue_run(home, run.run_id) if issue else run, was_up_to_date=True)
        yield outcome
        if outcome.failed_checks:
            return


def _finished_run(home: Home, month: date, invoice_date: date, pods: Collection[str] | None) -> Run | None:
    """The month's last run, if it was for the same points and nothing has changed since."""
    with Ledger(home).read() as connection:
        run = next(reversed(standing_runs(connection, month)), None)
        if run is None or run.status == "failed" or run.restricted != (pods is not None):
            return None
        if run.status == "issued":
            is_current = catalog.last_load(connection) <= run.watermark and not changed_setup(home, run)
        else:
            is_current = run.invoice_date == invoice_date and not stale_reason(home, connection, run)
    if not is_current:
        return None
    with Session(home) as session:
        bind_input(session, run, "chosen_points")
        return run if set(session.column("select pod from chosen_points")) == set(pods or ()) else None
