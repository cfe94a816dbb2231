"""Listing what was loaded, and finding the sources that an operator means."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path, PurePosixPath

from sqlalchemy import Connection, select

from bolletta.billing.reissues import carried_out
from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.ingest.document import Refused
from bolletta.ingest.steps.listing import InputFile, find_files
from bolletta.ingest.steps.unpacking import entries_of
from bolletta.lake.datasets import DATASETS
from bolletta.lake.session import Session
from bolletta.ledger import Ledger, catalog
from bolletta.ledger.catalog import SOURCES_PER_ARRIVAL
from bolletta.ledger.runs import issued_runs
from bolletta.ledger.schema import sources, undos
from bolletta.ledger.undoing import undos_of

_MOST_NAMED = 5


@dataclass(frozen=True)
class ListedSource:
    source_id: int
    loaded_at: datetime
    kind: str
    row_count: int
    name: str
    pod: str  # the point, or the date, that only the file's name or `--pod` gave
    sha256: str
    is_withdrawn: bool
    by: str | None  # who withdrew it; or, of an undo that stands, who did it
    why: str | None
    progress: str | None = None  # of a reissue or a resend, in `list_sources`

    @property
    def status(self) -> str:
        return "withdrawn" if self.is_withdrawn else self.progress or "counts"

    @property
    def arrival(self) -> int:
        """The members of a zip share it."""
        return self.source_id // SOURCES_PER_ARRIVAL

    def __str__(self) -> str:
        return f"{self.source_id} ({self.name}{f', for {self.pod}' if self.pod else ''})"


@dataclass
class Chosen:
    sources: list[ListedSource] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def list_sources(home: Home, search: str = "", *, pod: str | None = None) -> list[ListedSource]:
    """Oldest first. Each word of `search` must be in the id, time, kind, name or reason, or begin the checksum."""
    with Ledger(home).read() as connection:
        progress = _progress(home, connection)
        found = [replace(each, progress=progress.get(each.source_id)) for each in all_sources(connection)]
        parts = catalog.parts_at(connection, catalog.watermark(connection)) if pod else []
    for word in search.lower().split():
        found = [source for source in found if word in _searchable(source) or _begins_checksum(word, source)]
    if not pod:
        return found
    with Session(home) as session:
        with_rows: set[int] = set()
        for dataset in (dataset for dataset in DATASETS.values() if dataset.by_point):
            session.bind(dataset, parts, name="searched")
            with_rows.update(session.column("select distinct source_id from searched where pod = ?", [pod]))
    return [source for source in found if source.source_id in with_rows]


def _progress(home: Home, connection: Connection) -> dict[int, str]:
    """A request lapses when its invoice's run is taken back."""
    issued, reissues = {run.run_id for run in issued_runs(connection)}, undos_of(connection, "reissue")
    return (
        {undo.source_id: "pending" for undo in reissues}
        | {undo.source_id: "done" for undo in carried_out(home, connection, reissues)}
        | {undo.source_id: "lapsed" for undo in undos_of(connection, "reissue", "resend") if undo.run_id not in issued}
    )


def all_sources(connection: Connection) -> list[ListedSource]:
    of_undos = select(sources.c.commit_seq, undos.c.done_by, undos.c.why).join_from(sources, undos)
    reasons = {commit_seq: (by, why) for commit_seq, by, why in connection.execute(of_undos)}
    return [
        ListedSource(
            *(row.source_id, row.loaded_at.replace(microsecond=0), row.kind, row.row_count, row.name, row.pod),
            *(row.sha256, bool(row.withdrawn_seq), *reasons.get(row.withdrawn_seq or row.commit_seq, (None, None))),
        )
        for row in connection.execute(select(sources).order_by(sources.c.source_id))
    ]


def choose_sources(home: Home, named: Iterable[Path | str | int]) -> Chosen:
    """Each is a source's id, a file, a zip or a folder, or the name of a file that is gone. Some may be withdrawn."""
    with Ledger(home).read() as connection:
        known, chosen = all_sources(connection), Chosen()
    by_id = {str(source.source_id): source for source in known}
    by_checksum = defaultdict(list)
    for source in known:
        by_checksum[source.sha256].append(source)
    for name in map(str, named):
        if name in by_id:
            chosen.sources.append(by_id[name])
        elif not name or not Path(name).exists():
            chosen.sources += _of_name(known, name)
        else:
            count = len(chosen.sources)
            for file in find_files([name], leave_out=home.root):
                _add_file(home, file, by_checksum, chosen)
            if len(chosen.sources) == count:
                raise BollettaError("; ".join(chosen.notes[-_MOST_NAMED:]) or f"{name} holds no file")
    chosen.sources = list(dict.fromkeys(chosen.sources))
    return chosen


def _searchable(source: ListedSource) -> str:
    fields = (
        source.source_id,
        source.loaded_at,
        source.kind,
        source.name,
        source.pod,
        source.status,
        source.by,
        source.why,
    )
    return " ".join(str(value) for value in fields if value).lower()


def _begins_checksum(word: str, source: ListedSource) -> bool:
    """A short word would match by chance."""
    return len(word) >= 8 and source.sha256.startswith(word)


def _of_name(known: Sequence[ListedSource], name: str) -> list[ListedSource]:
    named = [source for source in known if name and f"/{name}/" in f"/{source.name}/"]
    if not named:
        raise BollettaError(f"{name} is neither a source's id nor a file: `bolletta sources` lists what was loaded")
    if len({source.arrival for source in named}) > 1:
        raise BollettaError(f"several loads are named {name}. Give the id: {_some(named)}")
    return named


def _add_file(home: Home, file: InputFile, by_checksum: dict[str, list[ListedSource]], chosen: Chosen) -> None:
    checksums, is_zip = set(), False
    for entry in entries_of(file, home.settings.limits):
        is_zip = len(entry.names) > 1
        with suppress(Refused):
            checksums.add(hashlib.sha256(entry.read()).hexdigest())
    same_bytes = sorted((each for sha256 in checksums for each in by_checksum[sha256]), key=lambda each: each.source_id)
    if not same_bytes:
        chosen.notes.append(
            f"{file.name} was never loaded as it is now. If it has been edited since, "
            f"`bolletta sources {Path(file.name).name}` gives the id of what was"
        )
    elif is_zip:
        own = _brought_by_zip(Path(file.name).name, same_bytes)
        chosen.sources += own
        if others := [each for each in same_bytes if each not in own and not each.is_withdrawn]:
            chosen.notes.append(f"{file.name} also holds what came in other files, which stays: {_some(others)}")
    elif len(counting := [source for source in same_bytes if not source.is_withdrawn]) > 1:
        raise BollettaError(f"{file.name} was loaded more than once. Give the id: {_some(counting)}")
    else:
        chosen.sources += counting or same_bytes[-1:]


def _brought_by_zip(zip_name: str, same_bytes: Sequence[ListedSource]) -> set[ListedSource]:
    """A member that had come before was skipped, so a zip that has been renamed is the last to have brought any."""
    members = [source for source in same_bytes if ".zip/" in source.name.lower()]
    namesakes = [source for source in same_bytes if zip_name in PurePosixPath(source.name).parts[:-1]]
    last = (namesakes or members or same_bytes)[-1].arrival
    return {source for source in namesakes or members if source.arrival == last}


def _some(found: Sequence[ListedSource]) -> str:
    more = f" and {len(found) - _MOST_NAMED:,} more" if len(found) > _MOST_NAMED else ""
    return ", ".join(map(str, found[:_MOST_NAMED])) + more
