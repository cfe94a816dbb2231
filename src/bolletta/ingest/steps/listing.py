"""Listing the files under the paths that an operator names, in the order in which they count as arriving."""

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from bolletta.errors import UsageError

REASON_SUFFIX = ".reason.txt"
_LITTER = frozenset({".ds_store", "__macosx", "thumbs.db", "desktop.ini", ".gitkeep"})
_LITTER_STARTS = ("~$", "._", ".~lock.")


@dataclass(frozen=True, slots=True)
class InputFile:
    path: str
    name: str  # as shown to the operator


def is_litter(name: str) -> bool:
    """What an operating system or an office program leaves about, and the notes beside refused files."""
    parts = re.split(r"[/\\]", name.lower())
    return parts[-1].endswith(REASON_SUFFIX) or any(
        part in _LITTER or part.startswith(_LITTER_STARTS) for part in parts
    )


def arrival_order(name: str) -> tuple[list[str | int], str]:
    """A sort key: by name in any letter case, with numbers by value, so that `2.csv` comes before `10.csv`.

    The extension does not count, so that `may.csv` comes before its copies `may (1).csv` and `may corrected.csv`.
    """
    pieces = re.split(r"([0-9]{1,30})", re.sub(r"\.[a-z]{3,4}$", "", name.lower()))
    return [int(piece) if index % 2 else piece for index, piece in enumerate(pieces)], name


def find_files(paths: Iterable[Path | str], *, leave_out: Path) -> list[InputFile]:
    """The paths in the order given, each folder replaced by its files. A walk does not enter `leave_out`."""
    files = []
    for path in map(Path, paths):
        if not path.exists():
            raise UsageError(f"{path} does not exist")
        if path.is_dir():
            files += [InputFile(name, name) for name in map(str, walk(path, {leave_out}, follow_links=True))]
        elif not is_litter(path.name):
            files.append(InputFile(str(path), str(path)))
    return files


def walk(folder: Path, visited: set[Path], *, follow_links: bool) -> Iterator[Path]:
    """A folder that cannot be listed is yielded like a file, so that reading it gives a refusal."""
    visited.add(folder.resolve())
    try:
        with os.scandir(folder) as listing:
            entries = [(entry.name, entry.is_dir(follow_symlinks=follow_links)) for entry in listing]
    except OSError:
        yield folder
        return
    for name, is_folder in sorted(entries, key=lambda entry: arrival_order(entry[0])):
        if is_litter(name):
            continue
        if not is_folder:
            yield folder / name
        elif (folder / name).resolve() not in visited:
            yield from walk(folder / name, visited, follow_links=follow_links)
