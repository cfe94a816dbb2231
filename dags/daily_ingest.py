"""Fetches missing prices and new rates, loads the home's `inbox/`, checks what came in, and updates the Assets.

Refused files and gaps in the data are warnings. A step that fails does fail the run, after the others have run.
"""

import logging
from collections.abc import Iterator
from typing import Any

from airflow.sdk import Metadata, TriggerRule, dag, get_current_context, task
from airflow.sdk.exceptions import AirflowFailException, AirflowSkipException
from bolletta_dags import defaults, gme
from bolletta_dags.notifications import notify
from bolletta_dags.runtime import link_reports, opened_home, run_day

log = logging.getLogger(__name__)


@task
def fetch_prices() -> int:
    """Fetch tomorrow's prices, and any earlier day that was missed."""
    from bolletta.workflows.daily import catch_up_range

    with opened_home() as home:
        if not (credentials := gme.find_credentials()):
            raise AirflowSkipException(f"No prices are fetched, because {gme.NO_CREDENTIALS}")
        return gme.fetch_missing(home, credentials, *catch_up_range(home, run_day()))


@task
def fetch_rates() -> None:
    """Load the Portale Offerte's parameter file if it has changed."""
    from bolletta.ingest import portale_fetch

    with opened_home() as home:
        if not home.settings.fetch_rates:
            raise AirflowSkipException("No rates are fetched, because fetch_rates is not set in bolletta.toml")
        report = portale_fetch.fetch_rates(home, run_day())
    for cause in report.passed_over:
        log.warning("No file for %s", cause)
    log.info("%s", report.outcome)
    for doubt in report.doubts:
        log.warning("%s", doubt)
    if report.doubts:
        notify("Fetched rates need a look", [report.outcome, *report.doubts])


@task(trigger_rule=TriggerRule.ALL_DONE)
def list_inbox() -> list[list[str]]:
    """Split the files that have finished arriving into batches."""
    from bolletta.ingest.inbox import ready_batches

    with opened_home() as home:
        return ready_batches(home)


@task
def load_batch(batch: list[str]) -> int:
    from bolletta.ingest.inbox import refused_folder
    from bolletta.workflows.loading import ingest_inbox

    with opened_home() as home:
        load = ingest_inbox(home, batch)
    report = load.report
    refusals = [str(refusal) for refusal in report.refusals]
    for message in (*report.warnings, *report.set_aside, *refusals, *load.changes.lines()):
        log.warning("%s", message)
    log.info("%s", report.summary())
    if refusals:
        notify("Files were refused", [f"They are in {refused_folder(home)}, each with its reason.", *refusals])
    return report.loaded


@task(trigger_rule=TriggerRule.ALL_DONE)
def compact() -> None:
    """Merge the small files that daily loads leave."""
    from bolletta.maintenance import compaction

    with opened_home() as home:
        log.info("%s", compaction.compact(home))


@task(trigger_rule=TriggerRule.ALL_DONE)
def check_inputs() -> None:
    """Check the months that are still to be billed."""
    from bolletta.workflows.daily import check_open_months

    with opened_home() as home:
        reports = {f"{month:%Y-%m}": report for month, report in check_open_months(home, run_day()).items()}
        link_reports(home, {f"Input checks {month}": report.data_docs for month, report in reports.items()})
    for month, report in reports.items():
        for warning in report.warnings:
            log.warning("%s: %s", month, warning)
    if failures := [f"{month}: {failure}" for month, report in reports.items() for failure in report.failed]:
        raise AirflowFailException("\n".join(["What was loaded failed its checks:", *failures]))


@task(trigger_rule=TriggerRule.ALL_DONE, outlets=[defaults.PRICES, defaults.INPUTS])
def update_assets() -> Iterator[Metadata]:
    """Also after a failure, which is when the data quality report is needed most."""
    pull = get_current_context()["ti"].xcom_pull
    yield Metadata(defaults.PRICES, {"days_fetched": pull(task_ids="fetch_prices") or 0})
    yield Metadata(defaults.INPUTS, {"files_loaded": sum(filter(None, pull(task_ids=["load_batch"]) or ()))})


@task(trigger_rule=TriggerRule.ONE_FAILED, on_failure_callback=None)
def fail_run() -> None:
    """Airflow judges a run by its last tasks, and those run whatever has happened."""
    raise AirflowFailException("An earlier task failed: its log has the reason")


@dag(
    schedule=defaults.in_rome("BOLLETTA_INGEST_SCHEDULE", "30 14 * * *"),  # GME publishes at about 13:00
    catchup=False,
    max_active_runs=1,
    default_args=defaults.DEFAULT_ARGS,
    tags=defaults.TAGS,
    doc_md=__doc__,
)
def daily_ingest() -> None:
    fetched, batches, compacted, checked = fetch_prices(), list_inbox(), compact(), check_inputs()
    loaded = load_batch.expand(batch=batches)
    # The inbox comes after the fetch: of two prices for one hour, the operator's is then the later, and wins.
    rates = fetch_rates()
    [fetched, rates] >> batches
    loaded >> compacted >> checked >> update_assets()
    steps: list[Any] = [fetched, rates, batches, loaded, compacted, checked]
    steps >> fail_run()


daily_ingest()
