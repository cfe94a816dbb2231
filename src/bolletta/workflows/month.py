"""Billing a month: plan, compute each shard, check, report, and perhaps issue."""

import logging
from collections.abc import Callable, Collection
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any

from bolletta.billing.drafts import close_draft, computed_run
from bolletta.billing.issue import issue_run
from bolletta.billing.plan import plan_run
from bolletta.billing.shard import compute_shards
from bolletta.checks import check_run
from bolletta.home import Home
from bolletta.judge.process import summon
from bolletta.ledger.runs import Run
from bolletta.reports.run import gather_figures, write_run_report

log = logging.getLogger(__name__)

Progress = Callable[[int, int], None]


@dataclass(frozen=True)
class Outcome:
    run: Run
    failed_checks: list[str] = field(default_factory=list)  # those that block the issue
    check_warnings: list[str] = field(default_factory=list)
    report: Path | None = None
    data_docs: Path | None = None
    was_up_to_date: bool = False  # a backfill found the month already done
    notes: list[dict[str, Any]] | None = field(default=None, repr=False)  # holds and warnings, as the report has them


def finish_run(home: Home, run_id: str) -> Outcome:
    """Check a run whose shards are all computed, make it the month's draft, and write its report."""
    run = computed_run(home, run_id)
    halved = home.with_share(memory_mb=home.settings.memory_mb // 2)
    with ThreadPoolExecutor(1, "bolletta-report") as pool:
        gathering = pool.submit(gather_figures, halved, run)
        checked = check_run(halved, run)
    run = close_draft(home, run, passed_checks=not checked.failed)
    warnings, report, notes = [*checked.warnings], None, None
    try:
        figures = gathering.result()
        notes = figures.tables["notes"]
        if figures.faults.count:
            warnings.append(str(figures.faults))
        report = write_run_report(home, run, checked.data_docs, figures)
    except Exception as error:
        # The draft is recorded, and no fault of a page may keep it from the operator.
        log.debug("the report of %s failed", run.run_id, exc_info=True)
        warnings.append(f"the run's report could not be written: {error}")
    return Outcome(run, checked.failed, warnings, report, checked.data_docs, notes=notes)


def bill_month(
    home: Home,
    month: date,
    invoice_date: date,
    *,
    issue: bool = False,
    pods: Collection[str] | None = None,
    progress: Progress | None = None,
) -> Outcome:
    """Draft and check a month, with the corrections that are due. A draft that fails its checks is not issued."""
    summon()
    run = plan_run(home, month, invoice_date, pods)
    compute_shards(home, run, progress)
    outcome = finish_run(home, run.run_id)
    if issue and not outcome.failed_checks:
        return replace(outcome, run=issue_run(home, run.run_id))
    return outcome
