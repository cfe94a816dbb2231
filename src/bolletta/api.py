"""The public Python surface. These names keep working in every later version; other modules may change."""

from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path

import pyarrow as pa

from bolletta.billing.issue import issue_run, latest_run
from bolletta.civil_time import parse_month, today
from bolletta.errors import BollettaError, UsageError
from bolletta.exports.tables import export_query
from bolletta.home import Home
from bolletta.ingest.tables.pods import parse_pod
from bolletta.lake.session import Session
from bolletta.ledger.runs import Run
from bolletta.ledger.undoing import Reason
from bolletta.reports.reconciling import comparing
from bolletta.reports.reconciling.comparing import DEFAULT_TOLERANCE_EUR, Reconciled
from bolletta.undo import reissuing, resending, unissuing, withdrawal
from bolletta.undo.sources import list_sources
from bolletta.workflows.loading import ingest_paths
from bolletta.workflows.month import bill_month

__all__ = [
    "Billed",
    "BollettaError",
    "Loaded",
    "Reconciled",
    "Source",
    "UsageError",
    "Withdrawn",
    "bill",
    "export",
    "ingest",
    "issue",
    "reconcile",
    "reissue",
    "resend",
    "sources",
    "unissue",
    "withdraw",
]

HomePath = Path | str | None


@dataclass(frozen=True)
class Loaded:
    loaded: int
    skipped: int
    refusals: list[str]
    warnings: list[str] = field(default_factory=list)
    set_aside: list[str] = field(default_factory=list)  # sound files that billing does not use
    replaced: list[str] = field(default_factory=list)
    recalculated: dict[str, int] = field(default_factory=dict)  # by issued month, such as 2026-05: how many points


@dataclass(frozen=True)
class Billed:
    is_issued: bool
    invoice_count: int
    held_count: int
    total_eur: Decimal


@dataclass(frozen=True)
class Source:
    source_id: int
    loaded_at: datetime
    kind: str
    row_count: int
    name: str
    is_withdrawn: bool
    by: str | None  # who withdrew it; or, of an undo that stands, who did it
    why: str | None


@dataclass(frozen=True)
class Withdrawn:
    source_ids: list[int]  # empty if it had been withdrawn already
    row_count: int
    notes: list[str]


def ingest(
    paths: Iterable[Path | str], *, pod: str | None = None, dry_run: bool = False, home: HomePath = None
) -> Loaded:
    """With `dry_run`, the result is the same and the home does not change."""
    load = ingest_paths(Home.open(home), paths, pod=pod, dry_run=dry_run)
    return Loaded(
        load.report.loaded,
        load.report.skipped,
        refusals=[str(refusal) for refusal in load.report.refusals],
        warnings=load.report.warnings,
        set_aside=[str(unused) for unused in load.report.set_aside],
        replaced=[str(replacement) for replacement in load.changes.replaced],
        recalculated={f"{each.month:%Y-%m}": each.point_count for each in load.changes.recalculated},
    )


def bill(month: str, *, invoice_date: date | None = None, issue: bool = False, home: HomePath = None) -> Billed:
    """Raises `BollettaError` if the draft fails its checks."""
    outcome = bill_month(Home.open(home), parse_month(month), invoice_date or today(), issue=issue)
    if outcome.failed_checks:
        raise BollettaError(f"the draft of {month} failed its checks: {'; '.join(outcome.failed_checks)}")
    return _billed(outcome.run)


def issue(month: str, *, home: HomePath = None) -> Billed:
    opened = Home.open(home)
    return _billed(issue_run(opened, latest_run(opened, parse_month(month)).run_id))


def sources(search: str = "", *, pod: str | None = None, home: HomePath = None) -> list[Source]:
    """What was loaded and undone, oldest first, as `bolletta sources` lists and searches it."""
    found = list_sources(Home.open(home), search, pod=pod and parse_pod(pod))
    return [Source(**{kept.name: getattr(each, kept.name) for kept in fields(Source)}) for each in found]


def withdraw(source: Path | str | int, *, why: str, by: str | None = None, home: HomePath = None) -> Withdrawn:
    """`source` is an id, or the file, zip or folder itself. `by` defaults to the user who is logged in."""
    done = withdrawal.withdraw(Home.open(home), [source], Reason.of(by, why))
    return Withdrawn([each.source_id for each in done.withdrawn], done.row_count, done.notes)


def resend(number: str, *, why: str, by: str | None = None, home: HomePath = None) -> str | None:
    """Returns the name of the e-invoice's new file, which `render` writes; None without a `[seller]`."""
    return resending.resend(Home.open(home), number, Reason.of(by, why)).file_name


def reissue(number: str, *, why: str, by: str | None = None, home: HomePath = None) -> int:
    """Returns the request's source id, which `withdraw` takes until a run has carried it out."""
    return reissuing.reissue(Home.open(home), number, Reason.of(by, why)).record.source_id


def unissue(month: str, *, why: str, by: str | None = None, none_sent: bool = False, home: HomePath = None) -> Billed:
    """Returns the run that was taken back. Once its e-invoices are rendered, `none_sent` must state that none was."""
    return _billed(unissuing.unissue(Home.open(home), parse_month(month), Reason.of(by, why), none_sent=none_sent).run)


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
