"""A consistent copy of a home in use, and the way back. A backup is a home with a SQLite ledger."""

import logging
import os
import re
import shutil
import tempfile
import tomllib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path

from sqlalchemy import Connection, delete, func, insert, inspect, select

from bolletta import __version__
from bolletta.civil_time import now
from bolletta.errors import BollettaError, UsageError
from bolletta.home import Home
from bolletta.lake.durable import flush
from bolletta.ledger import Ledger, catalog, schema
from bolletta.ledger.connection import SQLITE_FILE, UNFINISHED_MARK, format_of
from bolletta.ledger.runs import Run, all_runs
from bolletta.maintenance.listing import (
    Listed,
    Progress,
    damage,
    faults_by_path,
    files_under,
    forget_all_but_the_needed,
    needed_files,
    unlisted_files,
)

log = logging.getLogger(__name__)

FINISHED_MARK = "backup.txt"
SETTINGS_FILE = "bolletta.toml"
# The first three go by the ledger's list. `loaded` repeats the archive.
_NOT_COPIED_WHOLE = ("lake", "archive", "runs", "tmp", "loaded", SETTINGS_FILE, FINISHED_MARK, UNFINISHED_MARK)
_LEDGER_URL_LINE = re.compile(r"""^[ \t]*["']?ledger_url["']?[ \t]*=.*\n?""", re.MULTILINE)
_ROWS_AT_ONCE = 5000


@dataclass(frozen=True)
class Copy:
    file_count: int
    invoice_count: int  # issued
    faults: list[str]  # the files that were missing or damaged where they came from


def back_up(home: Home, folder: Path, progress: Progress | None = None) -> Copy:
    """Copy the home as it is at one instant into a new or empty folder. Repeat it to finish an interrupted one.

    The home and the copy keep the home's format, so that both are a way back from an upgrade.
    """
    folder, ledger = _apart_from(home, folder), Ledger(home, migrates=False)
    if folder.exists() and not (folder / UNFINISHED_MARK).exists() and (folder.is_file() or any(folder.iterdir())):
        raise UsageError(f"{folder} is not empty: each backup needs a new folder")
    _mark_unfinished(folder, f"A backup of {home.root}")
    # Before the ledger: a file that leaves the inbox meanwhile is then in one or the other.
    _copy_unlisted(home.root, folder)
    _write(folder / SETTINGS_FILE, _settings_apart(home.root)[0])
    while True:
        for leftover in folder.glob(f"{SQLITE_FILE}*"):
            leftover.unlink()
        with ledger.read() as source, _sqlite_ledger(home, folder, format_of(source)).write() as target:
            copy_rows(source, target)
            forget_all_but_the_needed(target)
            files, invoice_count = needed_files(target), _invoice_count(target)
        faults = _copy_listed(home, home.root, folder, files, progress)
        if not faults:
            break
        with ledger.read() as connection:
            # Otherwise a draft of the snapshot has been replaced and cleaned up since: take another.
            if faults.keys() <= {file.path for file in needed_files(connection)}:
                break
    _drop_all_but(Home(folder, home.settings), files)
    _write(folder / FINISHED_MARK, f"Backed up by bolletta {__version__} at {now():%Y-%m-%d %H:%M:%S}, Rome time.\n")
    (folder / UNFINISHED_MARK).unlink()
    return Copy(len(files), invoice_count, list(faults.values()))


