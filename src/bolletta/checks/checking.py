"""Checking a run or a month's inputs: measure, judge, record, and write the Data Docs."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from sqlalchemy import delete, insert

from bolletta.checks.findings import Findings
from bolletta.checks.measuring import measure_inputs, measure_run
from bolletta.checks.pages import data_docs_in, quality_folder, run_folder, write_page
from bolletta.civil_time import last_day, now
from bolletta.home import Home
from bolletta.judge.process import judge, summon
from bolletta.judge.verdicts import Verdict
from bolletta.ledger import Ledger, schema
from bolletta.ledger.runs import Run


@dataclass(frozen=True)
class CheckReport:
    failed: list[str]  # these block the issue
    warnings: list[str]
    data_docs: Path


def check_run(home: Home, run: Run) -> CheckReport:
    """Check a run whose shards are all computed. Faults of the inputs warn; faults of the results block."""
    summon()
    title = f"run {run.run_id}"
    return _conclude(home, measure_run(home, run), title, run_folder(home, run.run_id), run.billing_month, run.run_id)


def check_inputs(home: Home, month: date, through: date | None = None) -> CheckReport:
    """Check what is loaded for the month's days up to `through`, by default all of them."""
    summon()
    through = min(through or date.max, last_day(month))
    title = f"inputs of {month:%Y-%m} up to {through}"
    return _conclude(home, measure_inputs(home, month, through), title, quality_folder(home, month), month, None)


def _conclude(home: Home, findings: Findings, title: str, folder: Path, month: date, run_id: str | None) -> CheckReport:
    verdicts, page = judge(list(findings), title)
    _record(home, verdicts, month, run_id)
    unmet = [verdict for verdict in verdicts if verdict.outcome != "passed"]
    warnings = [str(verdict) for verdict in unmet if not verdict.blocking]
    data_docs = data_docs_in(folder)
    try:
        write_page(data_docs, page)
    except OSError as error:
        warnings.append(f"the Data Docs could not be written to {data_docs}: {error.strerror}")
    return CheckReport([str(verdict) for verdict in unmet if verdict.blocking], warnings, data_docs)


def _record(home: Home, verdicts: Sequence[Verdict], month: date, run_id: str | None) -> None:
    """A run keeps its latest results, and a month's inputs the latest of each day."""
    table, checked_at = schema.check_results, now()
    replaced = (table.c.month == month) & (table.c.run_id == run_id)
    if run_id is None:
        replaced &= table.c.checked_at >= checked_at.replace(hour=0, minute=0, second=0, microsecond=0)
    shared = {"run_id": run_id, "month": month, "checked_at": checked_at}
    rows = [
        shared
        | {"suite": verdict.check.suite, "name": verdict.check.name, "blocking": verdict.blocking}
        | {"outcome": verdict.outcome, "detail": verdict.detail}
        for verdict in verdicts
    ]
    with Ledger(home).write() as connection:
        connection.execute(delete(table).where(replaced))
        connection.execute(insert(table), rows)
