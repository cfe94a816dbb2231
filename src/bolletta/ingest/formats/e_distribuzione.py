"""e-distribuzione's curve export: a row a day, in 96 wall-clock slots, that names no point."""

import numpy as np
import pyarrow as pa

from bolletta.ingest import curve_rows
from bolletta.ingest.curve_rows import CHANGED_SLOTS, MISSING
from bolletta.ingest.document import Refused, SetAside
from bolletta.ingest.formats.curves import interval_energy
from bolletta.ingest.formats.injection import name_of_injection
from bolletta.ingest.tables.grid import Integers, integers
from bolletta.ingest.tables.layout import Layout
from bolletta.ingest.tables.reader import TableFormat
from bolletta.ingest.tables.table import Table
from bolletta.lake.datasets import CURVES

_CLOCK = [f"{slot // 4 % 24:02}:{slot % 4 * 15:02}" for slot in range(97)]
SLOTS = [f"{_CLOCK[slot]}-{_CLOCK[slot + 1]}" for slot in range(96)]
_TWO, _THREE = CHANGED_SLOTS.start, CHANGED_SLOTS.stop


def read_export(table: Table) -> dict[str, pa.Table]:
    pod = _point(table)
    table.require("giorno")
    days = table.days("giorno")
    slots = interval_energy(table, SLOTS).T.copy()
    lengths, day_numbers = curve_rows.day_lengths(days), integers(days)
    skipped_hour_used = (lengths == 23) & (slots[:, CHANGED_SLOTS] > 0).any(axis=1)
    table.fault(skipped_hour_used, "giorno", "has energy between 02:00 and 03:00, an hour that the clock skips")

    repeated = np.full((len(table), 4), MISSING, np.int64)
    for day in np.unique(day_numbers[lengths != 24]):
        rows = np.flatnonzero(day_numbers == day)
        slots[rows], repeated[rows] = _join_clock_change(table, rows, slots[rows], is_long=lengths[rows[0]] == 25)
    # The parts of such a day are now one row twice; only real repeats deserve a warning.
    _, first_rows = np.unique(day_numbers, return_index=True)
    keep = (lengths == 24) | np.isin(np.arange(len(table)), first_rows)
    table.keep(keep)
    days, quarters = days.filter(keep), curve_rows.elapsed_quarters(days, slots, repeated)[keep]

    first = table.unique_rows([days], [pa.array([row.tobytes() for row in quarters])], "day")
    return {CURVES.name: curve_rows.from_quarters([pod] * int(first.sum()), days.filter(first), quarters[first])}


def _point(table: Table) -> str:
    if name := name_of_injection(table.document):
        raise SetAside(
            "",
            f"the name {name!r} says that this is injected energy, and only withdrawals are billed. "
            "If it is not, put the file in a folder called Prelievi, under a name that does not say so",
        )
    if not table.document.pod:
        raise Refused("", "this export names no point: give --pod, or put the POD in the file's or folder's name")
    table.used_pod = True
    return table.document.pod


def _join_clock_change(table: Table, rows: Integers, parts: Integers, *, is_long: bool) -> tuple[Integers, Integers]:
    """One day's slots and its second 02:00 hour, from the rows that carry its date.

    The day may come as two rows in either order, each padded with zeros: up to the change, and from it.
    """
    parts = np.unique(parts, axis=0)
    unknown = np.full(4, MISSING, np.int64)
    can_be_early, can_be_late = parts[:, _THREE:].max(axis=1) <= 0, parts[:, :_TWO].max(axis=1) <= 0
    place = table.place(int(rows[0]))
    if len(parts) == 1:
        slots = parts[0]
        if is_long:
            # One row cannot say which 02:00 it holds, and may be one part with the other's zeros.
            slots[CHANGED_SLOTS] = MISSING
            slots[_THREE:] = MISSING if can_be_early[0] and not can_be_late[0] else slots[_THREE:]
            slots[:_TWO] = MISSING if can_be_late[0] and not can_be_early[0] else slots[:_TWO]
            table.warnings.append(f"{place}: the 25-hour day needs two rows, so its unclear hours are left out")
        return slots, unknown
    orders = [(early, 1 - early) for early in (0, 1) if can_be_early[early] and can_be_late[1 - early]]
    if len(parts) > 2 or not orders:
        lines = " and ".join(table.line(row) for row in rows[:3])
        raise Refused(place, f"{lines} have the date of a clock change, but are not the two parts of that day")
    early, late = (parts[index] for index in orders[0])
    slots = np.concatenate([early[:_THREE], late[_THREE:]])
    if is_long and len(orders) == 2:
        slots[CHANGED_SLOTS] = MISSING
        table.warnings.append(f"{place}: the two 02:00 hours cannot be told apart, so both are left out")
        return slots, unknown
    return slots, late[CHANGED_SLOTS]


LAYOUT = Layout(
    "e-distribuzione curves",
    {"giorno": "data", **dict.fromkeys(SLOTS, ""), SLOTS[-1]: "23:45-24:00"},
    required=[("giorno", *SLOTS)],
    decimal_mark=",",
)
FORMATS = [TableFormat(LAYOUT, read_export)]
