"""Bills a range of months in order. It only drafts, unless `issue` is on.

Progress is read from the ledger: a retry, or a new run with the same parameters, resumes where it stopped.
"""

from typing import TYPE_CHECKING, Any

from airflow.sdk import Param, TriggerRule, dag, task
from airflow.sdk.exceptions import AirflowFailException, AirflowSkipException
from bolletta_dags import defaults, gme
from bolletta_dags.approval import ISSUE_TASK, Proposal, approve_before, insist_on_approval, propose, warn_before_issue
from bolletta_dags.documents import render_documents
from bolletta_dags.outcomes import tell_outcomes
from bolletta_dags.runtime import chosen_invoice_date, opened_home, parameter

if TYPE_CHECKING:
    from datetime import date

    from bolletta.home import Home
    from bolletta.workflows.month import Outcome

_DRAFTS_OVERLAP = (
    "Each draft assumes that the ones before it are not issued, so their totals may overlap. "
    "After approval the months are issued in order, each drafted and checked again on the data loaded by then."
)


def _months() -> list["date"]:
    from bolletta.civil_time import parse_month
    from bolletta.workflows.backfill import backfill_months

    return backfill_months(parse_month(parameter("first_month")), parse_month(parameter("last_month")))


def _bill_months(home: "Home", *, issue: bool) -> list["Outcome"]:
    from bolletta.ingest.tables.pods import parse_pod
    from bolletta.workflows.backfill import backfill

    months = _months()
    pods = {parse_pod(text) for text in parameter("pods") or ()} or None
    return list(backfill(home, months[0], months[-1], chosen_invoice_date(), issue=issue, pods=pods))


@task
def fetch_prices() -> int:
    """Fetch the days of the range that have no price."""
    from bolletta.civil_time import last_day

    if not parameter("fetch_prices"):
        raise AirflowSkipException("fetch_prices is off")
    with opened_home() as home:
        months = _months()
        if not (credentials := gme.find_credentials()):
            raise AirflowFailException(f"fetch_prices is on, but {gme.NO_CREDENTIALS}")
        return gme.fetch_missing(home, credentials, months[0], last_day(months[-1]))


@task(multiple_outputs=True, trigger_rule=TriggerRule.NONE_FAILED)
def draft() -> Proposal:
    """Draft and check each month for a person to read. A run that issues unattended leaves that to `issue`."""
    with opened_home() as home:
        is_unattended = parameter("issue") and not home.settings.require_approval
        summary = [] if is_unattended else tell_outcomes(home, _bill_months(home, issue=False))
        doubts = warn_before_issue(
            home, _months()[0], chosen_invoice_date(), last_month=_months()[-1], for_all_points=not parameter("pods")
        )
    subject = f"Issue the bills of {parameter('first_month')} to {parameter('last_month')}?"
    scope = f"Chosen points: {len(pods):,}." if (pods := parameter("pods")) else "All points."
    return propose(subject, [scope, *summary, *doubts, _DRAFTS_OVERLAP])


@task(task_id=ISSUE_TASK, trigger_rule=TriggerRule.NONE_FAILED_MIN_ONE_SUCCESS)
def issue(proposal: Proposal) -> list[str]:
    """Bill, check and issue each month before the next."""
    with opened_home() as home:
        insist_on_approval(home, proposal)
        outcomes = _bill_months(home, issue=True)
        tell_outcomes(home, outcomes)
    return [f"{outcome.run.billing_month:%Y-%m}" for outcome in outcomes]


@dag(
    schedule=None,
    max_active_runs=1,
    is_paused_upon_creation=False,
    default_args=defaults.DEFAULT_ARGS,
    tags=defaults.TAGS,
    doc_md=__doc__,
    params={
        "first_month": Param(type="string", pattern=defaults.MONTH_PATTERN, title="First month", description="YYYY-MM"),
        "last_month": Param(type="string", pattern=defaults.MONTH_PATTERN, title="Last month", description="YYYY-MM"),
        "pods": Param(
            None,
            type=["null", "array"],
            items={"type": "string"},
            title="Points",
            description="One POD a line. Leave it empty for all points.",
        ),
        "fetch_prices": Param(False, type="boolean", title="Fetch missing prices", description="From GME's API."),
        "invoice_date": defaults.invoice_date(),
        "issue": Param(False, type="boolean", title="Issue", description="Number and freeze the invoices."),
    },
)
def billing_backfill() -> None:
    proposal: Any = draft()
    fetch_prices() >> proposal
    issued = issue(proposal)
    approve_before(issued, proposal)
    render_documents(issued)


billing_backfill()
