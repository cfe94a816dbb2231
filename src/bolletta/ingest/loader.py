"""Loading files into the lake. Whatever stops a load, repeating it finishes it."""

import hashlib
from collections import deque
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.ingest import archive
from bolletta.ingest.document import Parsed
from bolletta.ingest.report import LoadReport, Refusal, printable
from bolletta.ingest.steps.arrival import Arrival
from bolletta.ingest.steps.crosschecks import MeteredPoints, refuse_rival_prices
from bolletta.ingest.steps.debtors import Debtors
from bolletta.ingest.steps.listing import InputFile, find_files
from bolletta.ingest.steps.parsing import read_files
from bolletta.ingest.steps.rate_doubts import RateFiles
from bolletta.ingest.steps.repeats import settle_repeats
from bolletta.ingest.steps.storing import commit_batch, commit_contracts
from bolletta.ingest.steps.unpacking import MB
from bolletta.ingest.tables.pods import parse_pod
from bolletta.lake.datasets import CONTRACTS
from bolletta.ledger import Ledger, catalog

__all__ = ["LoadReport", "Progress", "Refusal", "load_files", "load_parsed", "load_paths"]

Progress = Callable[[int, int], None]

BATCH_DOCUMENTS = 2000
# One batch fills while another is sorted and written, which holds it twice.
_BATCHES_IN_MEMORY = 8
_READERS_PER_WRITER = 4


def load_paths(
    home: Home,
    paths: Iterable[Path | str],
    *,
    pod: str | None = None,
    progress: Progress | None = None,
    into: Home | None = None,
) -> LoadReport:
    """Load files, folders and zips. `pod` is for exports that name no point; `progress` counts files on disk.

    `into` is a twin of the home, for a dry run.
    """
    point = None if pod is None else parse_pod(pod)
    files = find_files(paths, leave_out=home.root)
    if not files:
        return LoadReport(warnings=["there are no files to load"])
    return load_files(into or home, files, pod=point, progress=progress, on_purpose=True)


def load_files(
    home: Home,
    files: Sequence[InputFile],
    *,
    pod: str | None = None,
    progress: Progress | None = None,
    on_purpose: bool = False,
) -> LoadReport:
    """Load these files, which arrive in this order. A file that was withdrawn loads again only `on_purpose`."""
    ledger = Ledger(home)
    numbers = catalog.reserve_arrivals(ledger, len(files))
    tell = progress or (lambda done, total: None)

    def counted() -> Generator[Arrival, None, None]:
        with closing(read_files(ledger, files, numbers, pod, on_purpose=on_purpose)) as arrivals:
            for arrival in refuse_rival_prices(arrivals):
                tell(arrival.file_number - numbers.start, len(files))
                yield arrival

    try:
        with closing(counted()) as arrivals:
            report = _commit_all(ledger, arrivals)
    except OSError as error:
        raise _unwritable(home, error) from error
    tell(len(files), len(files))
    return report


def load_parsed(home: Home, name: str, content: bytes, parsed: Parsed) -> LoadReport:
    """Load what the caller has parsed already. `content` is archived, and the same bytes load only once."""
    ledger = Ledger(home)
    source_id = catalog.reserve_arrivals(ledger, 1)[0] * catalog.SOURCES_PER_ARRIVAL
    arrival = Arrival((printable(name),), source_id, name, parsed=settle_repeats(parsed))
    arrival.sha256 = hashlib.sha256(content).hexdigest()
    try:
        arrival.archive_path = archive.store(home, arrival.sha256, content)
        return _commit_all(ledger, [arrival])
    except OSError as error:
        raise _unwritable(home, error) from error


def _unwritable(home: Home, error: OSError) -> BollettaError:
    return BollettaError(
        f"the load into {home.root} stopped: {error.strerror or error}. "
        "No file is half loaded; repeat the command to load the rest."
    )


def _commit_all(ledger: Ledger, arrivals: Iterable[Arrival]) -> LoadReport:
    settings = ledger.home.settings
    writers = max(1, settings.threads // _READERS_PER_WRITER)
    most_bytes = settings.memory_mb * MB // (_BATCHES_IN_MEMORY + 2 * (writers - 1))
    report, metered, rate_files, debtors = LoadReport(), MeteredPoints(), RateFiles(), Debtors()
    writing: deque[Future[LoadReport]] = deque()
    batch: list[Arrival] = []
    size = 0
    with ThreadPoolExecutor(writers, "bolletta-write") as pool:
        for arrival in arrivals:
            tables = arrival.parsed.tables if arrival.parsed else {}
            if CONTRACTS.name in tables:
                report.add(commit_contracts(ledger, arrival))
                continue
            metered.add(arrival)
            debtors.add(arrival)
            rate_files.add(arrival)
            batch.append(arrival)
            size += sum(rows.get_total_buffer_size() for rows in tables.values())
            if size >= most_bytes or len(batch) >= BATCH_DOCUMENTS:
                if len(writing) == writers:
                    report.add(writing.popleft().result())
                writing.append(pool.submit(commit_batch, ledger, batch))
                batch, size = [], 0
        for write in writing:
            report.add(write.result())
    if batch:
        report.add(commit_batch(ledger, batch))
    report.warnings += metered.warnings(ledger) + rate_files.warnings(ledger) + debtors.warnings(ledger)
    return report
