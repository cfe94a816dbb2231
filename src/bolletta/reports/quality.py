"""The data quality report of a month."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, func, select

from bolletta.checks.pages import data_docs_in, quality_folder, write_page
from bolletta.civil_time import add_months
from bolletta.home import Home
from bolletta.ingest.changes.record import latest_changes
from bolletta.ledger import Ledger, schema
from bolletta.ledger.runs import standing_runs
from bolletta.reports.readiness import Readiness, judge_readiness
from bolletta.reports.rendering import render
from bolletta.reports.run import run_report_path
from bolletta.reports.survey import LISTED_ROWS, survey_month

_TREND_MONTHS, _TREND_COLUMNS = 6, 24
_LOADS_SHOWN = 20


@dataclass(frozen=True)
class QualityReport:
    path: Path
    readiness: Readiness
    run_report: Path | None  # of the month's latest run


@dataclass
class _Checking:
    """One run's checks, or one day's."""

    month: date
    run_id: str | None
    checked_at: datetime
    results: dict[str, Any] = field(default_factory=dict)


def write_quality_report(home: Home, month: date, today: date) -> Path:
    return quality_report(home, month, today).path


def quality_report(home: Home, month: date, today: date) -> QualityReport:
    """Write the page, with its long lists as CSV files beside it."""
    folder = quality_folder(home, month)
    survey = survey_month(home, month, today, folder)
    with Ledger(home).read() as connection:
        latest_run = max(standing_runs(connection, month), key=lambda run: run.run_seq, default=None)
        refused_count, refusals = _refusals(connection)
        trend = _trend(connection, month)
    readiness = judge_readiness(survey, refused_count, home.settings.checks)
    run_report = run_report_path(home, latest_run) if latest_run else None
    if run_report and not run_report.exists():
        run_report = None
    page = render(
        "quality.html",
        survey=survey,
        readiness=readiness,
        refused_count=refused_count,
        refusals=refusals,
        loads=latest_changes(home, _LOADS_SHOWN),
        trend=trend,
        check_names=list(dict.fromkeys(name for checking in trend for name in checking.results)),
        latest_run=latest_run,
        has_run_report=run_report is not None,
        has_data_docs=data_docs_in(folder).exists(),
        flat_profile_from=home.settings.flat_profile_from,
        seller=home.settings.seller,
    )
    return QualityReport(write_page(folder / "index.html", page), readiness, run_report)


def _refusals(connection: Connection) -> tuple[int, Sequence[Any]]:
    """How many files stand refused, whole or in part, and the first fault of the latest."""
    table = schema.refusals
    by_file = (
        select(func.min(table.c.refusal_id).label("first_id"), func.count().label("fault_count"))
        .where(table.c.scope != "set_aside")
        .group_by(table.c.name, table.c.sha256)
        .subquery()
    )
    latest = select(table, by_file.c.fault_count).join(by_file, table.c.refusal_id == by_file.c.first_id)
    count = connection.execute(select(func.count()).select_from(by_file)).scalar_one()
    return count, connection.execute(latest.order_by(table.c.refusal_id.desc()).limit(LISTED_ROWS)).all()


def _trend(connection: Connection, month: date) -> list[_Checking]:
    table = schema.check_results
    query = select(table).where(table.c.month.between(add_months(month, 1 - _TREND_MONTHS), month))
    checkings: dict[tuple[date, str | None, datetime], _Checking] = {}
    for row in connection.execute(query.order_by(table.c.checked_at, table.c.result_id)):
        key = (row.month, row.run_id, row.checked_at)
        checkings.setdefault(key, _Checking(*key)).results[row.name] = row
    return list(checkings.values())[-_TREND_COLUMNS:]
