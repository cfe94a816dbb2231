"""A column as its distinct values, so that each is converted once however many rows hold it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bolletta.ingest.tables.grid import NUMBER_MARK, Integers, Mask, integers, mask

_PADDING = " \t\n\r\xa0\u2007\u2009\u202f\u200b\u3000\ufeff" + NUMBER_MARK
_BLANKS = pa.array(["", "NULL", "null", r"\N"])
_NULL = pa.scalar(None, pa.string())


@dataclass(frozen=True)
class Cells:
    values: pa.Array  # trimmed; NULL for a blank
    is_number: Mask  # by value: the file holds it as a number, not as text
    codes: Integers  # by row: its position in `values`

    @classmethod
    def of(cls, column: pa.ChunkedArray) -> "Cells":
        encoded = pc.dictionary_encode(column.combine_chunks())
        values = pc.utf8_trim(encoded.dictionary, _PADDING)
        if mask(pc.starts_with(values, '="')).any():  # how exports keep Excel from dropping zeros
            values = pc.replace_substring_regex(values, '^="([^"]*)"$', r"\1")
        values = pc.if_else(pc.is_in(values, _BLANKS), _NULL, values)
        return cls(values, mask(pc.starts_with(encoded.dictionary, NUMBER_MARK)), integers(encoded.indices))

    @classmethod
    def blank(cls, count: int) -> "Cells":
        return cls(pa.nulls(1, pa.string()), np.zeros(1, np.bool_), np.zeros(count, np.int64))

    @classmethod
    def stack(cls, columns: Sequence["Cells"]) -> "Cells":
        """Several columns as one, each under the one before."""
        if len(columns) == 1:
            return columns[0]
        offsets = np.cumsum([0, *(len(column.values) for column in columns[:-1])])
        return cls(
            pa.concat_arrays([column.values for column in columns]),
            np.concatenate([column.is_number for column in columns]),
            np.concatenate([column.codes + offset for column, offset in zip(columns, offsets, strict=True)]),
        )

    @property
    def filled(self) -> Mask:
        return self.rows_where(self.values.is_valid())

    @property
    def counts(self) -> Integers:
        """How many rows hold each value."""
        return np.bincount(self.codes, minlength=len(self.values))

    def rows_where(self, condition: pa.Array) -> Mask:
        """The rows whose value meets a condition on `values`."""
        return mask(condition)[self.codes]

    def spread(self, converted: pa.Array) -> pa.Array:
        """A result for each value as a result for each row."""
        return converted.take(self.codes)

    def keep(self, rows: Mask) -> "Cells":
        return replace(self, codes=self.codes[rows])

    def at(self, row: int) -> str | None:
        text: str | None = self.values[self.codes[row]].as_py()
        return text
