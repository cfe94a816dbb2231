"""Issuing a draft that has waited for approval past its invoice date."""

from datetime import date

from bolletta.billing.issue import issue_run
from bolletta.billing.staleness import stale_reason
from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.ledger import Ledger
from bolletta.ledger.runs import Run, get_run, issued_runs, standing_runs
from bolletta.workflows.month import bill_month


def issue_as_of(home: Home, run_id: str, day: date) -> Run:
    """A draft of another day is drafted again for `day`, and issued only if it comes to what was approved.

    Safe to repeat.
    """
    with Ledger(home).read() as connection:
        approved = get_run(connection, run_id)
        in_its_place = issued_runs(connection)[approved.predecessor_count :][:1]
        if in_its_place and _is_redraft(in_its_place[0], approved):
            return in_its_place[0]
        # An attempt that was interrupted may have left its redraft in the place of the approved one.
        pending = standing_runs(connection, approved.billing_month)[-1:]
        stands = any(run.status == "draft" and _is_redraft(run, approved) for run in pending)
        can_be_redated = stands and approved.status != "unissued" and not stale_reason(home, connection, approved)
    if approved.invoice_date == day or not can_be_redated:
        return issue_run(home, run_id)  # which says what is in the way, if anything is
    outcome = bill_month(home, approved.billing_month, day)
    if not outcome.failed_checks and not _is_redraft(outcome.run, approved):
        raise BollettaError(
            f"the approved draft is dated {approved.invoice_date}, and dated {day} it comes to other amounts. "
            f"Approved: {approved.headline}. Now: {outcome.run.headline}. Run the month again, and approve that"
        )
    return issue_run(home, outcome.run.run_id)


def _is_redraft(run: Run, approved: Run) -> bool:
    """Or the approved draft itself."""
    fields = ("billing_month", "restricted", "predecessor_count", "invoice_count", "held_count", "total_cents")
    return run.run_seq >= approved.run_seq and all(getattr(run, name) == getattr(approved, name) for name in fields)
