"""Bills a month, with the corrections that are due: a task for each shard, the checks, the issue, the documents.

Held points do not fail the run; a failed check does. With `require_approval` in the home's settings it waits for a
person before it issues. Any task is safe to clear: nothing is issued twice.
"""

import logging
from typing import Any

from airflow.sdk import Param, TriggerRule, dag, task
from bolletta_dags import defaults
from bolletta_dags.approval import ISSUE_TASK, Proposal, approve_before, insist_on_approval, propose, warn_before_issue
from bolletta_dags.documents import render_documents
from bolletta_dags.outcomes import tell_outcomes
from bolletta_dags.runtime import chosen_invoice_date, opened_home, parameter, run_day

log = logging.getLogger(__name__)


class Draft(Proposal):
    billing_run: str


@task
def plan() -> list[dict[str, Any]]:
    """Fix the month and the inputs that the run sees, and split its points into shards."""
    from bolletta.billing.plan import plan_run
    from bolletta.civil_time import add_months, parse_month

    with opened_home() as home:
        month = parse_month(text) if (text := parameter("month")) else add_months(run_day(), -1)
        run = plan_run(home, month, chosen_invoice_date())
    log.info("Run %s, dated %s, in %d shards", run.run_id, run.invoice_date, run.shard_count)
    return [{"billing_run": run.run_id, "shard": shard} for shard in range(run.shard_count)]


@task
def bill_shard(billing_run: str, shard: int) -> None:
    from bolletta.billing.shard import compute_shard

    with opened_home() as home:
        compute_shard(home, billing_run, shard)


@task(multiple_outputs=True)
def check(shards: list[dict[str, Any]]) -> Draft:
    """Check the run, make it the month's draft, and write its report."""
    from bolletta.workflows.month import finish_run

    with opened_home() as home:
        outcome = finish_run(home, shards[0]["billing_run"])
        summary = tell_outcomes(home, [outcome])
        run = outcome.run
        doubts = warn_before_issue(home, run.billing_month, run.invoice_date)
    later = "" if parameter("invoice_date") else ", or the day of the approval if it comes later"
    details = f"The invoices are dated {run.invoice_date}{later}. The Reports tab of this run has the details."
    proposal = propose(f"Issue the bills of {run.billing_month:%Y-%m}?", [*summary, *doubts, details])
    return Draft(**proposal, billing_run=run.run_id)


@task(task_id=ISSUE_TASK, trigger_rule=TriggerRule.NONE_FAILED_MIN_ONE_SUCCESS)
def issue(draft: Draft) -> list[str]:
    """Number and freeze the draft that was checked. Unless its date was given, it is issued under today's."""
    from bolletta.workflows.approved import issue_as_of

    with opened_home() as home:
        insist_on_approval(home, draft)
        run = issue_as_of(home, draft["billing_run"], chosen_invoice_date())
    log.info("%s", run.headline)
    return [f"{run.billing_month:%Y-%m}"]


@dag(
    schedule=defaults.in_rome("BOLLETTA_BILLING_SCHEDULE", "0 6 10 * *"),
    catchup=False,
    max_active_runs=1,
    default_args=defaults.DEFAULT_ARGS,
    tags=defaults.TAGS,
    doc_md=__doc__,
    params={
        "month": defaults.optional_month("the month before the logical date"),
        "invoice_date": defaults.invoice_date(),
        "issue": Param(True, type="boolean", title="Issue", description="Switch it off to stop at the checked draft."),
    },
)
def monthly_billing() -> None:
    shards: Any = plan()
    draft: Any = check(shards)
    bill_shard.expand_kwargs(shards) >> draft
    issued = issue(draft)
    approve_before(issued, draft)
    render_documents(issued)


monthly_billing()
