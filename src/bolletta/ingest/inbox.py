"""The home's `inbox/`: loading the files that have finished arriving, and moving them out of it."""

import itertools
import json
import shutil
import time
import uuid
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path, PurePosixPath

from bolletta import civil_time
from bolletta.errors import UsageError
from bolletta.home import Home
from bolletta.ingest.formats.sii.names import stamp_in_name
from bolletta.ingest.loader import Progress, load_files
from bolletta.ingest.report import LoadReport, Refusal, printable
from bolletta.ingest.steps.finished_copies import settled, signature
from bolletta.ingest.steps.listing import REASON_SUFFIX, InputFile, walk
from bolletta.ingest.steps.unpacking import MB

MOST_BATCHES = 32
# Smaller batches would only make more, and smaller, Parquet files.
SMALLEST_BATCH_BYTES = 512 * MB
LONGEST_LIST = 50
# No path relative to the inbox starts like this.
_MANIFEST_MARK = "/manifest/"
_MANIFEST_LIFE_SECONDS = 30 * 86_400
_ZIP_RATIO = 5


def loaded_folder(home: Home) -> Path:
    return home.root / "loaded"


def refused_folder(home: Home) -> Path:
    return home.root / "refused"


def set_aside_folder(home: Home) -> Path:
    """Apart from the loaded files, since the archive does not hold these."""
    return home.root / "set-aside"


def ready_batches(home: Home) -> list[list[str]]:
    """The files that are ready, in groups that may load at the same time, each fit for `load_inbox`.

    A group lists paths relative to the inbox; a long one is a single reference to a list kept in the home.
    SII flows rank by the stamp in their names. All other files rank by arrival, and share the first group.
    """
    ready = settled(home, _listing(home))
    in_order = [name for name in ready if not stamp_in_name(name)]
    weights = {
        name: (seen.size + 1) * (_ZIP_RATIO if name.lower().endswith(".zip") else 1)
        for name, seen in ready.items()
        if stamp_in_name(name)
    }
    total = sum(weights.values())
    count = max(1, min(MOST_BATCHES - 1, total // SMALLEST_BATCH_BYTES))
    flows: list[list[str]] = [[] for _ in range(count)]
    before = 0
    for name, weight in weights.items():
        flows[before * count // total].append(name)
        before += weight
    _drop_old_manifests(home)
    return [
        group if len(group) <= LONGEST_LIST else [_write_manifest(home, group)] for group in (in_order, *flows) if group
    ]


def load_inbox(
    home: Home, batch: Sequence[str] | None = None, *, progress: Progress | None = None, into: Home | None = None
) -> LoadReport:
    """Load one group of `ready_batches`, or all that is ready. A file that has left the inbox is passed over.

    `into` is a twin of the home, for a dry run, which moves no file.
    """
    names = _listing(home) if batch is None else _expand(home, batch)
    ready = settled(home, names)
    report = LoadReport()
    if ready:
        report = load_files(
            into or home, [InputFile(str(home.inbox / name), name) for name in ready], progress=progress
        )
    # Another loader may have taken a file away while this one was reading it.
    report.refusals = [each for each in report.refusals if each.sha256 or signature(home.inbox / each.origin)]
    refusals = defaultdict(list)
    for refusal in (*report.refusals, *report.set_aside):
        refusals[refusal.origin].append(refusal)
    for name in names:
        try:
            if name in ready and signature(home.inbox / name) == ready[name]:
                if not into:
                    _move_out(home, name, refusals[name])
            elif signature(home.inbox / name):
                report.warnings.append(f"{printable(name)} is still being copied, and stays in the inbox")
        except OSError as error:
            report.warnings.append(f"{printable(name)} cannot be moved out of the inbox: {error.strerror}")
    for folder in sorted({parent for name in ready if not into for parent in Path(name).parents[:-1]}, reverse=True):
        with suppress(OSError):
            (home.inbox / folder).rmdir()
    return report


def _listing(home: Home) -> list[str]:
    files = walk(home.inbox, set(), follow_links=False)
    return [path.relative_to(home.inbox).as_posix() for path in files if path != home.inbox]


def _manifests(home: Home) -> Path:
    return home.scratch / "inbox-batches"


def _write_manifest(home: Home, names: list[str]) -> str:
    path = _manifests(home) / f"{uuid.uuid4().hex}.json"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(names))
    return _MANIFEST_MARK + path.name


def _drop_old_manifests(home: Home) -> None:
    for path in _manifests(home).glob("*.json"):
        with suppress(FileNotFoundError):
            if time.time() - path.stat().st_mtime > _MANIFEST_LIFE_SECONDS:
                path.unlink()


def _expand(home: Home, batch: Sequence[str]) -> list[str]:
    names = []
    for item in batch:
        if not item.startswith(_MANIFEST_MARK):
            names.append(item)
            continue
        # Without its list a batch loads nothing, and its files wait for the next run.
        with suppress(FileNotFoundError):
            names += json.loads((_manifests(home) / PurePosixPath(item).name).read_text())
    for path in map(PurePosixPath, names):
        if path.is_absolute() or ".." in path.parts or not path.parts:
            raise UsageError(f"{path} is not a file of the inbox")
    return names


def _move_out(home: Home, name: str, refusals: Sequence[Refusal]) -> None:
    source = home.inbox / name
    is_refused = any(each.scope != "set_aside" for each in refusals)
    sound_folder = set_aside_folder(home) if refusals else loaded_folder(home) / str(civil_time.today())
    folder = refused_folder(home) if is_refused else sound_folder
    # The name carries a flow's stamp, so a second file of that name gets a numbered folder instead.
    places = itertools.chain([folder], (folder / f"again-{number}" for number in itertools.count(2)))
    target = next(place / name for place in places if _is_free(place / name))
    target.parent.mkdir(parents=True, exist_ok=True)
    if refusals:
        # The reason comes first: after a kill the file is still in the inbox, or has its reason.
        _reason_path(target).write_text("".join(f"{refusal}\n" for refusal in refusals), "utf-8")
    with suppress(FileNotFoundError):
        shutil.move(source, target)
    _reason_path(source).unlink(missing_ok=True)
    if not is_refused and not signature(earlier := refused_folder(home) / name):
        with suppress(NotADirectoryError):
            _reason_path(earlier).unlink(missing_ok=True)


def _is_free(path: Path) -> bool:
    return signature(path) is None and not any(parent.is_file() for parent in path.parents)


def _reason_path(path: Path) -> Path:
    # File systems allow 255 bytes.
    stem = path.name.encode(errors="surrogateescape")[: 255 - len(REASON_SUFFIX)].decode(errors="ignore")
    return path.with_name(stem + REASON_SUFFIX)
