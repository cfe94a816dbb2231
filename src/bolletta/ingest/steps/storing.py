"""Making a batch of documents count: Parquet first, then one transaction of the ledger."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime

import numpy as np
import pyarrow as pa
from sqlalchemy import Connection

from bolletta import civil_time
from bolletta.home import Home
from bolletta.ingest import archive
from bolletta.ingest.document import Refused, SetAside
from bolletta.ingest.report import LoadReport, Refusal, Scope, printable
from bolletta.ingest.steps import earlier_loads
from bolletta.ingest.steps.arrival import Arrival
from bolletta.lake.datasets import DATASETS, Dataset
from bolletta.lake.writer import write_parts
from bolletta.ledger import Ledger, catalog
from bolletta.ledger.catalog import SOURCES_PER_ARRIVAL, Part, Source


def commit_batch(ledger: Ledger, batch: Sequence[Arrival]) -> LoadReport:
    while True:
        if report := _try_commit(ledger, batch, lambda _: True):
            return report


def commit_contracts(ledger: Ledger, arrival: Arrival) -> LoadReport:
    """Screen a contracts file against those in force, and commit it unless they changed in the meantime."""
    # Screening needs DuckDB, which a load of meter flows can do without.
    from bolletta.ingest.steps.contract_screening import screen

    assert arrival.parsed
    while True:
        with ledger.read() as connection:
            version = earlier_loads.contracts_version(connection)
            overtaken = earlier_loads.newest_source_id(connection, arrival.parsed.kind) > arrival.source_id
            is_new = arrival.identity not in earlier_loads.loaded(connection, [arrival.sha256])
        screened = replace(arrival)
        if overtaken and is_new:
            # It is screened as the latest file, so it must rank as the latest too.
            screened.source_id = catalog.reserve_arrivals(ledger, 1)[0] * SOURCES_PER_ARRIVAL
        try:
            screened.parsed = screen(ledger.home, arrival.parsed) if is_new else None
        except Refused as refusal:
            screened.refuse(refusal)

        def still_true(connection: Connection, seen: int = version) -> bool:
            return earlier_loads.contracts_version(connection) == seen

        if report := _try_commit(ledger, [screened], still_true):
            return report


def _try_commit(
    ledger: Ledger, batch: Sequence[Arrival], still_true: Callable[[Connection], bool]
) -> LoadReport | None:
    """None if another loader got in between, in which case nothing was committed."""
    home, now = ledger.home, civil_time.now()
    with ledger.read() as connection:
        taken = earlier_loads.loaded(connection, (arrival.sha256 for arrival in batch if arrival.parsed))
    fresh, skipped = [], []
    for arrival in batch:
        if arrival.refused or _is_all_rejected(arrival):
            continue
        if arrival.parsed and arrival.identity not in taken:
            taken.add(arrival.identity)
            fresh.append(arrival)
        else:
            skipped.append(arrival)
    read = [*fresh, *(arrival for arrival in batch if arrival.refused or _is_all_rejected(arrival))]
    refusals = [refusal for arrival in sorted(read, key=lambda each: each.source_id) for refusal in _refusals(arrival)]

    parts = _write(home, fresh)
    with ledger.write() as connection:
        loaded_since = earlier_loads.loaded(connection, (arrival.sha256 for arrival in fresh))
        if not still_true(connection) or any(arrival.identity in loaded_since for arrival in fresh):
            _discard(home, parts)
            return None
        if fresh:
            catalog.commit(connection, [_source(arrival, now) for arrival in fresh], parts)
        accepted = fresh + skipped
        enclosing = {"/".join(each.names[:depth]) for each in batch for depth in range(1, len(each.names))}
        earlier_loads.forget_refusals(
            connection, enclosing | {each.name for each in accepted}, [each.sha256 for each in fresh]
        )
        earlier_loads.record_refusals(connection, refusals, [arrival.sha256 for arrival in read if arrival.parsed], now)
        still_out = earlier_loads.refused_rows(connection, (arrival.sha256 for arrival in skipped))

    rows: Counter[str] = Counter()
    for part in parts:
        rows[part.dataset] += part.row_count
    # Skipping a file does not bring in the rows that it lost, so they are reported again.
    refusals += [_refusal(each, *fault, "row") for each in skipped for fault in still_out.get(each.sha256, ())]
    warnings = [printable(f"{each.name}: {text}") for each in fresh if each.parsed for text in each.parsed.warnings]
    set_aside = [each for each in refusals if each.scope == "set_aside"]
    refusals = [each for each in refusals if each.scope != "set_aside"]
    source_ids = [arrival.source_id for arrival in fresh]
    return LoadReport(len(fresh), len(skipped), dict(rows), refusals, set_aside, warnings, source_ids, parts)


def _row_count(arrival: Arrival) -> int:
    return sum(rows.num_rows for rows in arrival.parsed.tables.values()) if arrival.parsed else 0


def _is_all_rejected(arrival: Arrival) -> bool:
    """Such a file does not count as loaded, so the same bytes can be tried again."""
    return bool(arrival.parsed and arrival.parsed.rejections and not _row_count(arrival))


def _refusal(arrival: Arrival, place: str, cause: str, scope: Scope) -> Refusal:
    return Refusal(arrival.name, printable(place), printable(cause), scope, arrival.sha256, arrival.origin)


def _refusals(arrival: Arrival) -> list[Refusal]:
    if refused := arrival.refused:
        return [
            _refusal(arrival, refused.place, refused.cause, "set_aside" if isinstance(refused, SetAside) else "file")
        ]
    rejections = arrival.parsed.rejections if arrival.parsed else []
    return [_refusal(arrival, rejection.place, rejection.cause, "row") for rejection in rejections]


def _source(arrival: Arrival, now: datetime) -> Source:
    assert arrival.parsed
    sha256, pod = arrival.identity
    kind = arrival.parsed.kind
    return Source(arrival.source_id, sha256, pod, arrival.name, kind, arrival.archive_path, _row_count(arrival), now)


def _write(home: Home, arrivals: Sequence[Arrival]) -> list[Part]:
    archive.flush_folders(home, (arrival.archive_path for arrival in arrivals if arrival.archive_path))
    parts: list[Part] = []
    try:
        for dataset in DATASETS.values():
            holders = [
                (each, each.parsed.tables[dataset.name])
                for each in arrivals
                if each.parsed and dataset.name in each.parsed.tables
            ]
            if holders:
                parts += write_parts(home, dataset, _stamped(dataset, holders))
    except BaseException:
        _discard(home, parts)
        raise
    return parts


def _stamped(dataset: Dataset, holders: Sequence[tuple[Arrival, pa.Table]]) -> pa.Table:
    content = dataset.content
    tables = [rows if rows.schema == content else rows.select(content.names).cast(content) for _, rows in holders]
    rows = pa.concat_tables(tables)
    holder_of_row = np.repeat(np.arange(len(tables)), [table.num_rows for table in tables])
    provenance: dict[str, list[object]] = {"source_id": [arrival.source_id for arrival, _ in holders]}
    if dataset.versioned_by_stamp:
        stamps = [arrival.stamp for arrival, _ in holders]
        provenance |= {"sent_at": [each.sent_at for each in stamps], "sent_seq": [each.sent_seq for each in stamps]}
    for name, values in provenance.items():
        rows = rows.append_column(name, pa.array(values, dataset.stamped.field(name).type).take(holder_of_row))
    return rows


def _discard(home: Home, parts: Sequence[Part]) -> None:
    for part in parts:
        (home.root / part.path).unlink(missing_ok=True)
