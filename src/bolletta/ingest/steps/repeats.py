"""Holding one document to one row for each point and day, so that no later ranking can tie."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from bolletta.ingest.document import Parsed, Rejection
from bolletta.lake.datasets import CANCELLATIONS, CONSUMPTIONS, CURVES, REGISTERS

_KEYS = {
    CURVES.name: ("pod", "day"),
    REGISTERS.name: ("pod", "day", "event", "quality", "status"),
    CONSUMPTIONS.name: ("pod", "day", "first_day", "quality", "status"),
    CANCELLATIONS.name: ("pod", "day", "first_day", "target", "reading_kind"),
}
# Best first, as billing ranks them across files.
_PREFERENCE = {
    "status": ("valid", "history", "unvalidated"),
    "is_correction": (True, False),
    "quality": ("actual", "self", "estimated"),
}


def settle_repeats(parsed: Parsed) -> Parsed:
    """Drop exact copies and outranked rows. Where the best rows differ, that point's day is rejected."""
    tables, warnings, rejections = dict(parsed.tables), list(parsed.warnings), list(parsed.rejections)
    for name, key in _KEYS.items():
        rows = tables.get(name)
        if rows is None or rows.num_rows < 2:
            continue
        identity = _identity(rows, key)
        ordered = np.sort(identity)
        if (ordered[1:] != ordered[:-1]).all():
            continue
        tables[name], outranked, contested = _best_rows(rows, identity)
        rejections += [
            Rejection(f"POD {row['pod']}, {row['day']}", f"the file gives two different {name} for that day")
            for row in contested.select(["pod", "day"]).to_pylist()
        ]
        if outranked:
            warnings.append(
                f"{outranked} repeated days of {name} were left out for a better row of the same file "
                "(validated before not, corrected before periodic, measured before estimated)"
            )
    return replace(parsed, tables=tables, warnings=warnings, rejections=rejections)


def _identity(rows: pa.Table, key: tuple[str, ...]) -> NDArray[np.int64]:
    """One integer for each distinct key."""
    identity = np.zeros(rows.num_rows, np.int64)
    for name in key:
        encoded = rows[name].combine_chunks().dictionary_encode(null_encoding="encode")
        identity = identity * len(encoded.dictionary) + encoded.indices.to_numpy()
    return identity


def _best_rows(rows: pa.Table, identity: NDArray[np.int64]) -> tuple[pa.Table, int, pa.Table]:
    """The rows that count, how many are outranked, and a row of each key that has no single best."""
    rank = np.zeros(rows.num_rows, np.int64)
    for column, best_first in _PREFERENCE.items():
        if column in rows.column_names:
            rank = rank * len(best_first) + pc.index_in(rows[column], pa.array(best_first)).to_numpy()
    order = np.lexsort((rank, identity))
    repeats = np.diff(identity[order]) == 0
    ties = np.flatnonzero(repeats & (np.diff(rank[order]) == 0))
    earlier, later = rows.take(order[ties]), rows.take(order[ties + 1])
    differing = (
        []
        if earlier.equals(later)
        else [one != other for one, other in zip(earlier.to_pylist(), later.to_pylist(), strict=True)]
    )
    best = np.sort(order[np.append(True, ~repeats)])
    rivals = order[ties[np.flatnonzero(differing)]]
    standing = identity * (rank.max() + 1) + rank
    is_contested = np.isin(standing[best], standing[rivals])
    return rows.take(best[~is_contested]), int(repeats.sum()) - len(ties), rows.take(best[is_contested])
