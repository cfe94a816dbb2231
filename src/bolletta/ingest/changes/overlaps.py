"""A quick look, without DuckDB, at whether a load can have replaced anything. Most loads only add."""

from collections.abc import Iterator, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from bolletta.home import Home
from bolletta.lake.datasets import METER_DATASETS, Dataset
from bolletta.ledger.catalog import Part

_GROUPS_AT_ONCE = 64


def may_overlap(home: Home, dataset: Dataset, new: Sequence[Part], old: Sequence[Part]) -> bool:
    """Whether two sources may give the same thing. The parts are of one month, if the dataset has months."""
    if dataset.by_month:
        old = [part for part in old if any(_share_days(part, other) for other in new)]
    if dataset in METER_DATASETS:
        return _repeats_a_day(home, new, old)
    key = "pod" if dataset.by_point else "day" if dataset.by_month else None
    if key is None:
        sources = {
            each for part in new for rows in read_columns(home, part, ["source_id"]) for each in pc.unique(rows[0])
        }
        return bool(old) or len(sources) > 1
    rows = pa.concat_tables(rows for part in (*new, *old) for rows in read_columns(home, part, [key, "source_id"]))
    codes = rows[key].combine_chunks().dictionary_encode().indices.to_numpy()
    sources, one_source = rows["source_id"].to_numpy(), np.zeros(len(codes), np.int64)
    one_source[codes] = sources
    is_shared = np.bincount(codes, sources != one_source[codes]) > 0
    return bool(is_shared[codes[: sum(part.row_count for part in new)]].any())


def read_columns(home: Home, part: Part, names: Sequence[str], *, pods_as_codes: bool = False) -> Iterator[pa.Table]:
    with pq.ParquetFile(home.root / part.path, read_dictionary=["pod"] * pods_as_codes) as file:
        for first in range(0, file.num_row_groups, _GROUPS_AT_ONCE):
            yield file.read_row_groups(range(first, min(first + _GROUPS_AT_ONCE, file.num_row_groups)), list(names))


def _share_days(one: Part, other: Part) -> bool:
    assert one.first_day and one.last_day and other.first_day and other.last_day
    return one.first_day <= other.last_day and other.first_day <= one.last_day


def _repeats_a_day(home: Home, new: Sequence[Part], old: Sequence[Part]) -> bool:
    """Each day of the month is a bit. A point's bits add up to fewer than its rows only if a day is repeated."""
    pods, bits, counts, is_new = [], [], [], []
    first_day, last_day = (
        min(part.first_day.day for part in new if part.first_day),
        max(part.last_day.day for part in new if part.last_day),
    )
    for parts in (new, old):
        for part in parts:
            for rows in read_columns(home, part, ["pod", "day"], pods_as_codes=True):
                for batch in rows.to_batches():
                    days, names = pc.day(batch["day"]).to_numpy(), batch["pod"].dictionary
                    counted = (days >= first_day) & (days <= last_day)
                    codes = batch["pod"].indices.to_numpy()[counted]
                    pods.append(names)
                    bits.append(np.bincount(codes, 1 << days[counted], len(names)))
                    counts.append(np.bincount(codes, minlength=len(names)))
                    is_new.append(np.full(len(names), parts is new))
    points = pa.concat_arrays(pods).dictionary_encode().indices.to_numpy()
    bit_sums, row_counts, in_load = (np.bincount(points, np.concatenate(each)) for each in (bits, counts, is_new))
    return bool(((np.bitwise_count(bit_sums.astype(np.int64)) < row_counts) & (in_load > 0)).any())
