"""Telling the operator how a billing run went."""

import logging
from collections.abc import Sequence
from typing import TYPE_CHECKING

from airflow.sdk.exceptions import AirflowFailException

from bolletta_dags.notifications import notify
from bolletta_dags.runtime import link_reports

if TYPE_CHECKING:
    from bolletta.home import Home
    from bolletta.workflows.month import Outcome

log = logging.getLogger(__name__)


def tell_outcomes(home: "Home", outcomes: Sequence["Outcome"]) -> list[str]:
    """Returns a line for each run. A failed check fails the task; held points only notify."""
    from bolletta.checks.pages import data_docs_in, run_folder

    pages = {}
    for outcome in outcomes:
        run = outcome.run
        log.info("%s%s", run.headline, " (already done)" if outcome.was_up_to_date else "")
        for warning in outcome.check_warnings:
            log.warning("Check: %s", warning)
        # A month that a backfill found already done has its pages too, though its outcome names none.
        folder = run_folder(home, run.run_id)
        pages[f"Run report {run.billing_month:%Y-%m}"] = folder / "index.html"
        pages[f"Checks {run.billing_month:%Y-%m}"] = data_docs_in(folder)
    link_reports(home, pages)
    for outcome in outcomes:
        if outcome.failed_checks:
            heading = f"The draft of {outcome.run.billing_month:%Y-%m} failed its checks and cannot be issued:"
            raise AirflowFailException("\n".join([heading, *outcome.failed_checks]))
    if held := [each.run.headline for each in outcomes if each.run.held_count and not each.was_up_to_date]:
        notify("Points are held", [*held, "The run's report gives each reason, and what to do."])
    return [outcome.run.headline for outcome in outcomes]
