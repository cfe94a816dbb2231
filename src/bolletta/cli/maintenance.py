"""`status`, `verify`, `replay`, `clean`, `compact`, `backup` and `restore`."""

import atexit
import gc
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bolletta.cli.common import EXIT_PARTLY_DONE, FormatOption, TableFormat, open_home, print_table, progress_bar, say

if TYPE_CHECKING:
    from bolletta.maintenance.backups import Copy
    from bolletta.maintenance.status import MonthStatus, Status

app = typer.Typer()

FolderArgument = Annotated[Path, typer.Argument(metavar="DIR")]

_STATUS_HEADER = (
    *("month", "price_days", "pra_days", "curve_days", "curve_rows", "readings"),
    *("issued_runs", "invoices", "issued_eur", "held", "draft"),
)
_REFUSAL_LABELS = {"file": "refused", "row": "with refused rows", "set_aside": "set aside"}
_MOST_SHOWN = 50


@app.command()
def status(context: typer.Context, style: FormatOption = TableFormat.table) -> None:
    """Show what is loaded, missing and billed, by month."""
    from bolletta.civil_time import today
    from bolletta.maintenance.status import home_status, missing

    # Collecting SQLAlchemy's and pydantic's classes at exit would take a quarter of this command's time.
    atexit.register(gc.freeze)
    home = open_home(context)
    state = home_status(home)
    rows = [_status_row(state, month) for month in state.months]
    if style is TableFormat.csv:
        print_table(_STATUS_HEADER, rows, style)
        return
    refused = [f"{_count(count, 'file')} {_REFUSAL_LABELS[scope]}" for scope, count in state.refused_files.items()]
    print(f"Home: {home.root}\nLedger: {state.ledger_location}")
    print(f"Contracts: {_count(state.contract_rows, 'row')} loaded")
    print(f"Capacity peak hours: {', '.join(map(str, state.peak_hour_years)) or 'none'}")
    print(f"Refusals: {', '.join(sorted(refused)) or 'none'}")
    print(f"Inbox: {_count(state.inbox_files, 'file')} waiting")
    if rows:
        print()
        print_table(_STATUS_HEADER, rows)
    if absent := list(missing(home, state, today())):
        print("\nMissing:", *absent, sep="\n  ")
    if rows:
        say(
            "\nThe ledger knows each file's first day, last day and rows, corrections included. For holes inside a "
            "file, and for each point and PRA area, see `bolletta report MONTH`."
        )


@app.command()
def verify(context: typer.Context) -> None:
    """Check every file against the ledger, the totals, and the invoices' numbers and dates."""
    from bolletta.maintenance import verification

    with progress_bar("Verifying") as progress:
        verdict = verification.verify(open_home(context), progress)
    if verdict.unlisted:
        say(
            f"note: the ledger does not list {_count(len(verdict.unlisted), 'file')}, such as {verdict.unlisted[0]}. "
            "Work in flight or interrupted leaves these; they count for nothing, and `bolletta clean` removes them."
        )
    for fault in verdict.faults:
        print(f"fault: {fault}")
    runs, invoices = _count(verdict.run_count, "issued run"), _count(verdict.invoice_count, "invoice")
    faults = _count(len(verdict.faults), "fault") if verdict.faults else "no fault"
    print(f"Checked {_count(verdict.file_count, 'file')}, {runs} and {invoices}: {faults}.")
    raise typer.Exit(1 if verdict.faults else 0)


@app.command()
def replay(
    context: typer.Context,
    run_or_month: Annotated[
        str, typer.Argument(metavar="RUN_OR_MONTH", help="A run's id, or YYYY-MM for all its runs")
    ],
) -> None:
    """Work an issued run out again from its recorded inputs, and compare."""
    from bolletta import __version__
    from bolletta.maintenance.replay import replay_run, runs_to_replay

    home, differs = open_home(context), False
    for run in runs_to_replay(home, run_or_month):
        with progress_bar(f"Replaying {run.run_id}") as progress:
            outcome = replay_run(home, run, progress)
        if not outcome.differences:
            invoices = _count(run.invoice_count or 0, "invoice")
            print(f"{run.run_id}: the same {invoices} and {_count(outcome.line_count, 'line')}")
            continue
        differs = True
        print(f"{run.run_id}: differs in {_count(len({each.invoice_id for each in outcome.differences}), 'invoice')}")
        largest_first = sorted(outcome.differences, key=lambda each: -abs(each.change_eur))
        _print_some([str(each) for each in largest_first])
        say(f"It was issued by bolletta {run.code_version}, and this is {__version__}. Run `bolletta verify` too.")
        say("This is not what will be billed: for that, draft the next month and read its true-ups.")
    raise typer.Exit(1 if differs else 0)


