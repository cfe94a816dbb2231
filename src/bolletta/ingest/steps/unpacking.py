"""Turning a file into its documents: itself, or the members of a zip and of the zips inside it.

Nothing is extracted to disk, and a member's name is only ever shown.
"""

import io
import stat
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO

from bolletta.ingest.document import Refused
from bolletta.ingest.report import printable
from bolletta.ingest.steps.listing import InputFile, arrival_order, is_litter
from bolletta.ledger.catalog import SOURCES_PER_ARRIVAL
from bolletta.settings.limits import Limits

MB = 1 << 20
_ZIP_STARTS = (b"PK\x03\x04", b"PK\x05\x06")
_OFFICE_MEMBERS = frozenset({"[Content_Types].xml", "xl/workbook.xml", "mimetype"})
# What Python's zipfile raises for a damaged archive.
_ZIP_FAULTS = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    ValueError,
    NotImplementedError,
    OverflowError,
    struct.error,
)
_DIRECTORY_BYTES_PER_MEMBER = 512


@dataclass(frozen=True)
class Entry:
    """A document that has not been read yet. `read` raises `Refused` if it cannot be."""

    names: tuple[str, ...]  # the file, then each member down to this one
    size: int
    read: Callable[[], bytes]


@dataclass
class _Allowance:
    """What one file may still unpack to, over all the zips inside it."""

    limits: Limits
    members: int = 0
    size: int = 0

    def take(self, members: int, size: int) -> None:
        self.members += members
        self.size += size
        most_members = min(self.limits.zip_members, SOURCES_PER_ARRIVAL)
        if self.members > most_members:
            raise _OverLimit("", f"the zip holds more than {most_members} files (limits.zip_members)")
        if self.size > self.limits.unpacked_mb * MB:
            raise _OverLimit("", f"the zip unpacks to more than {self.limits.unpacked_mb} MB (limits.unpacked_mb)")


class _OverLimit(Refused):
    """Refuses the outermost zip, however deep it is found."""


def entries_of(file: InputFile, limits: Limits) -> Iterator[Entry]:
    """At least one entry. A file refused as a whole gives one, which says why when it is read."""
    names, path = (printable(file.name),), Path(file.path)
    try:
        size = _plain_file_size(path)
        _check_size(size, limits)
        with path.open("rb") as stream:
            is_zip = stream.read(4) in _ZIP_STARTS
        itself = Entry(names, size, partial(_read_file, path, limits))
        if not is_zip:
            yield itself
            return
        # A first pass tries the limits, so that a zip past one loads nothing.
        for _ in _members(itself, path, _Allowance(limits)):
            pass
        yield from _members(itself, path, _Allowance(limits))
    except OSError as error:
        yield _refused(names, Refused("", f"the file cannot be read: {error.strerror}"))
    except Refused as refusal:
        yield _refused(names, refusal)


def _plain_file_size(path: Path) -> int:
    status = path.stat()
    if stat.S_ISDIR(status.st_mode):
        raise Refused("", "this is a link to a folder, or a folder that cannot be listed")
    if not stat.S_ISREG(status.st_mode):
        raise Refused("", "this is not a plain file")
    return status.st_size


def _check_size(size: int, limits: Limits) -> None:
    if size > limits.file_mb * MB:
        raise Refused("", f"the file is larger than {limits.file_mb} MB (limits.file_mb)")


def _read_file(path: Path, limits: Limits) -> bytes:
    try:
        _check_size(path.stat().st_size, limits)
        return path.read_bytes()
    except OSError as error:
        raise Refused("", f"the file cannot be read: {error.strerror}") from None


def _refused(names: tuple[str, ...], refusal: Refused) -> Entry:
    place, cause = refusal.place, refusal.cause

    def read() -> bytes:
        raise Refused(place, cause)

    return Entry(names, 0, read)


def _members(container: Entry, source: Path | io.BytesIO, allowance: _Allowance) -> Iterator[Entry]:
    # The archive closes when the last entry that reads from it is dropped.
    archive = _open_zip(source, allowance.limits)
    if not _OFFICE_MEMBERS.isdisjoint(archive.namelist()):
        allowance.take(0, sum(member.file_size for member in archive.infolist()))
        yield container
        return
    if len(container.names) > allowance.limits.zip_depth:
        raise _OverLimit("", f"zips are nested more than {allowance.limits.zip_depth} deep (limits.zip_depth)")
    allowance.take(len(archive.infolist()), sum(member.file_size for member in archive.infolist()))
    members = [
        each for each in archive.infolist() if not each.filename.endswith(("/", "\\")) and not is_litter(each.filename)
    ]
    if not members:
        raise Refused("", "the zip holds no files")
    for member in sorted(members, key=lambda each: arrival_order(each.filename)):
        names = (*container.names, printable(member.filename[-500:]))
        entry = Entry(names, member.file_size, partial(_read_member, archive, member, member.file_size + 1))
        try:
            _check_size(member.file_size, allowance.limits)
            if _read_member(archive, member, 4) in _ZIP_STARTS:
                yield from _members(entry, io.BytesIO(entry.read()), allowance)
            else:
                yield entry
        except _OverLimit:
            raise
        except Refused as refusal:
            yield _refused(names, refusal)


def _open_zip(source: Path | io.BytesIO, limits: Limits) -> zipfile.ZipFile:
    try:
        if isinstance(source, Path):
            with source.open("rb") as stream:
                _check_directory(stream, limits)
        else:
            _check_directory(source, limits)
        return zipfile.ZipFile(source)
    except _ZIP_FAULTS:
        raise Refused("", "the zip or workbook is damaged, cut short or still being copied") from None


def _check_directory(stream: IO[bytes], limits: Limits) -> None:
    """Judge the list of members by the zip's end record, since opening the zip reads all of it into memory."""
    stream.seek(max(0, stream.seek(0, io.SEEK_END) - 70_000))
    tail = stream.read()
    end = tail.rindex(b"PK\x05\x06")
    if end >= 76 and tail.startswith(b"PK\x06\x06", end - 76):
        count, size = struct.unpack_from("<QQ", tail, end - 76 + 32)
    else:
        count, size = struct.unpack_from("<HI", tail, end + 10)
    _Allowance(limits).take(max(count, (size - MB) // _DIRECTORY_BYTES_PER_MEMBER), 0)


def _read_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo, most_bytes: int) -> bytes:
    if member.flag_bits & 1:
        raise Refused("", "the file is protected by a password: unpack the zip and load its files")
    # Only these two are unpacked a bounded amount at a time.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise Refused("", "the zip uses a compression other than Deflate: unpack it and load its files")
    try:
        with archive.open(member) as stream:
            return stream.read(most_bytes)
    except _ZIP_FAULTS as error:
        raise Refused("", f"the file is damaged inside its zip: {error}") from None
