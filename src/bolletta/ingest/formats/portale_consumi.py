"""The Portale Consumi's `letture.csv`: a row for each point and day, with registers, a curve or both."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bolletta.ingest import curve_rows
from bolletta.ingest.curve_rows import CHANGED_SLOTS, CLOCK_SLOTS, MISSING, Rank
from bolletta.ingest.formats.curves import INTERVAL_DIGITS
from bolletta.ingest.formats.readings import REGISTER_DIGITS, energy_columns, register_rows
from bolletta.ingest.tables.grid import Integers, Mask, integers, mask
from bolletta.ingest.tables.layout import Layout
from bolletta.ingest.tables.reader import TableFormat
from bolletta.ingest.tables.table import Table, group_codes
from bolletta.lake.datasets import CURVES, REGISTERS

_REGISTERS = ["lettura_monoraria", *(f"lettura_f{band}" for band in range(1, 7))]
_ACTIVE, _REACTIVE = ([f"{prefix}{slot}" for slot in range(1, 97)] for prefix in ("ea", "er"))


def read_export(table: Table) -> dict[str, pa.Table]:
    pods = table.pods()
    table.require("data_lettura")
    days = table.days("data_lettura")
    qualities = _qualities(table)
    bands, total = _registers(table)
    active, reactive = (table.thousandths(names, digits=INTERVAL_DIGITS).T for names in (_ACTIVE, _REACTIVE))

    values = energy_columns(bands, total)
    readings = _latest(table, pods, days, total >= 0, list(values.values()))
    columns = {"pod": pods, "day": days, "event": pa.repeat("reading", len(table)), **values}

    curves = _latest(table, pods, days, active.max(axis=1) >= 0, [pa.array([row.tobytes() for row in active])])
    curves &= _agrees_with_registers(table, pods, days, np.where(readings, total, MISSING), active)
    is_wall_clock, is_clear = _clock_layout(table, days, active, curves)
    curves &= is_clear

    def quarters(slots: Integers) -> Integers:
        chosen = slots[curves]
        is_short = curve_rows.day_lengths(days.filter(curves)) == 23
        # Only March's wall-clock rows have to move; the other days are in elapsed order as they stand.
        shifts = is_short & is_wall_clock[curves]
        chosen[shifts, CHANGED_SLOTS.start : -4] = chosen[shifts, CHANGED_SLOTS.stop :]
        chosen[is_short, -4:] = MISSING
        return np.pad(chosen, ((0, 0), (0, curve_rows.QUARTERS - CLOCK_SLOTS)), constant_values=MISSING)

    return {
        REGISTERS.name: register_rows(columns, qualities).filter(readings),
        CURVES.name: curve_rows.from_quarters(
            pods.filter(curves),
            days.filter(curves),
            quarters(active),
            reactive_varh=quarters(reactive),
            rank=Rank(quality=qualities.filter(curves)),
        ),
    }


def _qualities(table: Table) -> pa.Array:
    """The portal describes a reading in free text."""
    notes = pc.binary_join_element_wise(
        *(table.text(name, pc.utf8_lower).fill_null("") for name in ("tipo_flusso", "motivazione")), " "
    )
    is_estimate = mask(pc.match_substring(notes, "stim")) & ~mask(pc.match_substring_regex(notes, "sostitu|rettific"))
    return pc.if_else(pc.match_substring(notes, "autolettura"), "self", pc.if_else(is_estimate, "estimated", "actual"))


def _registers(table: Table) -> tuple[Integers, Integers]:
    """F1 to F3, and the total. Registers that are all zero fill the columns that a meter does not use."""
    single, *by_band = table.thousandths(_REGISTERS, digits=REGISTER_DIGITS)
    bands = np.stack(by_band)
    has_bands = bands.max(axis=0) > 0
    table.require(*_REGISTERS[1:4], rows=has_bands)
    total = np.where(has_bands, bands.clip(min=0).sum(axis=0), np.where(single > 0, single, MISSING))
    return np.where(has_bands, bands[:3], MISSING), total


def _latest(table: Table, pods: pa.Array, days: pa.Array, rows: Mask, values: list[pa.Array]) -> Mask:
    """Of these rows, the last received for each point and day: a substitute reading repeats the date."""
    received = integers(table.days("data_ricezione"))
    groups = group_codes([pods, days])
    newest = np.full(groups.max() + 1, -1)
    np.maximum.at(newest, groups[rows], received[rows])
    replaced = rows & (received >= 0) & (received < newest[groups])
    table.warn(replaced, None, "is replaced by a row received later for the same day")
    current = rows & ~replaced
    apart = pa.array(np.where(current, -1, np.arange(len(table))))
    return current & table.unique_rows([pa.array(groups), apart], values, "POD and day")


def _agrees_with_registers(table: Table, pods: pa.Array, days: pa.Array, total_wh: Integers, slots: Integers) -> Mask:
    """False for a curve of zeros on a day when the registers moved. Any other mismatch only warns."""
    points, day_numbers = group_codes([pods]), integers(days)
    read = np.flatnonzero(total_wh >= 0)
    read = read[np.lexsort((day_numbers[read], points[read]))]
    before, after = read[:-1], read[1:]
    follows = (points[before] == points[after]) & (day_numbers[after] - day_numbers[before] == 1)
    before, after = before[follows], after[follows]
    used, drawn = total_wh[after] - total_wh[before], slots[after].sum(axis=1)
    differs = np.zeros(len(table), np.bool_)
    # Registers may be cut to whole kWh in each of three bands.
    differs[after] = (slots[after] >= 0).all(axis=1) & (abs(used - drawn) > 3000 + abs(used) // 20)
    table.warn(differs, None, "the curve does not add up to the day's change in the registers")

    # A meter without a curve may have its slots filled with zeros.
    is_zero = (slots <= 0).all(axis=1)
    never_draws = np.bincount(points, ~is_zero)[points] == 0
    first_wh, last_wh = np.full(points.max() + 1, np.iinfo(np.int64).max), np.zeros(points.max() + 1, np.int64)
    np.minimum.at(first_wh, points[read], total_wh[read])
    np.maximum.at(last_wh, points[read], total_wh[read])
    return np.asarray(~(is_zero & (differs | (never_draws & (last_wh > first_wh)[points]))))


def _clock_layout(table: Table, days: pa.Array, slots: Integers, rows: Mask) -> tuple[Mask, Mask]:
    """Whether a row's slots follow the wall clock, and whether that is certain.

    How the portal lays out a clock change is not documented, so the values must show it.
    """
    lengths = curve_rows.day_lengths(days)
    gap_at_two, gap_at_end = (slots[:, CHANGED_SLOTS] <= 0).all(axis=1), (slots[:, -4:] <= 0).all(axis=1)
    is_clear = (lengths == 24) | ((lengths == 23) & (gap_at_two != gap_at_end))
    table.warn(rows & ~is_clear, "data_lettura", "has a clock change that its 96 slots leave unclear: no curve is read")
    return np.asarray(gap_at_two), is_clear


LAYOUT = Layout(
    "Portale Consumi readings",
    dict.fromkeys(
        ["pod", "data_lettura", "data_ricezione", "motivazione", "tipo_flusso", *_REGISTERS, *_ACTIVE, *_REACTIVE], ""
    ),
    required=[("pod", "data_lettura", "data_ricezione", *_REGISTERS[:4])],
    decimal_mark=".",
    has_other_columns=True,
)
FORMATS = [TableFormat(LAYOUT, read_export)]