def restore(home: Home, folder: Path, progress: Progress | None = None) -> Copy:
    """Fill an unused home and its empty ledger from a backup, which is only read."""
    folder = _apart_from(home, folder)
    if not (folder / FINISHED_MARK).is_file() or not (folder / SQLITE_FILE).is_file():
        raise BollettaError(f"{folder} is not a finished backup: it lacks {FINISHED_MARK} or {SQLITE_FILE}")
    is_resumed = (home.root / UNFINISHED_MARK).exists()
    if not is_resumed and any(files_under(home.lake, home.archive, home.runs)):
        raise BollettaError(
            f"{home.root} is in use, and a restore overwrites nothing: add `--home DIR` with a new folder"
        )
    ledger = Ledger(home, is_being_copied=True)
    home.scratch.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="restore-", dir=home.scratch) as scratch:
        # A ledger of an older format has to be migrated, so a copy is opened.
        shutil.copyfile(folder / SQLITE_FILE, Path(scratch, SQLITE_FILE))
        backed_up = _sqlite_ledger(home, Path(scratch))
        was_older = backed_up.migrate()
        with backed_up.read() as source:
            files, invoice_count = needed_files(source), _invoice_count(source)
            # An interrupted restore may have got as far as its commit.
            allowed = [(0, []), _progress_of(source)] if is_resumed else [(0, [])]
            with ledger.read() as target:
                _require_unused(ledger, target, allowed)
            _mark_unfinished(home.root, f"A restore from {folder}")
            _copy_unlisted(folder, home.root)
            _restore_settings(folder, home.root)
            faults = _copy_listed(home, folder, home.root, files, progress)
            with ledger.write() as target:
                _require_unused(ledger, target, allowed)
                copy_rows(source, target)
    (home.root / UNFINISHED_MARK).unlink()
    if was_older:
        log.warning(
            "note: the restored home has been migrated to format %d. The backup keeps its own: "
            "to go back to the version that wrote the home, restore it with that version.",
            schema.FORMAT_VERSION,
        )
    return Copy(len(files), invoice_count, list(faults.values()))


@contextmanager
def without_migrating(home: Home) -> Iterator[Home]:
    """The home, for work that changes nothing. If its format is older, its ledger is a migrated, temporary copy."""
    ledger = Ledger(home, migrates=False)
    with ledger.read() as connection:
        is_current = format_of(connection) == schema.FORMAT_VERSION
    if is_current:
        yield home
        return
    home.scratch.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="ledger-", dir=home.scratch) as scratch:
        with ledger.read() as source:
            copy = _sqlite_ledger(home, Path(scratch), format_of(source))
            with copy.write() as target:
                copy_rows(source, target)
        copy.migrate()
        url = f"sqlite:///{Path(scratch, SQLITE_FILE).relative_to(home.root)}"
        yield replace(home, settings=home.settings.model_copy(update={"ledger_url": url}))


def _drop_all_but(backup: Home, files: Sequence[Listed]) -> None:
    """An earlier snapshot may have copied files that the last one does not list."""
    for path in unlisted_files(backup, {file.path for file in files}):
        path.unlink()
    for folder in sorted(backup.runs.rglob("*/"), reverse=True):
        with suppress(OSError):
            folder.rmdir()


def _apart_from(home: Home, folder: Path) -> Path:
    folder = folder.expanduser().resolve()
    if folder.is_relative_to(home.root) or home.root.is_relative_to(folder):
        raise UsageError(f"{folder} and the home, {home.root}, must not be inside one another")
    return folder


def _mark_unfinished(root: Path, work: str) -> None:
    """Only the same copy may go on in a folder that an interrupted one has left."""
    mark, text = root / UNFINISHED_MARK, f"{work} is under way, or was interrupted: repeat that command to finish it.\n"
    if mark.exists() and (earlier := mark.read_text("utf-8", "surrogateescape")) not in ("", text):
        raise BollettaError(f"{root} holds another copy: {earlier.strip()}")
    root.mkdir(parents=True, exist_ok=True)
    mark.write_text(text, "utf-8", "surrogateescape")
    flush(mark, root)


def _sqlite_ledger(home: Home, folder: Path, new_format: int = schema.FORMAT_VERSION) -> Ledger:
    settings = home.settings.model_copy(update={"ledger_url": None})
    return Ledger(Home(folder, settings), is_being_copied=True, migrates=False, new_format=new_format)


