"""Parsing documents on every core, with the results in order of arrival.

Threads do the work: checksums, compression and the bulk conversions all run outside Python's lock, and unlike
processes they start at once, share memory and are allowed inside a Celery worker.
"""

import hashlib
import logging
import os
from collections import deque
from collections.abc import Generator, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from bolletta import civil_time
from bolletta.home import Home
from bolletta.ingest import archive
from bolletta.ingest.document import Document, Refused
from bolletta.ingest.recognition import read_document
from bolletta.ingest.steps import earlier_loads
from bolletta.ingest.steps.arrival import Arrival
from bolletta.ingest.steps.listing import InputFile
from bolletta.ingest.steps.repeats import settle_repeats
from bolletta.ingest.steps.unpacking import MB, Entry, entries_of
from bolletta.ingest.tables.pods import pod_in_name
from bolletta.ledger import Ledger
from bolletta.ledger.catalog import SOURCES_PER_ARRIVAL

log = logging.getLogger(__name__)

# Small documents travel together, and share one look at the ledger.
_TASK_BYTES, _TASK_DOCUMENTS = 4 * MB, 100
# More would mostly wait for Python's lock, with their zips open.
_MOST_READERS = 16


def read_files(
    ledger: Ledger, files: Sequence[InputFile], numbers: range, pod: str | None, *, on_purpose: bool
) -> Generator[Arrival, None, None]:
    home = ledger.home
    most_bytes = home.settings.memory_mb * MB // 8
    waiting: deque[tuple[Future[list[Arrival]], int]] = deque()
    readers = min(home.settings.threads, _MOST_READERS)
    pool = ThreadPoolExecutor(readers, "bolletta-read")
    try:
        for task in _tasks(_documents(home, files, numbers, pod)):
            size = sum(entry.size for entry, _ in task)
            while waiting and (len(waiting) > 2 * readers or size + sum(each for _, each in waiting) > most_bytes):
                yield from waiting.popleft()[0].result()
            waiting.append((pool.submit(_read_task, ledger, task, on_purpose=on_purpose), size))
        while waiting:
            yield from waiting.popleft()[0].result()
    finally:
        pool.shutdown(cancel_futures=True)


def _documents(
    home: Home, files: Sequence[InputFile], numbers: range, pod: str | None
) -> Iterator[tuple[Entry, Arrival]]:
    # One time for the whole load, so that its files rank by arrival alone.
    now = civil_time.now()
    for file, number in zip(files, numbers, strict=True):
        whole_path = os.path.normpath(Path(file.path).absolute())
        for position, entry in enumerate(entries_of(file, home.settings.limits)):
            whole_name = "/".join((whole_path, *entry.names[1:]))
            source_id = number * SOURCES_PER_ARRIVAL + position
            yield entry, Arrival(entry.names, source_id, file.name, pod or pod_in_name(whole_name), now, whole_name)


def _tasks(documents: Iterable[tuple[Entry, Arrival]]) -> Iterator[list[tuple[Entry, Arrival]]]:
    task, size = [], 0
    for entry, arrival in documents:
        task.append((entry, arrival))
        size += entry.size
        # Each zip on disk holds a file descriptor until its members are read.
        if size >= _TASK_BYTES or len(task) >= (_TASK_DOCUMENTS if len(entry.names) == 1 else _TASK_DOCUMENTS // 10):
            yield task
            task, size = [], 0
    if task:
        yield task


def _read_task(ledger: Ledger, task: list[tuple[Entry, Arrival]], *, on_purpose: bool) -> list[Arrival]:
    readable = []
    for entry, arrival in task:
        try:
            content = entry.read()
        except Refused as refusal:
            arrival.refuse(refusal)
        else:
            arrival.sha256 = hashlib.sha256(content).hexdigest()
            readable.append((arrival, content))
    checksums = [arrival.sha256 for arrival, _ in readable]
    with ledger.read() as connection:
        loaded = earlier_loads.loaded(connection, checksums)
        withdrawn = {} if on_purpose else earlier_loads.withdrawn(connection, checksums)
    for arrival, content in readable:
        identities = [(arrival.sha256, key) for key in ("", arrival.pod or "", arrival.date_in_name)]
        if not loaded.isdisjoint(identities):
            continue
        if undo := next(filter(None, map(withdrawn.get, identities)), None):
            way_back = "To load it again on purpose, name it to `bolletta ingest`"
            arrival.refuse(Refused("", f"this file was withdrawn {undo}. {way_back}"))
        else:
            _parse(ledger.home, arrival, content)
    return [arrival for _, arrival in task]


def _parse(home: Home, arrival: Arrival, content: bytes) -> None:
    try:
        document = Document(arrival.name, content, arrival.pod, home.settings.limits, arrival.whole_name)
        arrival.parsed = settle_repeats(read_document(document))
    except Refused as refusal:
        arrival.refuse(refusal)
    except MemoryError:
        arrival.refuse(Refused("", "there is not enough memory to read the file"))
    except Exception as error:
        # A reader's own fault must not keep the other files out, day after day.
        log.debug("reading %s failed", arrival.name, exc_info=True)
        arrival.refuse(Refused("", f"a fault in bolletta stopped the reading ({type(error).__name__}: {error})"))
    else:
        if arrival.parsed.used_pod and (named := pod_in_name(arrival.name)) not in (None, arrival.pod):
            arrival.parsed.warnings.append(f"loaded for {arrival.pod}, as --pod says, although its name says {named}")
        arrival.archive_path = archive.store(home, arrival.sha256, content)
