"""The public Python surface. These names keep working in every later release; other modules may change."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path

import pyarrow as pa

from bolletta.billing.issue import issue_run, latest_run
from bolletta.civil_time import parse_month, today
from bolletta.errors import BollettaError, UsageError
from bolletta.exports.tables import export_query
from bolletta.home import Home
from bolletta.ingest.loader import load_paths
from bolletta.ingest.tables.pods import parse_pod
from bolletta.lake.session import Session
from bolletta.ledger.runs import Run
from bolletta.reports.reconciling import comparing
from bolletta.reports.reconciling.comparing import DEFAULT_TOLERANCE_EUR, Reconciled
from bolletta.workflows.month import bill_month

__all__ = ["Billed", "BollettaError", "Loaded", "Reconciled", "UsageError", "bill", "export", "ingest", "issue", "reconcile"]

HomePath = Path | str | None


@dataclass(frozen=True)
class Loaded:
    loaded: int
    skipped: int
    refusals: list[str]


@dataclass(frozen=True)
class Billed:
    is_issued: bool
    invoice_count: int
    held_count: int
    total_eur: Decimal


def ingest(paths: Iterable[Path | str], *, pod: str | None = None, home: HomePath = None) -> Loaded:
    report = load_paths(Home.open(home), paths, pod=pod)
    return Loaded(report.loaded, report.skipped, [str(refusal) for refusal in report.refusals])


def bill(month: str, *, invoice_date: date | None = None, issue: bool = False, home: HomePath = None) -> Billed:
    """Raises `BollettaError` if the draft fails its checks."""
    outcome = bill_month(Home.open(home), parse_month(month), invoice_date or today(), issue=issue)
    if outcome.failed_checks:
        raise BollettaError(f"the draft of {month} failed its checks: {'; '.join(outcome.failed_checks)}")
    return _billed(outcome.run)


def issue(month: str, *, home: HomePath = None) -> Billed:
    opened = Home.open(home)
    return _billed(issue_run(opened, latest_run(opened, parse_month(month)).run_id))


def export(table: str, month: str, *, home: HomePath = None) -> pa.Table:
    """One of the tables of `bolletta export`, with exact decimals."""
    with Session(Home.open(home)) as session:
        return session.db.sql(export_query(session, table, parse_month(month))).to_arrow_table()


def reconcile(
    month: str,
    paths: Iterable[Path | str],
    *,
    tolerance: Decimal | float | str = DEFAULT_TOLERANCE_EUR,
    only: Iterable[str] = (),
    pods: Iterable[str] = (),
    home: HomePath = None,
) -> Reconciled:
    """Compare someone else's invoices with ours. `tolerance` is in EUR."""
    tolerance_eur, points = comparing.parse_tolerance(str(tolerance)), [parse_pod(pod) for pod in pods]
    return comparing.reconcile(
        Home.open(home), parse_month(month), paths, tolerance_eur=tolerance_eur, only=list(only), pods=points
    )


def _billed(run: Run) -> Billed:
    return Billed(run.status == "issued", run.invoice_count or 0, run.held_count or 0, run.total_eur)
