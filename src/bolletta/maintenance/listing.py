"""The files that the ledger vouches for, those that it has no more use for, and those that it never listed."""

import hashlib
import os
from collections.abc import Callable, Collection, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import pyarrow as pa
from sqlalchemy import ColumnElement, Connection, delete, exists, select

from bolletta.home import Home
from bolletta.lake.durable import checksum
from bolletta.ledger.runs import KEPT
from bolletta.ledger.schema import check_results, parts, run_files, runs, sources

Progress = Callable[[int, int], None]

_FILES_AT_ONCE = 1000


@dataclass(frozen=True, slots=True)
class Listed:
    path: str  # relative to the home
    sha256: str
    original_of: str | None = None  # then the checksum is that of the unpacked bytes


def needed_files(connection: Connection) -> list[Listed]:
    """What the home cannot do without: the lake, the runs ever issued, pending drafts, and the originals."""
    of_lake = select(parts.c.path, parts.c.sha256).where(~_is_spare(KEPT)).order_by(parts.c.path)
    of_runs = select(run_files.c.path, run_files.c.sha256).join(runs).where(runs.c.status.in_(KEPT))
    originals = select(sources.c.archive_path, sources.c.sha256, sources.c.name).where(
        sources.c.archive_path.is_not(None)
    )
    queries = (of_lake, of_runs.order_by(run_files.c.path), originals.order_by(sources.c.source_id))
    # The same bytes may have been loaded for several points.
    return list({row[0]: Listed(*row) for query in queries for row in connection.execute(query)}.values())


def listed_paths(connection: Connection) -> set[str]:
    columns = (parts.c.path, run_files.c.path, sources.c.archive_path)
    return {path for column in columns for path in connection.execute(select(column)).scalars() if path}


def spare_parts(replaced_before: datetime, readers: Collection[str]) -> ColumnElement[bool]:
    """Selects the parts replaced before then that no run with one of those statuses reads."""
    return _is_spare(readers) & (parts.c.replaced_at < replaced_before)


def _is_spare(readers: Collection[str]) -> ColumnElement[bool]:
    # A run's manifest lists the parts that counted at its watermark.
    is_read = exists().where(
        runs.c.status.in_(readers), runs.c.watermark >= parts.c.commit_seq, runs.c.watermark < parts.c.replaced_seq
    )
    return parts.c.replaced_seq.is_not(None) & ~is_read


def forget_runs(connection: Connection, run_ids: Collection[str]) -> None:
    for run_id in run_ids:
        for table in (check_results, run_files, runs):
            connection.execute(delete(table).where(table.c.run_id == run_id))


def forget_all_but_the_needed(connection: Connection) -> None:
    """Leave only the rows of `needed_files`. For a copy of the ledger, in which nothing is in flight."""
    forget_runs(connection, connection.execute(select(runs.c.run_id).where(runs.c.status.not_in(KEPT))).scalars().all())
    connection.execute(delete(parts).where(_is_spare(KEPT)))


def files_under(*folders: Path) -> Iterator[Path]:
    """Links to folders inside them are not followed."""
    for folder in folders:
        for parent, _, names in os.walk(folder):
            yield from (Path(parent, name) for name in names)


def unlisted_files(home: Home, listed: Collection[str]) -> list[Path]:
    """Left by an interruption, or being written right now."""
    found = files_under(home.lake, home.archive, home.runs)
    return sorted(path for path in found if path.relative_to(home.root).as_posix() not in listed)


def damage(root: Path, file: Listed) -> str | None:
    """What is wrong with the file under that root, if anything."""
    name = f"{file.path} (the original of {file.original_of})" if file.original_of else file.path
    try:
        if file.original_of is None:
            sha256 = checksum(root / file.path)
        else:
            with pa.input_stream(root / file.path, compression="zstd") as stream:
                sha256 = hashlib.file_digest(stream, "sha256").hexdigest()
    except FileNotFoundError:
        return f"{name} is missing"
    except OSError as error:
        return f"{name} cannot be read: {error.strerror or error}"
    return None if sha256 == file.sha256 else f"{name} does not match its checksum"


def faults_by_path(
    files: Sequence[Listed], examine: Callable[[Listed], str | None], threads: int, progress: Progress | None
) -> dict[str, str]:
    """Put each file to `examine`, several at a time."""
    faults = {}
    pool = ThreadPoolExecutor(threads)
    try:
        for start in range(0, len(files), _FILES_AT_ONCE):
            some = files[start : start + _FILES_AT_ONCE]
            for done, (file, fault) in enumerate(zip(some, pool.map(examine, some), strict=True), start + 1):
                if fault:
                    faults[file.path] = fault
                if progress:
                    progress(done, len(files))
    finally:
        pool.shutdown(cancel_futures=True)
    return faults
