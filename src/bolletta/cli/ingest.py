"""`bolletta ingest`."""

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bolletta.cli.common import EXIT_PARTLY_DONE, open_home, progress_bar, say
from bolletta.errors import UsageError

if TYPE_CHECKING:
    from bolletta.ingest.report import LoadReport

app = typer.Typer()

_ROWS_SHOWN_PER_FILE = 50


@app.command()
def ingest(
    context: typer.Context,
    paths: Annotated[
        list[Path] | None, typer.Argument(metavar="PATH...", help="Files, folders and zips.", readable=False)
    ] = None,
    pod: Annotated[
        str | None, typer.Option("--pod", metavar="POD", help="The point, for exports that name none.")
    ] = None,
    inbox: Annotated[
        bool, typer.Option("--inbox", help="Load the home's inbox, and move its files out of it.")
    ] = False,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Say what would be loaded and replaced, and change nothing.")
    ] = False,
) -> None:
    """Load prices, meter data, contracts and other tables.

    Files are recognised by their content, and those loaded before are skipped. A PATH is never moved or changed.
    The command says what the load replaces, and which issued months the next run will recalculate.
    """
    if inbox and (paths or pod):
        raise UsageError("--inbox takes no PATH and no --pod")
    if not inbox and not paths:
        raise UsageError("name the files or folders to load, or use --inbox")
    from bolletta.ingest.inbox import refused_folder
    from bolletta.workflows.loading import ingest_inbox, ingest_paths

    home = open_home(context)
    with progress_bar("Loading") as progress:
        if paths:
            load = ingest_paths(home, paths, pod=pod, dry_run=dry_run, progress=progress)
        else:
            load = ingest_inbox(home, dry_run=dry_run, progress=progress)
    _print_report(load.report)
    for line in load.changes.lines():
        print(line)
    if dry_run:
        print("This was a dry run: nothing has changed.")
    if load.report.refusals:
        if inbox and not dry_run:
            say(f"The refused files are in {refused_folder(home)}, each with its reason.")
        raise typer.Exit(EXIT_PARTLY_DONE)


def _print_report(report: "LoadReport") -> None:
    per_file: Counter[str] = Counter()
    for refusal in report.refusals:
        per_file[refusal.file] += 1
        if per_file[refusal.file] <= _ROWS_SHOWN_PER_FILE:
            say(str(refusal))
    for file, count in per_file.items():
        if count > _ROWS_SHOWN_PER_FILE:
            say(f"{file}: {count - _ROWS_SHOWN_PER_FILE} more refusals are listed by `bolletta sql 'from refusals'`")
    for unused in report.set_aside:
        say(str(unused))
    for warning in report.warnings:
        say(f"warning: {warning}")
    print(report.summary())
    if report.rows:
        print("new rows: " + ", ".join(f"{dataset} {count:,}" for dataset, count in report.rows.items()))