@app.command()
def clean(
    context: typer.Context,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="List what would go, and remove nothing.")] = False,
    quiet_hours: Annotated[
        int, typer.Option(min=1, max=87_600, help="How long leftovers must have lain untouched to count as abandoned.")
    ] = 24,
) -> None:
    """Remove superseded drafts and leftovers. What an issued run used always stays."""
    from collections import Counter
    from datetime import timedelta

    from bolletta.maintenance import cleaning

    home = open_home(context)
    removals = cleaning.clean(home, dry_run=dry_run, quiet=timedelta(hours=quiet_hours))
    if not removals:
        print("There is nothing to remove.")
        return
    for removal in removals if dry_run else ():
        print(f"{removal.kind}: {removal.path.relative_to(home.root)}".encode(errors="replace").decode())
    kinds = Counter(kind for kind, _ in {(removal.kind, removal.path.name) for removal in removals})
    summary = ", ".join(_count(count, kind) for kind, count in sorted(kinds.items()))
    megabytes = sum(removal.size_bytes for removal in removals) / 1e6
    print(f"{'Would remove' if dry_run else 'Removed'} {summary}: {megabytes:,.1f} MB.")


@app.command()
def compact(context: typer.Context) -> None:
    """Merge the small files that daily loads leave."""
    from bolletta.maintenance import compaction

    print(compaction.compact(open_home(context)))


@app.command()
def backup(context: typer.Context, folder: FolderArgument) -> None:
    """Copy the home and its ledger into a new folder, even while it is in use."""
    from bolletta.maintenance import backups

    with progress_bar("Backing up") as progress:
        copy = backups.back_up(open_home(context), folder, progress)
    _tell_copy(f"Backed up to {folder}", copy)


@app.command()
def restore(context: typer.Context, folder: FolderArgument) -> None:
    """Fill a new home and its ledger from a backup."""
    from bolletta.maintenance import backups

    home = open_home(context)
    with progress_bar("Restoring") as progress:
        copy = backups.restore(home, folder, progress)
    say("Invoices issued after the backup are not in it. Read docs/home.md before you issue again.")
    _tell_copy(f"Restored to {home.root}", copy)


def _status_row(state: "Status", month: "MonthStatus") -> list[object]:
    from bolletta.maintenance.status import day_spans

    issued = month.issued
    return [
        f"{month.month:%Y-%m}",
        *(day_spans(month.holdings[dataset].days) or "none" for dataset in ("prices", "pra", "curves")),
        month.holdings["curves"].row_count,
        month.reading_count,
        len(issued),
        sum(run.invoice_count or 0 for run in issued),
        sum(run.total_eur for run in issued) if issued else None,
        month.latest.held_count if month.latest else None,
        _draft_state(state, month),
    ]


def _draft_state(state: "Status", month: "MonthStatus") -> str:
    notes = []
    if draft := month.draft:
        notes.append(f"{_count(draft.invoice_count or 0, 'invoice')} for {draft.total_eur} EUR")
        if draft.status == "failed":
            notes.append("failed its checks")
        elif draft.predecessor_count != state.issued_run_count:
            notes.append("stale")
        elif draft.watermark < state.last_load:
            notes.append("files loaded since")
    if month.runs and month.runs[-1].status == "planned":
        notes.append("a run is under way or was interrupted")
    return "; ".join(notes)


def _tell_copy(done: str, copy: "Copy") -> None:
    print(f"{done}: {_count(copy.file_count, 'file')}, {_count(copy.invoice_count, 'issued invoice')}.")
    for fault in copy.faults:
        say(f"fault: {fault}")
    raise typer.Exit(EXIT_PARTLY_DONE if copy.faults else 0)


def _print_some(lines: Sequence[str]) -> None:
    for line in lines[:_MOST_SHOWN]:
        print(f"  {line}")
    if len(lines) > _MOST_SHOWN:
        print(f"  and {len(lines) - _MOST_SHOWN:,} more")


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"
