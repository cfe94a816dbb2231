"""The originals of everything loaded, named by checksum and compressed with Zstandard."""

import hashlib
import os
import uuid
from collections.abc import Iterable

import pyarrow as pa

from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.lake.durable import flush
from bolletta.ledger.catalog import Source

_QUICKEST_LEVEL = 1


def store(home: Home, sha256: str, content: bytes) -> str:
    """Write one original and return its path in the home. `flush_folders` makes its name durable."""
    path = home.archive / sha256[:2] / f"{sha256}.zst"
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f"{uuid.uuid4().hex}.partial")
    try:
        with partial.open("wb") as file:
            file.write(pa.Codec("zstd", _QUICKEST_LEVEL).compress(content))
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
    return path.relative_to(home.root).as_posix()


def flush_folders(home: Home, archive_paths: Iterable[str]) -> None:
    folders = {(home.root / path).parent for path in archive_paths}
    for folder in folders:
        flush(folder, folder)
    if folders:
        flush(home.archive, home.root)


def original_bytes(home: Home, source: Source) -> bytes:
    """The bytes that were loaded. Raises `BollettaError` if they are missing or no longer match their checksum."""
    if source.archive_path is None:
        raise BollettaError(f"{source.name} has no archived original")
    path = home.root / source.archive_path
    try:
        with pa.input_stream(path, compression="zstd") as stream:
            content: bytes = stream.read()
    except FileNotFoundError:
        raise BollettaError(f"{path}, the original of {source.name}, is missing") from None
    except OSError as error:
        raise BollettaError(f"{path}, the original of {source.name}, cannot be read: {error}") from None
    if hashlib.sha256(content).hexdigest() != source.sha256:
        raise BollettaError(f"{path}, the original of {source.name}, does not match its checksum")
    return content
