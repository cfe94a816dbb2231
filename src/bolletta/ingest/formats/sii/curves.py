"""The `Ea`, `Er`, `Erc` and `Eri` curves of a scan, as rows of elapsed quarters with multipliers applied."""

import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from bolletta.ingest import curve_rows
from bolletta.ingest.curve_rows import CLOCK_SLOTS, MISSING, QUARTERS
from bolletta.ingest.document import Rejection
from bolletta.ingest.formats.sii.records import UNIT, Records, dates, first_given, month_end, month_start, multiplied
from bolletta.ingest.formats.sii.scan import CURVE_FIELDS, Flags, Integers, reject_blocks

_ACTIVE, _REACTIVE, _CAPACITIVE_INJECTED, _INDUCTIVE_INJECTED = range(4)
_SHORT_DAY, _BEFORE_CHANGE, _AFTER_CHANGE = 1, 2, 3  # the values of Dst
_DAY_KEYS = 1 << 16  # more than the days from 1970 to 2099

# By the shape of an element: runs of wall-clock slots (first, end), each with the elapsed quarter it starts at.
_ORDINARY, _MARCH, _OCTOBER_FIRST, _OCTOBER_SECOND, _OCTOBER_UNMARKED = range(5)
_RUNS = {
    _ORDINARY: [(0, 96, 0)],
    _MARCH: [(0, 8, 0), (12, 96, 8)],
    _OCTOBER_FIRST: [(0, 12, 0)],
    _OCTOBER_SECOND: [(8, 96, 12)],
    _OCTOBER_UNMARKED: [(0, 12, 0), (12, 96, 16)],
}
_UNUSED_SLOTS = {
    _MARCH: (slice(8, 12), "E9 to E12, the hour that the clock skips on that day"),
    _OCTOBER_FIRST: (slice(12, 96), "E13 to E96, but Dst 2 ends at E12"),
    _OCTOBER_SECOND: (slice(0, 8), "E1 to E8, but Dst 3 starts at E9"),
}


@dataclass(frozen=True)
class Curves:
    rows: pa.Table | None
    last_day: Integers  # for each record, the last day that its active curve names
    warnings: list[str]


@dataclass(frozen=True)
class _Elements:
    """One entry for each curve element."""

    records: Records
    record: Integers
    kind: Integers
    day: Integers

    def place(self, element: int) -> str:
        return f"{self.records.place(self.record[element])}, {np.datetime64(int(self.day[element]), 'D')}"

    def refuse(self, faulty: Integers, cause: str) -> None:
        reject_blocks(
            self.records.block[self.record[faulty]],
            lambda at: Rejection(self.place(faulty[at]), f"{CURVE_FIELDS[self.kind[faulty[at]]]} {cause}"),
        )


def read_curves(records: Records) -> Curves:
    last_day = np.full(records.count, MISSING)
    if not len(records.scan.curve_slots):
        return Curves(None, last_day, [])
    elements, used = _date_elements(records)
    shape = _shapes(elements, used)
    used &= ~_repeats(elements, shape, used)
    active = used & (elements.kind == _ACTIVE)
    np.maximum.at(last_day, elements.record[active], elements.day[active])

    key = elements.record * _DAY_KEYS + elements.day
    row_keys = np.unique(key[active])
    if not len(row_keys):
        return Curves(None, last_day, [])
    row = np.searchsorted(row_keys, key).clip(max=len(row_keys) - 1)
    used &= row_keys[row] == key  # reactive energy has no row of its own
    record, day = np.divmod(row_keys, _DAY_KEYS)

    def quarters(kind: int, multiplier_name: str) -> Integers | None:
        chosen = np.flatnonzero(used & (elements.kind == kind))
        if not len(chosen):
            return None
        matrix = np.full((len(row_keys), QUARTERS), MISSING)
        for each_shape in np.unique(shape[chosen]):
            alike = chosen[shape[chosen] == each_shape]
            for first, end, start in _RUNS[each_shape]:
                matrix[row[alike], start : start + end - first] = records.scan.curve_slots[alike, first:end]
        if records.flow.is_2g:
            multiplier = records.multiplier(multiplier_name)[record]
            scaled = np.flatnonzero(multiplier != UNIT)
            matrix[scaled] = multiplied(matrix[scaled], multiplier[scaled, None])
        return matrix

    if records.flow.is_2g:
        records.refuse((last_day != MISSING) & (records.multiplier("Ka") == 0), "Ka is 0, which would erase the energy")
    energy = quarters(_ACTIVE, "Ka")
    assert energy is not None
    try:
        rows = curve_rows.from_quarters(
            records.pods.take(record),
            dates(day),
            energy,
            reactive_varh=quarters(_REACTIVE, "Kr"),
            injected_varh=_added(quarters(_CAPACITIVE_INJECTED, "Kr"), quarters(_INDUCTIVE_INJECTED, "Kr")),
            declared_peak_w=first_given(records.declared_peak_w(["PotMax"]), records.declared_peak_w())[record],
            rank=records.rank(record),
        )
    except curve_rows.FaultyRows as fault:
        records.refuse(np.isin(np.arange(records.count), record[fault.rows]), fault.cause)
        raise
    warnings = [
        f"{elements.place(int(element))}: the day has 25 hours but its curve has no Dst, so the second 02:00 is missing"
        for element in np.flatnonzero(active & (shape == _OCTOBER_UNMARKED))
    ]
    return Curves(rows, last_day, warnings)


