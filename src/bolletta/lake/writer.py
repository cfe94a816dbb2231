"""Writing rows as Parquet parts, ready for the ledger to list."""

import hashlib
import uuid
from datetime import date
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from bolletta.home import Home
from bolletta.lake.datasets import Dataset
from bolletta.lake.durable import seal
from bolletta.ledger.catalog import Part

# Small groups, sorted by bucket, let a shard skip the points of the other shards.
ROW_GROUP_ROWS = 16_384


def bucket_of(pod: str) -> int:
    """The stable hash that shards go by: the first three hex digits of the POD's MD5."""
    return int(hashlib.md5(pod.encode(), usedforsecurity=False).hexdigest()[:3], 16)


def write_parts(home: Home, dataset: Dataset, rows: pa.Table) -> list[Part]:
    """Write and flush rows shaped like `dataset.stamped`. They count only once the ledger lists them."""
    rows = rows.select(dataset.stamped.names).cast(dataset.stamped)
    if not rows.num_rows:
        return []
    if dataset.by_point:
        pods = pc.dictionary_encode(rows["pod"].combine_chunks())
        buckets = pa.array(map(bucket_of, pods.dictionary.to_pylist()), pa.int16())
        rows = rows.append_column("bucket", buckets.take(pods.indices))
        rows = rows.sort_by([("bucket", "ascending"), ("pod", "ascending")])
    if not dataset.by_month:
        return [_write_part(home, dataset, None, rows)]
    month_of_row = pc.floor_temporal(rows["day"], unit="month")
    months = sorted(pc.unique(month_of_row).to_pylist())
    if len(months) == 1:
        return [_write_part(home, dataset, months[0], rows)]
    return [_write_part(home, dataset, month, rows.filter(pc.equal(month_of_row, month))) for month in months]


def new_part_path(home: Home, dataset: Dataset, month: date | None) -> Path:
    folder = home.lake / dataset.name / (f"{month:%Y-%m}" if month else "")
    folder.mkdir(parents=True, exist_ok=True)
    return folder / f"{uuid.uuid4().hex}.parquet"


def _write_part(home: Home, dataset: Dataset, month: date | None, rows: pa.Table) -> Part:
    path = new_part_path(home, dataset, month)
    pq.write_table(rows, path, compression="zstd", row_group_size=ROW_GROUP_ROWS, store_decimal_as_integer=True)
    days = pc.min_max(rows["day"]).as_py() if "day" in rows.column_names else {}
    return Part(
        path=path.relative_to(home.root).as_posix(),
        dataset=dataset.name,
        month=month,
        first_day=days.get("min"),
        last_day=days.get("max"),
        row_count=rows.num_rows,
        size_bytes=path.stat().st_size,
        sha256=seal(path, home.root),
    )