def _progress_of(connection: Connection) -> tuple[int, list[Run]]:
    return catalog.watermark(connection), all_runs(connection)


def _require_unused(ledger: Ledger, connection: Connection, allowed: Sequence[tuple[int, list[Run]]]) -> None:
    if _progress_of(connection) not in allowed:
        raise BollettaError(f"the ledger at {ledger.location} is in use, and a restore needs an empty one")


def _invoice_count(connection: Connection) -> int:
    runs = schema.runs.c
    return connection.execute(select(func.sum(runs.invoice_count)).where(runs.status == "issued")).scalar() or 0


def copy_rows(source: Connection, target: Connection) -> None:
    """Make one ledger hold what another of the same format does, whichever database each is on."""
    # An older format lacks some tables and columns.
    inspector = inspect(source)
    tables = [table for table in schema.metadata.sorted_tables if inspector.has_table(table.name)]
    for table in reversed(tables):
        target.execute(delete(table))
    for table in tables:
        stored = [table.c[column["name"]] for column in inspector.get_columns(table.name)]
        # The target numbers its own rows, in the same order, so that PostgreSQL's sequences carry on from there.
        columns = [column for column in stored if column is not table.autoincrement_column]
        query = select(*columns).order_by(*table.primary_key).execution_options(yield_per=_ROWS_AT_ONCE)
        for rows in source.execute(query).mappings().partitions():
            target.execute(insert(table), [dict(row) for row in rows])


def _copy_listed(
    home: Home, source: Path, target: Path, files: Sequence[Listed], progress: Progress | None
) -> dict[str, str]:
    """Each copy is read back against its checksum. One damaged file does not keep the others from safety."""

    def copy(file: Listed) -> str | None:
        if damage(target, file) is None:
            return None
        with suppress(FileNotFoundError):
            _copy_file(source / file.path, target / file.path)
        return damage(target, file)

    faults = faults_by_path(files, copy, home.settings.threads, progress)
    for parent in {(target / file.path).parent for file in files if file.path not in faults}:
        flush(parent, target)
    return faults


def _copy_unlisted(source: Path, target: Path) -> None:
    """Tariffs, the inbox, reports, documents, a logo: whatever else the home holds."""
    for entry in source.iterdir():
        if entry.name in _NOT_COPIED_WHOLE or entry.name.startswith(SQLITE_FILE):
            continue
        nested = (Path(parent, name) for parent, _, names in os.walk(entry, followlinks=True) for name in names)
        for path in filter(Path.is_file, (entry, *nested)):
            with suppress(FileNotFoundError):
                _copy_file(path, target / path.relative_to(source))


def _copy_file(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)
    flush(target, target)


def _write(path: Path, text: str) -> None:
    partial = path.with_name(f"{path.name}.partial")
    partial.write_text(text, "utf-8", "surrogateescape")
    flush(partial, partial)
    flush(partial.replace(path), path.parent)


def _settings_apart(root: Path) -> tuple[str, str]:
    """The settings without `ledger_url`, and that line: it may hold a password, and belongs to one home alone."""
    path = root / SETTINGS_FILE
    text = path.read_text("utf-8-sig") if path.exists() else ""
    line = _LEDGER_URL_LINE.search(text)
    rest = _LEDGER_URL_LINE.sub("", text, count=1)
    with suppress(tomllib.TOMLDecodeError):
        if tomllib.loads(rest) == {key: value for key, value in tomllib.loads(text).items() if key != "ledger_url"}:
            return rest, f"{line[0].rstrip()}\n" if line else ""
    raise BollettaError(f"{path} must be valid TOML, with ledger_url on one line")


def _restore_settings(folder: Path, root: Path) -> None:
    restored = _settings_apart(folder)[0]
    own, ledger_url_line = _settings_apart(root)
    if own.strip() and own != restored:
        _write(root / f"{SETTINGS_FILE}.before-restore", own)
    _write(root / SETTINGS_FILE, ledger_url_line + restored)
