"""Schedules, retries, Assets and the parameters that several DAGs have."""

import os
from datetime import timedelta
from typing import Any

from airflow.sdk import Asset, CronTriggerTimetable, Param

from bolletta_dags.notifications import notify_failure

TAGS = ["bolletta"]
# Every task is safe to repeat, so a lost worker costs only a retry.
DEFAULT_ARGS: dict[str, Any] = {
    "owner": "bolletta",
    "retries": 3,
    "retry_delay": timedelta(seconds=15),
    "retry_exponential_backoff": 2.0,
    "on_failure_callback": notify_failure,
}

PRICES = Asset("bolletta_prices")
INPUTS = Asset("bolletta_inputs")

MONTH_PATTERN = r"^20\d\d-(0[1-9]|1[0-2])$"


def in_rome(variable: str, default_cron: str) -> CronTriggerTimetable:
    """Switching a new DAG on starts no run, unless one was due in the last hour."""
    cron = os.environ.get(variable) or default_cron
    return CronTriggerTimetable(cron, timezone="Europe/Rome", run_immediately=timedelta(hours=1))


def optional_month(when_empty: str) -> Param:
    description = f"YYYY-MM. Leave it empty for {when_empty}."
    return Param(None, type=["null", "string"], pattern=MONTH_PATTERN, title="Month", description=description)


def invoice_date() -> Param:
    description = "Leave it empty for today in Rome."
    return Param(None, type=["null", "string"], format="date", title="Invoice date", description=description)
