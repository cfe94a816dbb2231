"""Telling the files that have arrived from those still being copied."""

import signal
import sys
import time
import uuid
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from bolletta.home import Home

# What browsers and transfer programs call a file until it is whole. A leading dot (rsync) counts too.
_UNFINISHED_ENDINGS = (".part", ".partial", ".filepart", ".crdownload", ".download", ".tmp")


class Signature(NamedTuple):
    size: int
    changed_ns: int
    inode: int


def signature(path: Path) -> Signature | None:
    """What changes when a file is written to or replaced. None if there is no such file."""
    try:
        status = path.lstat()
    except (FileNotFoundError, NotADirectoryError):
        return None
    # A copy may set the modification time back, but not the time of the last change.
    return Signature(status.st_size, status.st_ctime_ns, status.st_ino)


def settled(home: Home, names: Iterable[str]) -> dict[str, Signature]:
    """The inbox's files that have not changed for the quiet period. It waits for that long if one is newer."""
    first_look = {name: seen for name in names if not _is_temporary(name) and (seen := signature(home.inbox / name))}
    if first_look:
        newest_age = time.time() - max(seen.changed_ns for seen in first_look.values()) / 1e9
        time.sleep(max(0, home.settings.limits.inbox_quiet_seconds - max(0, newest_age)))
    return {
        name: seen
        for name, seen in first_look.items()
        if signature(home.inbox / name) == seen and not _is_open_for_writing(home.inbox / name, home)
    }


def _is_temporary(name: str) -> bool:
    return name.lower().endswith(_UNFINISHED_ENDINGS) or any(part.startswith(".") for part in name.split("/"))


def _is_open_for_writing(path: Path, home: Home) -> bool:
    """Catches a stalled copy, where the system can tell."""
    if not _lease_is_denied(path):
        return False
    # A network file system may deny every lease. A closed file in the same place shows whether this one does.
    probe = home.inbox / f".~lock.{uuid.uuid4().hex}"
    try:
        probe.touch()
        return not _lease_is_denied(probe)
    finally:
        probe.unlink(missing_ok=True)


def _lease_is_denied(path: Path) -> bool:
    """Linux denies a read lease on a file that some process has open for writing."""
    if sys.platform != "linux" or not path.is_file():
        return False
    import fcntl

    try:
        with path.open("rb") as file:
            # A writer that opens the file during the lease sends a signal: choose one that is ignored.
            fcntl.fcntl(file, fcntl.F_SETSIG, signal.SIGURG)
            fcntl.fcntl(file, fcntl.F_SETLEASE, fcntl.F_RDLCK)
    except OSError as error:
        return isinstance(error, BlockingIOError)
    return False
