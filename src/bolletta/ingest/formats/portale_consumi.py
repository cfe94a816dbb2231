"""The Portale Consumi's `letture.csv`: a row for each point and day, with registers, a curve or both."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bolletta.ingest import curve_rows
from bolletta.ingest.curve_rows import CHANGED_SLOTS, CLOCK_SLOTS, MISSING, Rank
from bolletta.ingest.formats import limits
from bolletta.ingest.formats.cancellations import cancellation_rows
from bolletta.ingest.formats.curves import interval_energy
from bolletta.ingest.formats.readings import REGISTER_DIGITS, energy_columns, register_rows
from bolletta.ingest.tables.grid import Integers, Mask, group_codes, integers, mask
from bolletta.ingest.tables.layout import Layout
from bolletta.ingest.tables.reader import TableFormat
from bolletta.ingest.tables.table import Table
from bolletta.lake.datasets import CANCELLATIONS, CURVES, REGISTERS

_REGISTERS = ["lettura_monoraria", *(f"lettura_f{band}" for band in range(1, 7))]
_ACTIVE, _REACTIVE = ([f"{prefix}{slot}" for slot in range(1, 97)] for prefix in ("ea", "er"))
_WITHDRAWAL_WORDS = r"per errore|annull| 0?3$"  # the SII's Motivazione 3
_CORRECTION_WORDS = "sostitu|rettific|ricostru"
_SORTS = 4
_ESTIMATE, _PERIODIC, _WITHDRAWAL, _CORRECTION = range(_SORTS)
_SENT_KINDS = ("actual", "estimated")


def read_export(table: Table) -> dict[str, pa.Table]:
    pods = table.pods()
    table.require("data_lettura")
    days = table.days("data_lettura")
    notes = _notes(table)
    qualities, standing = _qualities(notes), _standings(table, notes)
    groups = group_codes([pods, days, pc.equal(qualities, "self")])
    is_withdrawn, withdraws = _withdrawals(table, groups, standing)
    bands, total = _registers(table)
    active, reactive = (interval_energy(table, names).T for names in (_ACTIVE, _REACTIVE))

    values = energy_columns(bands, total)
    readings = _latest(table, groups, standing, (total >= 0) & ~is_withdrawn, list(values.values()))
    columns = {"pod": pods, "day": days, "event": pa.repeat("reading", len(table)), **values}

    has_curve = (active.max(axis=1) >= 0) & ~is_withdrawn
    curves = _latest(table, groups, standing, has_curve, [pa.array([row.tobytes() for row in active])])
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

    tables = {
        REGISTERS.name: register_rows(columns, qualities).filter(readings),
        CURVES.name: curve_rows.from_quarters(
            pods.filter(curves),
            days.filter(curves),
            quarters(active),
            reactive_varh=quarters(reactive),
            rank=Rank(quality=qualities.filter(curves)),
        ),
    }
    if withdraws.any():
        # An earlier export may have loaded what this one withdraws. A customer's own reading is not the distributor's.
        taken_back = [cancellation_rows(CURVES, pods, days)]
        taken_back += [cancellation_rows(REGISTERS, pods, days, pa.repeat(kind, len(table))) for kind in _SENT_KINDS]
        tables[CANCELLATIONS.name] = pa.concat_tables(rows.filter(withdraws) for rows in taken_back)
    return tables


def _notes(table: Table) -> pa.Array:
    """The portal describes a reading in free text."""
    return pc.binary_join_element_wise(
        *(table.text(name, pc.utf8_lower).fill_null("") for name in ("tipo_flusso", "motivazione")), " "
    )


def _standings(table: Table, notes: pa.Array) -> Integers:
    """Of two rows for one day the higher counts: the later received, then by what each is."""
    sorts = np.select(
        [mask(pc.match_substring_regex(notes, pattern)) for pattern in (_WITHDRAWAL_WORDS, _CORRECTION_WORDS, "stim")],
        [_WITHDRAWAL, _CORRECTION, _ESTIMATE],
        _PERIODIC,
    )
    return np.asarray(integers(table.days("data_ricezione")) * _SORTS + sorts)


def _withdrawals(table: Table, groups: Integers, standing: Integers) -> tuple[Mask, Mask]:
    """The rows that are a withdrawal or fall to one, and the withdrawals that nothing follows."""
    is_withdrawal = standing % _SORTS == _WITHDRAWAL
    # A withdrawal that does not say when it came is the last word.
    standing = np.where(is_withdrawal & (standing < 0), np.iinfo(np.int64).max, standing)
    is_withdrawn = standing <= _highest(groups, standing, is_withdrawal)
    is_last = is_withdrawal & (standing == _highest(groups, standing, np.ones_like(is_withdrawal)))
    table.warn(is_last, None, "the distributor withdraws the reading of that day as sent by mistake, so none counts")
    return is_withdrawn, is_last


def _highest(groups: Integers, standing: Integers, rows: Mask) -> Integers:
    """For each row, the highest standing among these rows of its group."""
    highest = np.full(groups.max() + 1, np.iinfo(np.int64).min)
    np.maximum.at(highest, groups[rows], standing[rows])
    return highest[groups]


def _qualities(notes: pa.Array) -> pa.Array:
    is_estimate = mask(pc.match_substring(notes, "stim")) & ~mask(pc.match_substring_regex(notes, _CORRECTION_WORDS))
    return pc.if_else(pc.match_substring(notes, "autolettura"), "self", pc.if_else(is_estimate, "estimated", "actual"))


def _registers(table: Table) -> tuple[Integers, Integers]:
    """F1 to F3, and the total. Registers that are all zero fill the columns that a meter does not use."""
    single, *by_band = table.thousandths(_REGISTERS, digits=REGISTER_DIGITS)
    for name, values in zip(_REGISTERS, (single, *by_band), strict=True):
        table.refuse_absurd(name, pa.array(values // 1000), limits.MOST_REGISTER_KWH, "kWh")
    bands = np.stack(by_band)
    has_bands = bands.max(axis=0) > 0
    table.require(*_REGISTERS[1:4], rows=has_bands)
    total = np.where(has_bands, bands.clip(min=0).sum(axis=0), np.where(single > 0, single, MISSING))
    return np.where(has_bands, bands[:3], MISSING), total


def _latest(table: Table, groups: Integers, standing: Integers, rows: Mask, values: list[pa.Array]) -> Mask:
    """Of these rows, the one that counts for each point and day: a substitute reading repeats the date."""
    highest = _highest(groups, standing, rows)
    # Without its date of receipt, a row cannot be ranked against one that has it.
    replaced = rows & (standing < highest) & ((standing >= 0) | (highest < 0))
    table.warn(replaced, None, "is replaced by a correction or a later row for the same day")
    current = rows & ~replaced
    apart = pa.array(np.where(current, -1, np.arange(len(table))))
    first = table.unique_rows([pa.array(groups), apart], values, "POD and day", rejects=True)
    return current & first & ~table.bad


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
    unread=["annomese_riferimento"],
)
FORMATS = [TableFormat(LAYOUT, read_export)]
