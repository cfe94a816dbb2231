"""Building rows of `CURVES` in bulk, for every reader of curves.

A matrix has a row for each point and day, in whole Wh (or varh), with `MISSING` where there is no value.
Its columns count elapsed time from local midnight, so those past the day's end must be `MISSING`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from bolletta.civil_time import hours_in_day
from bolletta.ingest.document import Refused
from bolletta.lake.datasets import CURVES, HOUR_COLUMNS

MISSING = -1
QUARTERS, HOURS, CLOCK_SLOTS = 100, 25, 96
# The wall-clock slots from 02:00 to 03:00, which March skips and October repeats.
CHANGED_SLOTS = slice(8, 12)
_MOST_IN_AN_HOUR = np.iinfo(np.int32).max

Matrix: TypeAlias = NDArray[np.int64]
# An Arrow array, a numpy array (days as datetime64) or a list.
Pods: TypeAlias = "pa.Array | NDArray[Any] | Sequence[str]"
Days: TypeAlias = "pa.Array | NDArray[Any] | Sequence[date]"


@dataclass(frozen=True)
class Rank:
    """What ranks a version of a day. Each field is one value for all rows, or has a value for each."""

    flow: "str | pa.Array | Sequence[str] | None" = None
    quality: "str | pa.Array | Sequence[str]" = "actual"
    is_correction: "bool | pa.Array | Sequence[bool]" = False
    status: "str | pa.Array | Sequence[str]" = "valid"


class FaultyRows(Refused):
    """Says which rows of the matrix are at fault, for a reader that can go on without them."""

    def __init__(self, place: str, cause: str, rows: "Sequence[int] | NDArray[Any]" = ()) -> None:
        super().__init__(place, cause)
        self.rows = rows


_MEASURED = Rank()
_hours_in_day = cache(hours_in_day)


def day_lengths(days: Days) -> NDArray[np.int64]:
    """The hours (23, 24 or 25) of each day."""
    distinct = _column(days, pa.date32(), len(days)).dictionary_encode()
    lengths = np.array([_hours_in_day(day) for day in distinct.dictionary.to_pylist()], np.int64)
    of_each: NDArray[np.int64] = lengths[distinct.indices.to_numpy()]
    return of_each


def elapsed_quarters(days: Days, slots: Matrix, repeated: Matrix | None = None) -> Matrix:
    """Turn 96 wall-clock slots a day into 100 elapsed quarters.

    On October's long day `slots` has the first 02:00 to 03:00, and `repeated` (four columns, a row for each
    day) the second, which is missing without it. Energy in the hour that March skips is refused.
    """
    lengths = day_lengths(days)
    quarters = np.full((len(slots), QUARTERS), MISSING, np.int64)
    quarters[:, :CLOCK_SLOTS] = slots
    short, long = np.flatnonzero(lengths == 23), np.flatnonzero(lengths == 25)
    if len(impossible := short[(slots[short, CHANGED_SLOTS] > 0).any(axis=1)]):
        day = _column(days, pa.date32(), len(days))[impossible[0]]
        raise Refused(str(day), "there is energy between 02:00 and 03:00, an hour that the clock skips on that day")
    quarters[short, 8:92] = slots[short, 12:]
    quarters[short, 92:] = MISSING
    quarters[long, 12:16] = MISSING if repeated is None else repeated[long]
    quarters[long, 16:] = slots[long, 12:]
    return quarters


def from_quarters(
    pods: Pods,
    days: Days,
    quarters_wh: Matrix,
    *,
    reactive_varh: Matrix | None = None,
    injected_varh: Matrix | None = None,
    declared_peak_w: NDArray[np.int64] | None = None,
    rank: Rank = _MEASURED,
) -> pa.Table:
    """Rows from matrices of 100 elapsed quarters. A day without one whole hour gets no row."""
    return _rows(pods, days, 4, quarters_wh, reactive_varh, injected_varh, declared_peak_w, rank)


def from_hours(
    pods: Pods,
    days: Days,
    hours_wh: Matrix,
    *,
    reactive_varh: Matrix | None = None,
    injected_varh: Matrix | None = None,
    declared_peak_w: NDArray[np.int64] | None = None,
    rank: Rank = _MEASURED,
) -> pa.Table:
    """Rows from matrices of 25 elapsed hours. A day without one hour gets no row."""
    return _rows(pods, days, 1, hours_wh, reactive_varh, injected_varh, declared_peak_w, rank)


def _rows(
    pods: Pods,
    days: Days,
    per_hour: int,
    energy: Matrix,
    reactive: Matrix | None,
    injected: Matrix | None,
    declared_peak_w: NDArray[np.int64] | None,
    rank: Rank,
) -> pa.Table:
    count = len(energy)
    if not count:
        return CURVES.content.empty_table()
    pod_column, day_column = _column(pods, pa.string(), count), _column(days, pa.date32(), count)
    lengths = day_lengths(day_column)

    def refuse(faulty: NDArray[Any], cause: str) -> None:
        if faulty.any():
            row = int(faulty.argmax())
            raise FaultyRows(f"POD {pod_column[row]}, {day_column[row]}", cause, np.flatnonzero(faulty))

    def by_hour(values: Matrix) -> Matrix:
        hours = _sum_quarters(values) if per_hour == 4 else values
        if max(values.max(), hours.max()) > _MOST_IN_AN_HOUR:
            too_large = np.maximum(values.max(axis=1), hours.max(axis=1)) > _MOST_IN_AN_HOUR
            refuse(too_large, "an hour holds more than 2,147,483 kWh, which no supply point draws")
        for length in (23, 24):
            late = values[:, length * per_hour : (length + 1) * per_hour] >= 0
            refuse(
                late.any(axis=1) & (lengths <= length), f"there is a value for hour {length + 1}, past the day's end"
            )
        return hours

    def optional_hours(values: Matrix | None) -> pa.Array:
        return pa.nulls(count, pa.list_(pa.int32())) if values is None else _lists(by_hour(values), lengths)

    hours = by_hour(energy)
    known = hours >= 0
    hour_count = known.sum(axis=1, dtype=np.int8)
    columns = {
        "pod": pod_column,
        "day": day_column,
        **dict(zip(HOUR_COLUMNS, map(nullable, hours.T.astype(np.int32, order="C")), strict=True)),
        "hour_count": hour_count,
        "total_wh": hours.sum(axis=1, where=known),
        "quarters_wh": _lists(energy, lengths * 4) if per_hour == 4 else optional_hours(None),
        "peak_w": energy.max(axis=1) * per_hour,
        "declared_peak_w": pa.nulls(count, pa.int64()) if declared_peak_w is None else nullable(declared_peak_w),
        "reactive_varh": optional_hours(reactive),
        "injected_varh": optional_hours(injected),
        **rank_columns(rank, count),
    }
    rows = pa.table(columns, schema=CURVES.content)
    return rows if hour_count.all() else rows.filter(hour_count > 0)


def rank_columns(rank: Rank, count: int) -> dict[str, pa.Array]:
    return {name: _column(value, CURVES.content.field(name).type, count) for name, value in vars(rank).items()}


def nullable(values: NDArray[Any]) -> pa.Array:
    """An Arrow column of integers, NULL where the value is `MISSING`."""
    values = np.ascontiguousarray(values)
    known = values >= 0
    validity = None if known.all() else pa.py_buffer(np.packbits(known, bitorder="little"))
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), [validity, pa.py_buffer(values)])


def _sum_quarters(quarters: Matrix) -> Matrix:
    first, second, third, fourth = (quarters.reshape(-1)[start::4] for start in range(4))
    hours = first + second + third + fourth
    hours[(first | second | third | fourth) < 0] = MISSING
    return hours.reshape(-1, HOURS)


def _lists(values: Matrix, lengths: NDArray[np.int64]) -> pa.Array:
    """Each row cut to its length; NULL for a row with no value."""
    empty = values.max(axis=1) < 0
    lengths = np.where(empty, 0, lengths)
    if (lengths == lengths[0]).all():
        flat = values[:, : lengths[0]].astype(np.int32).reshape(-1)
    else:
        flat = values.astype(np.int32)[np.arange(values.shape[1]) < lengths[:, None]]
    offsets = np.concatenate([[0], lengths.cumsum()]).astype(np.int32)
    return pa.ListArray.from_arrays(offsets, nullable(flat), mask=pa.array(empty) if empty.any() else None)


def _column(values: Any, kind: pa.DataType, count: int) -> pa.Array:
    if values is None or isinstance(values, str | bool):
        return pa.repeat(pa.scalar(values, kind), count)
    if isinstance(values, pa.ChunkedArray):
        values = values.combine_chunks()
    return (values if isinstance(values, pa.Array) else pa.array(values)).cast(kind)
