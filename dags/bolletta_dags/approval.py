"""A person's approval before the issue, in homes that set `require_approval`."""

import logging
from datetime import UTC, date, datetime
from typing import TYPE_CHECKING, Any, TypedDict

from airflow.providers.standard.operators.hitl import ApprovalOperator
from airflow.sdk import get_current_context, task
from airflow.sdk.exceptions import AirflowFailException

from bolletta_dags.notifications import notify
from bolletta_dags.runtime import opened_home, parameter

if TYPE_CHECKING:
    from bolletta.home import Home

log = logging.getLogger(__name__)

_APPROVE_TASK = "approve"
ISSUE_TASK = "issue"


class Proposal(TypedDict):
    """What the approver reads."""

    subject: str
    body: str
    drafted_at: str


def propose(subject: str, paragraphs: list[str]) -> Proposal:
    return Proposal(subject=subject, body="\n\n".join(paragraphs), drafted_at=datetime.now(UTC).isoformat())


def warn_before_issue(
    home: "Home", month: date, invoice_date: date, *, last_month: date | None = None, for_all_points: bool = True
) -> list[str]:
    """Log the doubts about the date and the month, and return them for the approver."""
    from bolletta.billing.doubts import doubts_about_issue

    doubts = doubts_about_issue(home, month, invoice_date, last_month=last_month, for_all_points=for_all_points)
    warnings = [f"Warning: {doubt}." for doubt in doubts]
    for warning in warnings:
        log.warning("%s", warning)
    return warnings


@task.branch(task_id="decide")
def _decide(proposal: Proposal) -> str | None:
    """Stop at the draft, wait for a person, or issue at once."""
    if not parameter("issue"):
        return None
    with opened_home() as home:
        if not home.settings.require_approval:
            return ISSUE_TASK
    notify(f"Approval needed: {proposal['subject']}", proposal["body"].split("\n\n"))
    return _APPROVE_TASK


def approve_before(issue: Any, proposal: Any) -> None:
    """Wire the decision and the approval in front of the task that issues. A rejection skips it."""
    approval = ApprovalOperator(task_id=_APPROVE_TASK, subject=proposal["subject"], body=proposal["body"])
    decision = _decide(proposal)
    decision >> approval >> issue
    decision >> issue


def insist_on_approval(home: "Home", proposal: Proposal) -> None:
    """Tasks can be cleared one by one or marked by hand, so the wiring alone does not prove an approval."""
    if not home.settings.require_approval:
        return
    answer = get_current_context()["ti"].xcom_pull(task_ids=_APPROVE_TASK)
    if not answer or answer["chosen_options"] != [ApprovalOperator.APPROVE]:
        raise AirflowFailException("Nobody has approved this draft. Clear `decide` with its downstream tasks.")
    if answer["responded_at"] < datetime.fromisoformat(proposal["drafted_at"]):
        raise AirflowFailException("The approval is older than the draft. Clear `decide` with its downstream tasks.")
