"""Checking the home's files against the ledger, and the ledger against itself. Nothing is changed."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial

import pyarrow.parquet as pq
from sqlalchemy import Connection, func, select

from bolletta.billing.manifest import Manifest
from bolletta.billing.results import bind_files
from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.ledger import Ledger, catalog, schema
from bolletta.ledger.catalog import Part
from bolletta.ledger.numbering import next_number, repeated_number
from bolletta.ledger.runs import Run, RunFile, files_of, forgotten_runs_fault, issued_runs, standing_runs
from bolletta.maintenance.backups import without_migrating
from bolletta.maintenance.listing import Progress, damage, faults_by_path, listed_paths, needed_files, unlisted_files
from bolletta.settings.numbering import DEFAULT_PATTERN

_RESULTS_OF_EVERY_FORMAT = ("lines", "invoices", "states", "held", "usage", "readings", "estimates", "warnings")


@dataclass(frozen=True)
class Verdict:
    file_count: int
    run_count: int  # issued
    invoice_count: int  # issued
    faults: list[str]
    unlisted: list[str]  # no fault: they count for nothing


def verify(home: Home, progress: Progress | None = None) -> Verdict:
    """Safe while the home is in use. One of an older format, such as a backup, keeps it."""
    with without_migrating(home) as readable:
        return _verify(readable, progress)


def _verify(home: Home, progress: Progress | None) -> Verdict:
    ledger = Ledger(home)
    with ledger.read() as connection:
        needed, listed = needed_files(connection), listed_paths(connection)
        parts = catalog.parts_at(connection, catalog.watermark(connection))
        issued, standing = issued_runs(connection), standing_runs(connection)
        files = {run.run_id: files_of(connection, [run.run_id]) for run in standing}
        faults = [*numbering_faults(issued), *_settings_faults(home, issued), *_lake_total_faults(connection, parts)]
    damaged = faults_by_path(needed, partial(damage, home.root), home.settings.threads, progress)
    damaged |= _miscounted(home, [part for part in parts if part.path not in damaged])
    of_runs = {
        run.run_id: _run_faults(home, run, files[run.run_id], listed)
        for run in standing
        if not any(file.path in damaged for file in files[run.run_id])
    }
    with ledger.write() as connection:
        forgotten = forgotten_runs_fault(home, connection)
    with ledger.read() as connection:
        # Meanwhile a draft may have been replaced and cleaned up.
        still_needed = {file.path for file in needed_files(connection)} if damaged else set()
        faults += [fault for run in standing_runs(connection) for fault in of_runs.get(run.run_id, ())]
        listed = listed_paths(connection)
    return Verdict(
        file_count=len(needed),
        run_count=len(issued),
        invoice_count=sum(run.invoice_count or 0 for run in issued),
        faults=[
            *(fault for path, fault in damaged.items() if path in still_needed),
            *faults,
            *filter(None, [forgotten]),
        ],
        unlisted=[path.relative_to(home.root).as_posix() for path in unlisted_files(home, listed)],
    )


def numbering_faults(issued: Sequence[Run]) -> Iterator[str]:
    """`issued` is in the order of issue."""
    last_date, last_place = date.min, 0
    for index, run in enumerate(issued):
        if (run.issue_seq, run.predecessor_count) != (last_place + 1, last_place):
            yield (
                f"the run {run.run_id} is issue {run.issue_seq} and was drafted after {run.predecessor_count} "
                f"issued runs, but the one before it is issue {last_place}"
            )
        last_place = run.issue_seq or last_place + 1
        if not run.invoice_count:
            continue
        yield from _number_faults(issued[:index], run)
        if run.invoice_date < last_date:
            yield f"dates run backwards: the run {run.run_id} is dated {run.invoice_date}, after one of {last_date}"
        last_date = run.invoice_date


def _number_faults(earlier: Sequence[Run], run: Run) -> Iterator[str]:
    """Each run is judged by the `[numbering]` that it was issued under."""
    first, text = run.first_number or 0, run.series.text
    try:
        expected = next_number(earlier, run.invoice_date.year, run.number_pattern or DEFAULT_PATTERN, run.number_start)
    except BollettaError:
        yield f"a repeat in the numbers: the run {run.run_id} was told to start at {run.number_start}"
        return
    if first != expected:
        kind = "a gap" if first > expected else "a repeat"
        yield f"{kind} in the numbers: the run {run.run_id} starts at {text(first)}, not {text(expected)}"
    if repeated := repeated_number(earlier, run):
        yield f"a repeat in the numbers: the run {run.run_id} has {repeated} again"


def _settings_faults(home: Home, issued: Sequence[Run]) -> Iterator[str]:
    """What the next issue would refuse. Dates never run backwards, so earlier years are closed."""
    numbering, open_year = home.settings.numbering, max((run.invoice_date.year for run in issued), default=0)
    try:
        next_number(issued, open_year, numbering.pattern, numbering.start.get(open_year))
    except BollettaError as error:
        yield str(error)


def _lake_total_faults(connection: Connection, parts: Sequence[Part]) -> Iterator[str]:
    loaded = connection.execute(select(func.sum(schema.sources.c.row_count))).scalar() or 0
    loaded -= connection.execute(select(func.sum(schema.undos.c.removed_row_count))).scalar() or 0
    if (stored := sum(part.row_count for part in parts)) != loaded:
        yield f"{loaded:,} rows were loaded, but the ledger lists {stored:,} in the lake"


def _miscounted(home: Home, parts: Sequence[Part]) -> dict[str, str]:
    faults = {}
    for part in parts:
        try:
            if (row_count := pq.read_metadata(home.root / part.path).num_rows) != part.row_count:
                faults[part.path] = f"{part.path} has {row_count:,} rows, and the ledger says {part.row_count:,}"
        except FileNotFoundError:
            faults[part.path] = f"{part.path} is missing"
    return faults


def _run_faults(home: Home, run: Run, files: Sequence[RunFile], listed: set[str]) -> list[str]:
    # An older format had fewer results.
    results = {*_RESULTS_OF_EVERY_FORMAT, *(file.result for file in files if file.shard is not None)}
    expected = Counter((shard, result) for shard in range(run.shard_count) for result in results)
    if Counter((file.shard, file.result) for file in files if file.shard is not None) != expected:
        return [f"the run {run.run_id}: the ledger does not list each result of its {run.shard_count} shards once"]
    try:
        manifest = Manifest.read(home, run.run_id)
        inputs = [*(part.path for part in manifest.parts), *(file.path for file in manifest.issued_files)]
        faults = [f"it read {path}, which the ledger no longer lists" for path in inputs if path not in listed]
        with Session(home) as session:
            bind_files(session, [run], files)
            faults += _result_faults(session, run)
    except BollettaError as error:
        faults = [str(error)]
    return [f"the run {run.run_id}: {fault}" for fault in faults]


def _result_faults(session: Session, run: Run) -> Iterator[str]:
    (totals,) = session.rows(sql_text("runs/run_totals"))
    for name, value in totals.items():
        if value != getattr(run, name):
            yield f"the ledger has {name} {getattr(run, name)}, and the files {value}"
    for invoice_id in session.column(sql_text("upkeep/unbalanced_invoices")):
        yield f"the invoice {invoice_id} differs from the sum of its lines"
    if not (count := totals["invoice_count"]):
        return
    (marks,) = session.rows(sql_text("upkeep/invoice_marks"))
    if {marks["first_date"], marks["last_date"]} != {run.invoice_date}:
        yield f"the ledger dates it {run.invoice_date}, and the files {marks['first_date']}"
    first, text = run.first_number or 0, run.series.text
    numbers = (marks["number_count"], marks["first_number"], marks["last_number"])
    if run.status == "issued" and numbers != (count, text(first), text(first + count - 1)):
        yield f"its {count:,} invoices are not numbered one after the other from {first}"