def _date_elements(records: Records) -> tuple[_Elements, Flags]:
    """The elements, and which of them count."""
    scan = records.scan
    fields = np.flatnonzero(scan.field_id < len(CURVE_FIELDS))
    record = scan.field_section[fields]
    month = first_given(records.month, month_start(records.measured_on), month_start(records.day("DataPrest")))
    has_curve = np.bincount(record, minlength=records.count) > 0
    records.refuse(has_curve & (month == MISSING), "a curve needs MeseAnno or DataMisura to say its month")
    day_number = records.decode_fields(fields, _day_number, "a day of the month such as 07")
    elements = _Elements(records, record, scan.field_id[fields], month[record] + day_number - 1)
    # Some senders pad every month to 31 days.
    padding = elements.day > month_end(month)[record]
    late = _with_energy(elements, padding, slice(CLOCK_SLOTS))
    reject_blocks(
        records.block[record[late]],
        lambda at: Rejection(
            records.place(record[late[at]]), f"a curve is for day {day_number[late[at]]}, past the month's end"
        ),
    )
    return elements, ~padding & ~records.is_withdrawal[record]


def _shapes(elements: _Elements, used: Flags) -> Integers:
    dst, hours = elements.records.scan.curve_dst, curve_rows.day_lengths(dates(elements.day))
    wrong_day = ((dst == _SHORT_DAY) & (hours != 23)) | ((dst > _SHORT_DAY) & (hours != 25))
    elements.refuse(np.flatnonzero(used & wrong_day), "has the Dst of a clock change that does not fall on that day")
    shape = np.select(
        [hours == 24, hours == 23, dst == _BEFORE_CHANGE, dst == _AFTER_CHANGE],
        [_ORDINARY, _MARCH, _OCTOBER_FIRST, _OCTOBER_SECOND],
        _OCTOBER_UNMARKED,
    )
    for each_shape, (slots, which) in _UNUSED_SLOTS.items():
        elements.refuse(_with_energy(elements, used & (shape == each_shape), slots), f"has energy in {which}")
    return shape


def _with_energy(elements: _Elements, among: Flags, slots: slice) -> Integers:
    chosen = np.flatnonzero(among)
    found: Integers = chosen[(elements.records.scan.curve_slots[chosen, slots] > 0).any(axis=1)]
    return found


def _repeats(elements: _Elements, shape: Integers, used: Flags) -> Flags:
    """The exact copies of an earlier element. Any other second curve for a day is refused."""
    chosen = np.flatnonzero(used)
    key = ((elements.record * _DAY_KEYS + elements.day) * len(CURVE_FIELDS) + elements.kind)[chosen]
    order = np.lexsort((shape[chosen], key))
    same_day = np.flatnonzero(np.diff(key[order]) == 0)
    earlier, later = chosen[order[same_day]], chosen[order[same_day + 1]]
    slots = elements.records.scan.curve_slots
    is_copy = (shape[earlier] == shape[later]) & (slots[earlier] == slots[later]).all(axis=1)
    is_pair = (shape[earlier] == _OCTOBER_FIRST) & (shape[later] == _OCTOBER_SECOND)
    elements.refuse(later[~is_copy & ~is_pair], "is given twice for that day, with different values")
    copies = np.zeros(len(used), np.bool_)
    copies[later[is_copy]] = True
    return copies


def _added(first: Integers | None, second: Integers | None) -> Integers | None:
    """A point may be sent one of the two kinds of injected energy alone."""
    if first is None or second is None:
        return second if first is None else first
    first_sent, second_sent = ((each != MISSING).any(axis=1, keepdims=True) for each in (first, second))
    both = np.where((first == MISSING) | (second == MISSING), MISSING, first + second)
    return np.where(first_sent & second_sent, both, np.maximum(first, second))


def _day_number(text: str) -> int:
    if not re.fullmatch(r"0?[1-9]|[12][0-9]|3[01]", text):
        raise ValueError(text)
    return int(text)
