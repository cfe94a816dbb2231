"""Removing what no issued run, pending draft or work in flight can need."""

import shutil
import time
import uuid
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path

from sqlalchemy import Connection, delete, select

from bolletta.civil_time import now
from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.ledger import Ledger, schema
from bolletta.ledger.runs import KEPT, Run, all_runs, forgotten_runs_fault, update_run
from bolletta.maintenance.listing import (
    files_under,
    forget_runs,
    listed_paths,
    needed_files,
    spare_parts,
    unlisted_files,
)

# What the ledger does not list may be the work of a load or a run that has yet to commit.
DEFAULT_QUIET = timedelta(hours=24)
# The inbox keeps the lists of its batches here for as long as a task may be retried, and removes them itself.
_KEPT_SCRATCH = "inbox-batches"
_RUN_IDS = "????-??-*-*"


@dataclass(frozen=True)
class Removal:
    kind: str
    path: Path  # a file or a folder
    size_bytes: int


def clean(home: Home, *, dry_run: bool = False, quiet: timedelta = DEFAULT_QUIET) -> list[Removal]:
    """Anything that may belong to work in flight must have been left alone for `quiet`."""
    ledger, cutoff = Ledger(home), time.time() - quiet.total_seconds()
    _refuse_an_incomplete_home(ledger)
    with ledger.write() as connection:
        if fault := forgotten_runs_fault(home, connection):
            raise BollettaError(f"nothing is removed: {fault}")
        runs = all_runs(connection)
        abandoned = [run for run in runs if _is_abandoned(home, run, cutoff, quiet)]
        superseded = [run for run in runs if run.status == "superseded"]
        # From here on an abandoned run cannot become a draft, even if its process wakes up.
        for run in abandoned:
            update_run(connection, run.run_id, status="superseded")
        replaced = _forget_spare_parts(connection, quiet)
        if dry_run:
            connection.rollback()
    with ledger.read() as connection:
        listed, known = listed_paths(connection), {run.run_id for run in all_runs(connection)}

    dropped = {run.run_id for run in (*superseded, *abandoned)}
    strays = [folder for parent in _run_parents(home) for folder in parent.glob(_RUN_IDS) if folder.name not in known]
    whole = {*(folder for run_id in dropped for folder in _run_folders(home, run_id)), *strays}
    orphans = [
        path
        for path in unlisted_files(home, listed | set(replaced))
        if path not in whole and whole.isdisjoint(path.parents)
    ]
    scratch = [path for path in home.scratch.glob("*") if path.name != _KEPT_SCRATCH]
    removals = [
        *_measured("superseded draft", (path for run in superseded for path in _run_folders(home, run.run_id))),
        *_measured("abandoned run", (path for run in abandoned for path in _run_folders(home, run.run_id))),
        *_measured("replaced part", (home.root / path for path in replaced)),
        *_measured("orphan", (path for path in (*strays, *orphans) if _is_quiet(path, cutoff))),
        *_measured("scratch item", (path for path in scratch if _is_quiet(path, cutoff))),
    ]
    if not dry_run:
        _remove(home, removals, cutoff)
        # The rows go last: see `forgotten_runs_fault`.
        with ledger.write() as connection:
            forget_runs(connection, dropped)
    return removals


def _refuse_an_incomplete_home(ledger: Ledger) -> None:
    """To another home's ledger, every file here is an orphan; and in a damaged home a spare copy may be the last."""
    with ledger.read() as connection:
        missing = {file for file in needed_files(connection) if not (ledger.home.root / file.path).exists()}
    if missing:
        with ledger.read() as connection:
            missing &= set(needed_files(connection))  # another clean-up may be at work
    if missing:
        raise BollettaError(
            f"nothing is removed: the ledger at {ledger.location} lists {min(file.path for file in missing)}, "
            f"which {ledger.home.root} lacks. Check ledger_url, and run `bolletta verify`"
        )


def _is_abandoned(home: Home, run: Run, cutoff: float, quiet: timedelta) -> bool:
    folder = home.runs / run.run_id
    is_old = run.status == "planned" and run.created_at < now() - quiet
    return is_old and (not folder.exists() or _is_quiet(folder, cutoff))


def _forget_spare_parts(connection: Connection, quiet: timedelta) -> list[str]:
    """A run that is being planned has no row yet, and may have seen a part just before it was replaced."""
    is_spare = spare_parts(now() - quiet, readers=(*KEPT, "planned"))
    paths = list(connection.execute(select(schema.parts.c.path).where(is_spare)).scalars())
    connection.execute(delete(schema.parts).where(is_spare))
    return sorted(paths)


def _run_parents(home: Home) -> tuple[Path, Path]:
    return home.runs, home.reports / "runs"


def _run_folders(home: Home, run_id: str) -> list[Path]:
    return [parent / run_id for parent in _run_parents(home)]


def _is_quiet(path: Path, cutoff: float) -> bool:
    """Whether nothing in the file or folder has been written since. What vanishes as we look is in use."""
    try:
        return all(each.lstat().st_mtime < cutoff for each in (path, *files_under(path)))
    except FileNotFoundError:
        return False


def _measured(kind: str, paths: Iterable[Path]) -> list[Removal]:
    removals = []
    for path in paths:
        with suppress(FileNotFoundError):
            files = files_under(path) if _is_folder(path) else [path]
            removals.append(Removal(kind, path, sum(file.lstat().st_size for file in files)))
    return removals


def _is_folder(path: Path) -> bool:
    return path.is_dir() and not path.is_symlink()


def _remove(home: Home, removals: Sequence[Removal], cutoff: float) -> None:
    for path in (removal.path for removal in removals):
        with suppress(FileNotFoundError):
            if _is_folder(path):
                shutil.rmtree(path)
            elif path.is_relative_to(home.archive):
                _remove_original(path, cutoff)
            else:
                path.unlink()
    # What a killed shard leaves, once its files are gone. The lake's folders stay: a load may be about to use one.
    for folder in {removal.path.parent for removal in removals if removal.path.parents[2] == home.runs}:
        with suppress(OSError):
            folder.rmdir()


def _remove_original(path: Path, cutoff: float) -> None:
    """An original is named by its content, so a load may have stored it again since we looked."""
    aside = path.rename(path.with_name(f"{uuid.uuid4().hex}.partial"))
    if aside.lstat().st_mtime < cutoff:
        aside.unlink()
    else:
        aside.replace(path)
