"""Issuing a draft: one ledger transaction numbers every invoice and freezes the run."""

from collections.abc import Sequence, Set
from dataclasses import replace
from datetime import date

from sqlalchemy import Connection, select

from bolletta.billing.staleness import stale_reason
from bolletta.civil_time import now
from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.lake.durable import checksum
from bolletta.ledger import Ledger, schema
from bolletta.ledger.numbering import next_number, next_sdi_place, repeated_number, retake_of
from bolletta.ledger.runs import (
    Run,
    all_runs,
    files_of,
    forgotten_runs_fault,
    get_run,
    issued_runs,
    standing_runs,
    update_run,
)


def latest_run(home: Home, month: date) -> Run:
    """The month's pending draft, else its last issued run."""
    with Ledger(home).read() as connection:
        runs = standing_runs(connection, month)
    if not runs:
        raise BollettaError(f"{month:%Y-%m} has not been billed: run `bolletta bill {month:%Y-%m}` first")
    return runs[-1]


def issue_run(home: Home, run_id: str) -> Run:
    """Issuing a run that is already issued changes nothing."""
    ledger = Ledger(home)
    with ledger.read() as connection:
        run, files = get_run(connection, run_id), files_of(connection, [run_id])
    if run.status == "issued":
        return run
    # Checksums take time, so they are read before other writers are shut out.
    intact = {file.path for file in files if _is_intact(home, file.path, file.sha256)}
    with ledger.write() as connection:
        run = get_run(connection, run_id)
        if run.status == "issued":
            return run
        issued = issued_runs(connection)
        if obstacle := _obstacle(home, connection, run, issued, intact):
            raise BollettaError(f"the draft of {run.billing_month:%Y-%m} cannot be issued: {obstacle}")
        numbering = _numbering(home, connection, run, issued)
        return update_run(connection, run_id, status="issued", issue_seq=len(issued) + 1, issued_at=now(), **numbering)


def _numbering(home: Home, connection: Connection, run: Run, issued: Sequence[Run]) -> dict[str, object]:
    """The columns that fix the run's numbers and file names for good."""
    year, settings = run.invoice_date.year, home.settings.numbering
    start = settings.start.get(year)
    run = replace(run, number_pattern=settings.pattern, first_number=next_number(issued, year, settings.pattern, start))
    if repeated := repeated_number(issued, run):
        raise BollettaError(f"numbering.pattern would give {repeated} again, which has been issued")
    return {
        "first_number": run.first_number,
        "number_pattern": settings.pattern,
        "number_start": start,
        "first_sdi_place": next_sdi_place(connection),
        "retake": retake_of(run, all_runs(connection)),
    }


def _obstacle(home: Home, connection: Connection, run: Run, issued: Sequence[Run], intact: Set[str]) -> str | None:
    """Why the run cannot be issued, and what to do about it."""
    month = f"{run.billing_month:%Y-%m}"
    if fault := forgotten_runs_fault(home, connection):
        return fault
    if run.status == "superseded":
        return f"a later run has replaced it. `bolletta issue {month}` issues the month's latest draft"
    if run.status == "unissued":
        return f"it was issued once, and taken back. Redo it with `bolletta bill {month}`"
    damaged = [file.path for file in files_of(connection, [run.run_id]) if file.path not in intact]
    reason = (
        _status_obstacle(connection, run)
        or (damaged and f"{damaged[0]} is missing or has changed since it was checked")
        or stale_reason(home, connection, run)
    )
    if reason:
        return f"{reason}. Redo it with `bolletta bill {month}`"
    if reason := _date_obstacle(run, issued):
        return f"{reason}. Redo it with `bolletta bill {month} --date DAY`"
    return None


def _is_intact(home: Home, path: str, sha256: str) -> bool:
    return (home.root / path).is_file() and checksum(home.root / path) == sha256


def _status_obstacle(connection: Connection, run: Run) -> str | None:
    if run.status == "failed":
        checks = schema.check_results.c
        query = select(checks.name).where(checks.run_id == run.run_id, checks.blocking, checks.outcome != "passed")
        names = ", ".join(sorted(set(connection.execute(query).scalars())))
        return f"it failed its checks ({names})" if names else "it failed its checks"
    return None if run.status == "draft" else "it has not been checked"


def _date_obstacle(run: Run, issued: Sequence[Run]) -> str | None:
    latest = max((past.invoice_date for past in issued if past.invoice_count), default=date.min)
    if run.invoice_count and run.invoice_date < latest:
        return f"it is dated {run.invoice_date}, and invoices of {latest} have been issued; dates never run backwards"
    if run.invoice_date < run.billing_month:
        return f"it is dated {run.invoice_date}, before the month begins"
    return None
