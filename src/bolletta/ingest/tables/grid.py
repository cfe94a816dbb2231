"""What every file format is reduced to: a header, and columns of text under it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice

import numpy as np
import numpy.typing as npt
import pyarrow as pa
import pyarrow.compute as pc

from bolletta.ingest.tables.layout import Header

Mask = npt.NDArray[np.bool_]
Integers = npt.NDArray[np.int64]

# Starts a cell that the file holds as a number, whose point is a decimal point for certain. No text has a NUL.
NUMBER_MARK = "\0"
_ROWS_PER_BATCH = 20_000


@dataclass
class Grid:
    header: Header
    columns: dict[str, pa.ChunkedArray]  # by the layout's names
    lines: Integers
    sheet: str = ""
    unit: str = "line"  # what `lines` counts
    decimal_mark: str | None = None  # the one that this dialect implies
    is_italian: bool = False  # semicolons and day-first dates, as an Italian spreadsheet saves them
    misshapen: dict[int, int] = field(default_factory=dict)  # a row with too few or too many cells: how many
    warnings: list[str] = field(default_factory=list)
    remarks: dict[str, set[int]] = field(default_factory=dict)  # a warning, and its lines if they hold data


def gather(header: Header, rows: Iterable[Sequence[str]]) -> dict[str, pa.ChunkedArray]:
    """Columns from rows that hold the cells of `header.positions`, in that order."""
    chunks: dict[str, list[pa.Array]] = {name: [] for name in header.positions}
    remaining = iter(rows)
    while batch := list(islice(remaining, _ROWS_PER_BATCH)):
        for name, cells in zip(chunks, zip(*batch, strict=True), strict=True):
            chunks[name].append(pa.array(cells, pa.string()))
    return {name: pa.chunked_array(arrays, pa.string()) for name, arrays in chunks.items()}


def mask(condition: pa.Array) -> Mask:
    """An Arrow condition for numpy, with NULL as false."""
    known = condition.fill_null(False) if condition.null_count else condition
    return np.asarray(known.to_numpy(zero_copy_only=False), dtype=np.bool_)


def integers(values: pa.Array, absent: int = -1) -> Integers:
    """Whole numbers, or dates as days since 1970, for numpy."""
    if pa.types.is_date32(values.type):
        values = values.cast(pa.int32())
    whole = values.cast(pa.int64())
    return np.asarray((whole.fill_null(absent) if whole.null_count else whole).to_numpy(), dtype=np.int64)


def group_codes(columns: Sequence[pa.Array]) -> Integers:
    """A number from 0 for each distinct combination of values. NULL equals NULL."""

    def encode(values: pa.Array) -> Integers:
        return integers(pc.dictionary_encode(values, null_encoding="encode").indices)

    codes = encode(columns[0])
    for column in columns[1:]:
        more = encode(column)
        codes = codes * (more.max(initial=0) + 1) + more
        if codes.max(initial=0) > 2 * len(codes):
            codes = encode(pa.array(codes))
    return codes
