"""What a task needs while it runs: the home, its dates, and a way to point at its reports."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

from airflow.sdk import get_current_context
from airflow.sdk.exceptions import AirflowFailException

if TYPE_CHECKING:
    from bolletta.home import Home

# plugins/bolletta_report_pages.py reads this key.
REPORTS_KEY = "bolletta_reports"


@contextmanager
def opened_home() -> Iterator["Home"]:
    """The home of `BOLLETTA_HOME`. An error that another try would only repeat fails the task at once."""
    from sqlalchemy.exc import DBAPIError

    from bolletta.errors import BollettaError
    from bolletta.home import Home

    try:
        yield Home.open()
    except BollettaError as error:
        if isinstance(error.__cause__, OSError | DBAPIError):
            raise
        raise AirflowFailException(str(error)) from None


def parameter(name: str) -> Any:
    return get_current_context()["params"][name]


def run_day() -> date:
    """The logical date in Rome. A manual or an Asset's run may have none, and then takes the day it was due."""
    from bolletta.civil_time import ROME

    run = get_current_context()["dag_run"]
    return (run.logical_date or run.run_after).astimezone(ROME).date()


def chosen_invoice_date() -> date:
    from bolletta.civil_time import parse_day, today

    return parse_day(text) if (text := parameter("invoice_date")) else today()


def link_reports(home: "Home", pages: Mapping[str, Path]) -> None:
    """Put these pages, by title, on the DAG run's Reports tab."""
    links = [[title, path.relative_to(home.reports).as_posix()] for title, path in pages.items() if path.exists()]
    get_current_context()["ti"].xcom_push(REPORTS_KEY, links)
