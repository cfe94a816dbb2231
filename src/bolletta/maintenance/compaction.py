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
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.lake.writer import ROW_GROUP_ROWS
from bolletta.ledger import Ledger, catalog
from bolletta.ledger.catalog import Part
from bolletta.maintenance.rewriting import discard, rewrite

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
                discard(home, [merged])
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
    with Session(home) as session:
        merged = rewrite(home, parts, _sorted_groups(session, DATASETS[parts[0].dataset], parts))
    if merged.row_count != sum(part.row_count for part in parts):
        discard(home, [merged])
        folder = (home.root / merged.path).parent
        raise BollettaError(f"the files in {folder} differ from the ledger's counts: run `bolletta verify`")
    return merged


def _sorted_groups(session: Session, dataset: Dataset, parts: Sequence[Part]) -> Iterator[pa.RecordBatch]:
    """Sorts a range of buckets at a time, as many as fit in memory."""
    rows_at_once = session.home.settings.memory_mb * _SORTED_ROWS_PER_MB
    needed = math.ceil(sum(part.row_count for part in parts) / rows_at_once)
    range_count = min(needed, BUCKET_COUNT) if dataset.by_point else 1
    query = sql_text(f"upkeep/merged_{'point' if dataset.by_point else 'shared'}_rows")
    for index in range(range_count):
        session.bind(dataset, parts, buckets=shard_buckets(index, range_count), name="merging")
        yield from session.db.sql(query).to_arrow_reader(ROW_GROUP_ROWS)
