"""Writes the report that says whether a month can be billed yet, and if not, whom to chase.

It runs after each `daily_ingest`. The report is on the run's Reports tab. Missing rates are also sent by e-mail.
"""

import logging

from airflow.sdk import dag, task
from bolletta_dags import defaults
from bolletta_dags.notifications import notify
from bolletta_dags.runtime import link_reports, opened_home, parameter, run_day

log = logging.getLogger(__name__)


@task
def write_report() -> None:
    from bolletta.civil_time import parse_month, today
    from bolletta.reports import write_quality_report
    from bolletta.workflows.daily import open_months

    with opened_home() as home:
        months = [parse_month(text)] if (text := parameter("month")) else open_months(home, run_day())
        pages = {f"Data quality {month:%Y-%m}": write_quality_report(home, month, today()) for month in months}
        link_reports(home, pages)
    for title, path in pages.items():
        log.info("%s: %s", title, path)


@task
def warn_of_rates() -> None:
    """Name the rates that the coming 30 days lack."""
    from bolletta.maintenance.coming_rates import advice, coming_rates

    with opened_home() as home:
        lacking = coming_rates(home, run_day())
    for line in lacking:
        log.warning("%s", line)
    if lacking:
        notify("Rates are missing", [*lacking, advice(lacking)])


@dag(
    schedule=defaults.PRICES | defaults.INPUTS,
    max_active_runs=1,
    is_paused_upon_creation=False,
    default_args=defaults.DEFAULT_ARGS,
    tags=defaults.TAGS,
    doc_md=__doc__,
    params={"month": defaults.optional_month("this month, and last month until it is issued")},
)
def data_quality_report() -> None:
    write_report()
    warn_of_rates()


data_quality_report()
