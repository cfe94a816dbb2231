"""Writing rows as Parquet parts, ready for the ledger to list."""

import hashlib
import uuid
from datetime import date
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from numpy.typing import NDArray

from bolletta.home import Home
from bolletta.lake.datasets import Dataset
from bolletta.lake.durable import seal
from bolletta.ledger.catalog import Part

# Small groups, sorted by bucket, let a shard skip the points of the other shards.
ROW_GROUP_ROWS = 8192


def bucket_of(pod: str) -> int:
    """The stable hash that shards go by: the first three hex digits of the POD's MD5."""
    return int(hashlib.md5(pod.encode(), usedforsecurity=False).hexdigest()[:3], 16)


def write_parts(home: Home, dataset: Dataset, rows: pa.Table) -> list[Part]:
    """Write and flush rows shaped like `dataset.stamped`. They count only once the ledger lists them."""
    rows = rows.select(dataset.stamped.names).cast(dataset.stamped)
    if not rows.num_rows:
        return []
    rows, order = rows.combine_chunks(), np.arange(rows.num_rows)
    if dataset.by_point:
        pods = pc.dictionary_encode(rows["pod"].chunk(0))
        buckets = pa.array(map(bucket_of, pods.dictionary.to_pylist()), pa.int16())
        rows = rows.append_column("bucket", buckets.take(pods.indices))
        place_of_pod = (buckets.to_numpy().astype(np.int64) << 32) + pc.rank(pods.dictionary).to_numpy().astype(
            np.int64
        )
        order = np.argsort(place_of_pod[pods.indices.to_numpy()], kind="stable")
    if not dataset.by_month:
        return [_write_part(home, dataset, None, rows, order)]
    months = rows["day"].to_numpy().astype("datetime64[M]")[order]
    return [_write_part(home, dataset, month.item(), rows, order[months == month]) for month in np.unique(months)]


def new_part_path(home: Home, dataset: Dataset, month: date | None) -> Path:
    folder = home.lake / dataset.name / (f"{month:%Y-%m}" if month else "")
    folder.mkdir(parents=True, exist_ok=True)
    return folder / f"{uuid.uuid4().hex}.parquet"


def part_writer(path: Path, schema: pa.Schema) -> pq.ParquetWriter:
    # For the lists of a curve, splitting the bytes is both quicker and smaller than a dictionary.
    lists = [f"{field.name}.list.element" for field in schema if field.type == pa.list_(pa.int32())]
    return pq.ParquetWriter(
        path,
        schema,
        compression="zstd",
        store_decimal_as_integer=True,
        use_dictionary=schema.names,
        column_encoding=dict.fromkeys(lists, "BYTE_STREAM_SPLIT"),
        bloom_filter_options={"pod": {"ndv": ROW_GROUP_ROWS, "fpp": 0.001}} if lists else None,
    )


def _write_part(home: Home, dataset: Dataset, month: date | None, rows: pa.Table, order: NDArray[np.intp]) -> Part:
    """Write the rows at `order`, a group at a time, so that no sorted copy of them all is held."""
    path = new_part_path(home, dataset, month)
    try:
        with part_writer(path, rows.schema) as writer:
            for start in range(0, len(order), ROW_GROUP_ROWS):
                writer.write_table(rows.take(order[start : start + ROW_GROUP_ROWS]))
        sha256 = seal(path, home.root)
    except BaseException:
        path.unlink(missing_ok=True)
        raise
    days = pc.min_max(rows["day"].take(order)).as_py() if "day" in rows.column_names else {}
    return Part(
        path=path.relative_to(home.root).as_posix(),
        dataset=dataset.name,
        month=month,
        first_day=days.get("min"),
        last_day=days.get("max"),
        row_count=len(order),
        size_bytes=path.stat().st_size,
        sha256=sha256,
    )
