"""Making a file survive a power cut before the ledger names it."""

import hashlib
import os
from pathlib import Path


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def flush(path: Path, root: Path) -> None:
    """Flush the file, and each folder from it up to `root`, since any of them may be new."""
    for target in (path, *(folder for folder in path.parents if folder.is_relative_to(root))):
        descriptor = os.open(target, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def seal(path: Path, root: Path) -> str:
    """Flush a finished file and return its checksum."""
    flush(path, root)
    return checksum(path)
