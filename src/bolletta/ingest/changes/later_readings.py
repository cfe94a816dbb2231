"""Readings dated after the issued months that may still change one, found without DuckDB."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

import pyarrow as pa
import pyarrow.compute as pc

from bolletta.home import Home
from bolletta.ingest.changes.overlaps import read_columns
from bolletta.lake.datasets import REGISTERS
from bolletta.ledger.catalog import Part


def contradicted_points(home: Home, new: Sequence[Part], parts: Sequence[Part], last_month: date) -> set[str]:
    """Those whose later reading is below the last issued month's, or is the first to state a multiplier."""
    later = [part for part in new if part.dataset == REGISTERS.name and part.month and part.month > last_month]
    issued = [part for part in parts if part.dataset == REGISTERS.name and part.month == last_month]
    if not later or not issued:
        return set()
    both = _by_point(home, later, "min").join(
        _by_point(home, issued, "max"), "pod", join_type="inner", right_suffix="_was"
    )
    has_fallen = pc.field("total_wh") < pc.field("total_wh_was")
    gains_multiplier = (pc.field("active_multiplier") != Decimal(1)) & pc.field("active_multiplier_was").is_null()
    return set(both.filter(has_fallen | gains_multiplier)["pod"].to_pylist())


def _by_point(home: Home, parts: Sequence[Part], extreme: str) -> pa.Table:
    def reduced(rows: pa.Table) -> pa.Table:
        found = rows.group_by("pod", use_threads=False).aggregate([("total_wh", extreme), ("active_multiplier", "max")])
        return found.rename_columns({f"total_wh_{extreme}": "total_wh", "active_multiplier_max": "active_multiplier"})

    names = ["pod", "total_wh", "active_multiplier"]
    return reduced(pa.concat_tables(reduced(rows) for part in parts for rows in read_columns(home, part, names)))
