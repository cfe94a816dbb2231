"""Merging the small parts that daily loads leave. Every row is kept, so billing sees no change."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

import pyarrow as pa

from bolletta.billing.manifest import shard_buckets
from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.lake.datasets import BUCKET_COUNT, DATASETS, Dataset
from bolletta.lake.durable import checksum, seal
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.lake.writer import ROW_GROUP_ROWS, new_part_path, part_writer
from bolletta.ledger import Ledger, catalog
from bolletta.ledger.catalog import Part

FEWEST_PARTS = 4
MOST_PARTS = 500
MOST_BYTES = 2 * 1024**3
# A merge must come to this many times its largest part, so a row is rewritten only a few times in its life.
GROWTH = 3
# Below this, opening a file costs more than reading it, and all sizes count as equal.
SMALL_BYTES = 1024**2
# Sorting a day of quarter-hours, with reactive curves, takes a few kB.
_SORTED_ROWS_PER_MB = 150


@dataclass
class Compaction:
    parts_read: int = 0
    parts_written: int = 0

    def __str__(self) -> str:
        if not self.parts_read:
            return "There is nothing to merge."
        return f"Merged {self.parts_read:,} files into {self.parts_written:,}."


def compact(home: Home) -> Compaction:
    """Safe beside loads, runs and another compaction. The replaced files stay until `clean` removes them."""
    ledger, done = Ledger(home), Compaction()
    while merges := _due_merges(ledger):
        for parts in merges:
            merged = _merge(home, parts)
            with ledger.write() as connection:
                is_listed = catalog.replace_parts(connection, parts, merged)
            if not is_listed:
                (home.root / merged.path).unlink()
                break
            done.parts_read += len(parts)
            done.parts_written += 1
    return done


def worth_merging(parts: Sequence[Part]) -> list[Part]:
    """Of one dataset's month: the most of its smallest parts that none of them outweighs."""
    by_size = sorted(parts, key=lambda part: part.size_bytes)[:MOST_PARTS]
    count = total_bytes = 0
    for taken, part in enumerate(by_size, 1):
        size_bytes = max(part.size_bytes, SMALL_BYTES)
        total_bytes += size_bytes
        if taken >= FEWEST_PARTS and GROWTH * size_bytes <= total_bytes <= MOST_BYTES:
            count = taken
    return by_size[:count]


def _due_merges(ledger: Ledger) -> list[list[Part]]:
    groups: dict[tuple[str, date | None], list[Part]] = defaultdict(list)
    with ledger.read() as connection:
        for part in catalog.parts_at(connection, catalog.watermark(connection)):
            groups[part.dataset, part.month].append(part)
    return [chosen for parts in groups.values() if (chosen := worth_merging(parts))]


def _merge(home: Home, parts: Sequence[Part]) -> Part:
    for part in parts:
        # The merged file gets a new checksum, which must not vouch for damaged rows.
        if not (home.root / part.path).is_file() or checksum(home.root / part.path) != part.sha256:
            raise BollettaError(f"{home.root / part.path} is missing or damaged: run `bolletta verify`")
    dataset, month = DATASETS[parts[0].dataset], parts[0].month
    path, row_count = new_part_path(home, dataset, month), 0
    try:
        with Session(home) as session, part_writer(path, dataset.stored) as out:
            for rows in _sorted_groups(session, dataset, parts):
                out.write_batch(rows.cast(dataset.stored))
                row_count += rows.num_rows
        if row_count != sum(part.row_count for part in parts):
            raise BollettaError(f"the files in {path.parent} differ from the ledger's counts: run `bolletta verify`")
        sha256 = seal(path, home.root)
    except BaseException:
        path.unlink(missing_ok=True)
        raise
    return Part(
        path=path.relative_to(home.root).as_posix(),
        dataset=dataset.name,
        month=month,
        first_day=min((part.first_day for part in parts if part.first_day), default=None),
        last_day=max((part.last_day for part in parts if part.last_day), default=None),
        row_count=row_count,
        size_bytes=path.stat().st_size,
        sha256=sha256,
        newest_data_seq=max(part.newest_data_seq for part in parts),
    )


def _sorted_groups(session: Session, dataset: Dataset, parts: Sequence[Part]) -> Iterator[pa.RecordBatch]:
    """Sorts a range of buckets at a time, as many as fit in memory."""
    rows_at_once = session.home.settings.memory_mb * _SORTED_ROWS_PER_MB
    needed = math.ceil(sum(part.row_count for part in parts) / rows_at_once)
    range_count = min(needed, BUCKET_COUNT) if dataset.by_point else 1
    query = sql_text(f"upkeep/merged_{'point' if dataset.by_point else 'shared'}_rows")
    for index in range(range_count):
        session.bind(dataset, parts, buckets=shard_buckets(index, range_count), name="merging")
        yield from session.db.sql(query).to_arrow_reader(ROW_GROUP_ROWS)
