"""The contracts table's columns `term_NAME`, by which a contract sets a term that its offer names."""

import numpy as np
import pyarrow as pa

from bolletta.ingest.formats import limits
from bolletta.ingest.tables.grid import mask
from bolletta.ingest.tables.table import Table

PREFIX = "term_"
_VALUE = pa.decimal128(18, 8)


def terms(table: Table) -> pa.Array:
    """A map for each row, by name and without the blank cells; NULL for a row with none."""
    names = sorted(name for name in table.names if name.startswith(PREFIX))
    if not names:
        return pa.nulls(len(table), pa.map_(pa.string(), _VALUE))
    columns = [table.decimals(name, _VALUE, signed=True, rounds=False) for name in names]
    for name, values in zip(names, columns, strict=True):
        table.refuse_absurd(name, values, limits.MOST_EUR)
    is_given = np.stack([mask(values.is_valid()) for values in columns], axis=1)
    rows, positions = np.nonzero(is_given)
    counts = is_given.sum(axis=1)
    return pa.MapArray.from_arrays(
        pa.array(np.append(0, counts.cumsum()), pa.int32()),
        pa.array([name.removeprefix(PREFIX) for name in names]).take(positions),
        pa.concat_arrays(columns).take(positions * len(table) + rows),
        mask=pa.array(counts == 0),
    )
