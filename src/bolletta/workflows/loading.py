"""A load as an operator runs it: with what it replaces, and the issued months that it sends back to pricing."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from bolletta.civil_time import add_months
from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.ingest.changes.later_readings import contradicted_points
from bolletta.ingest.changes.overlaps import may_overlap, read_columns
from bolletta.ingest.changes.record import Changes, keep_changes
from bolletta.ingest.inbox import load_inbox
from bolletta.ingest.loader import Progress, load_paths
from bolletta.ingest.report import LoadReport
from bolletta.lake.datasets import CANCELLATIONS, CONSUMPTIONS, DATASETS, REGISTERS, UNPAID
from bolletta.ledger import Ledger, catalog
from bolletta.ledger.catalog import Part
from bolletta.ledger.runs import RunFile, files_of, issued_runs


@dataclass(frozen=True)
class Load:
    report: LoadReport
    changes: Changes


def ingest_paths(
    home: Home,
    paths: Iterable[Path | str],
    *,
    pod: str | None = None,
    dry_run: bool = False,
    progress: Progress | None = None,
) -> Load:
    return _ingest(home, lambda twin: load_paths(home, paths, pod=pod, progress=progress, into=twin), dry_run=dry_run)


def ingest_inbox(
    home: Home, batch: Sequence[str] | None = None, *, dry_run: bool = False, progress: Progress | None = None
) -> Load:
    return _ingest(home, lambda twin: load_inbox(home, batch, progress=progress, into=twin), dry_run=dry_run)


def _ingest(home: Home, load: Callable[[Home | None], LoadReport], *, dry_run: bool) -> Load:
    if dry_run:
        from bolletta.workflows.rehearsal import rehearsal_of

        with rehearsal_of(home) as twin:
            return _described(twin, load(twin))
    done = _described(home, load(None))
    if done.changes.lines():
        try:
            keep_changes(home, done.changes)
        except OSError as error:
            done.report.warnings.append(f"the data quality report will not show this load: {error}")
    return done


def _described(home: Home, report: LoadReport) -> Load:
    """The files are loaded by now, so whatever stops their description is only a warning."""
    changes = Changes()
    try:
        if report.parts:
            _describe(home, report, changes)
    except (BollettaError, OSError) as error:
        report.warnings.append(f"what this load replaces and recalculates is not known in full: {error}")
    return Load(report, changes)


def _describe(home: Home, report: LoadReport, changes: Changes) -> None:
    with Ledger(home).read() as connection:
        parts = catalog.parts_at(connection, catalog.watermark(connection))
        issued = [run for run in issued_runs(connection) if run.point_count]
        last_month = max((run.billing_month for run in issued), default=None)
        last_files = files_of(connection, [run.run_id for run in issued if run.billing_month == last_month])
    # A contract that starts on the next month's first day changes how the one before it closes.
    until = last_month and add_months(last_month, 1)
    pods: set[str] | None = _awaiting_readings(home, report.parts, last_files, until) if until else set()
    if last_month and pods is not None:
        pods |= contradicted_points(home, report.parts, parts, last_month)
    # DuckDB and the billing code are imported only for a load that needs them.
    if chosen := _worth_comparing(home, report.parts, parts, until):
        from bolletta.ingest.changes.comparing import compare

        comparison = compare(home, parts, chosen, report.source_ids, until)
        changes.replaced.extend(comparison.replacements)
        report.warnings += comparison.warnings
        pods = None if comparison.changes_shared_inputs else comparison.changed_pods.union(pods or ())
    if last_month and (pods is None or pods):
        from bolletta.workflows.recalculation import recalculations

        changes.recalculated.extend(recalculations(home, last_month, pods))


def _worth_comparing(home: Home, new: Sequence[Part], parts: Sequence[Part], until: date | None) -> list[Part]:
    """The load's parts that may replace something, or may bear on an issued month."""
    groups: dict[tuple[str, date | None], list[Part]] = defaultdict(list)
    for part in new:
        groups[part.dataset, part.month].append(part)
    new_paths, chosen = {part.path for part in new}, []
    for (name, month), own in groups.items():
        old = [part for part in parts if (part.dataset, part.month) == (name, month) and part.path not in new_paths]
        is_issued = until is not None and (month is None or month < until)
        if name != UNPAID.name and (is_issued or _cancels(home, own) or may_overlap(home, DATASETS[name], own, old)):
            chosen += own
    return chosen


def _cancels(home: Home, parts: Sequence[Part]) -> bool:
    if "cancelled" not in DATASETS[parts[0].dataset].content.names:
        return parts[0].dataset == CANCELLATIONS.name
    return any(pc.any(rows[0]).as_py() for part in parts for rows in read_columns(home, part, ["cancelled"]))


def _awaiting_readings(home: Home, new: Sequence[Part], last_files: Sequence[RunFile], until: date) -> set[str]:
    """The points that get a later reading while their last issued month still waits for one."""
    later = [
        part
        for part in new
        if part.dataset in (REGISTERS.name, CONSUMPTIONS.name) and part.month and part.month >= until
    ]
    waiting = []
    for file in last_files if later else ():
        if file.result == "states" and file.row_count:
            with pq.ParquetFile(home.root / file.path) as states:
                rows = states.read(["pod", "is_open"])
            waiting += rows["pod"].filter(rows["is_open"]).to_pylist()
    wanted = pa.array(waiting, pa.string())
    return {
        pod
        for part in (later if waiting else ())
        for rows in read_columns(home, part, ["pod"])
        for pod in pc.unique(rows["pod"].filter(pc.is_in(rows["pod"], wanted))).to_pylist()
    }
