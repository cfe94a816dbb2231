"""A scan as typed columns, with a row for each record.

A record is a section (`Misura`, `Consumo`, ...) with the fields of its `DatiPod`, or a `DatiPod` without one.
Days are counted from 1970, and every absent value is `MISSING`.
"""

import re
from collections.abc import Callable, Sequence
from datetime import date

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bolletta.civil_time import FIRST_YEAR, LAST_YEAR
from bolletta.ingest.curve_rows import MISSING, Rank
from bolletta.ingest.document import Rejection
from bolletta.ingest.formats.sii.codes import Flow
from bolletta.ingest.formats.sii.scan import (
    CURVE_FIELDS,
    ENERGY_FIELDS,
    FIELD_IDS,
    FIELDS,
    NO_SECTION,
    NOT_A_NUMBER,
    NUMBER_FIELDS,
    PEAK_FIELDS,
    SECTIONS,
    Flags,
    Integers,
    Scan,
    number_fault,
    reject_blocks,
    thousandths,
    to_numpy,
)
from bolletta.ingest.tables.pods import POD_LENGTH, POD_PATTERN

UNIT = 1000  # a multiplier of 1, in thousandths
_EPOCH = date(1970, 1, 1)
_REGISTER_DIGITS = 12
# Keeps the product of a multiplier and a quarter-hour or a peak inside 64 bits.
_LARGEST_FACTOR = 999_999_999
_WITHDRAWAL = 3
_QUALITIES = {"E": "actual", "S": "estimated", "A": "self"}
_STATUSES = ("valid", "unvalidated", "history")


class Records:
    def __init__(self, scan: Scan, flow: Flow) -> None:
        self.scan, self.flow = scan, flow
        bare_blocks = np.flatnonzero(np.bincount(scan.section_block, minlength=scan.block_count) == 0)
        self.block = np.concatenate([scan.section_block, bare_blocks])
        self.count = len(self.block)
        self._kind = np.concatenate([scan.section_kind, np.full(len(bare_blocks), NO_SECTION)])
        self._cells = self._place_fields()
        self._numbers = self._convert_numbers()
        self.pods = self._pods()
        self.month = self._decode("MeseAnno", _month, "a month such as 05/2026")
        self.measured_on = self.day("DataMisura")
        self.is_correction = self._given("TipoRettifica") | flow.is_correction
        self.is_withdrawal = self._withdrawals()
        # A correction carries no TipoDato: it is the distributor's last word.
        self._quality = np.where(self.is_correction, 0, self.choice("TipoDato", list(_QUALITIES)).clip(0))
        unvalidated = self.choice("Validato", ("S", "N")) == 1
        self._status = np.where(unvalidated, 1, 2 if flow.is_history else 0)

    def place(self, record: int) -> str:
        return self.scan.place(int(self.block[record]))

    def refuse(self, faulty: Flags, cause: str) -> None:
        records = np.flatnonzero(faulty)
        reject_blocks(self.block[records], lambda at: Rejection(self.place(records[at]), cause))

    def in_section(self, name: str) -> Flags:
        inside: Flags = self._kind == SECTIONS.index(name)
        return inside

    def number(self, name: str) -> Integers:
        """In thousandths."""
        values: Integers = self._numbers[self._cells[FIELD_IDS[name]]]
        return values

    def day(self, name: str) -> Integers:
        return self._decode(name, _day, "a date such as 31/05/2026")

    def choice(self, name: str, allowed: Sequence[str]) -> Integers:
        """The index of the value among those allowed."""
        return self._decode(name, lambda text: allowed.index(text.upper()), " or ".join(allowed))

    def is_one_of(self, name: str, *values: str) -> Flags:
        matches: Flags = self._decode(name, lambda text: text.upper() in values, "") == 1
        return matches

    def multiplier(self, name: str) -> Integers:
        values = self.number(name)
        self.refuse(values > _LARGEST_FACTOR, f"{name} is above 999999,999")
        return np.where(values == MISSING, UNIT, values)

    def declared_peak_w(self, names: Sequence[str] = PEAK_FIELDS) -> Integers:
        peak: Integers = np.max([self.number(name) for name in names], axis=0)
        self.refuse(peak > _LARGEST_FACTOR, "a peak power is above 999999,999 kW")
        is_2g = self.is_one_of("TipoMisuratore", "G") if self.flow.is_meter_change else self.flow.is_2g
        return multiplied(peak, np.where(is_2g, self.multiplier("Kp"), UNIT))

    def rank(self, rows: Integers) -> Rank:
        return Rank(
            flow=self.flow.code,
            quality=pa.array(list(_QUALITIES.values()), pa.string()).take(self._quality[rows]),
            is_correction=pa.array(self.is_correction[rows]),
            status=pa.array(_STATUSES, pa.string()).take(self._status[rows]),
        )

    def _text(self, field: int) -> str:
        return str(self.scan.field_text[field].as_py())

    def _refuse_field(self, faulty: Integers, cause: Callable[[str, str], str]) -> None:
        blocks = self.scan.field_block[faulty]

        def explain(at: int) -> Rejection:
            field = faulty[at]
            return Rejection(
                self.scan.place(int(blocks[at])), cause(FIELDS[self.scan.field_id[field]], self._text(field))
            )

        reject_blocks(blocks, explain)

    def _place_fields(self) -> Integers:
        """For each field id and record, where the value is in the scan. A section's own value comes first."""
        scan = self.scan
        outside = scan.field_section == NO_SECTION
        stray = np.flatnonzero(outside & (scan.field_id < len(ENERGY_FIELDS)))
        self._refuse_field(stray, lambda name, _: f"{name} is not inside one of {', '.join(SECTIONS)}")
        fields = np.flatnonzero(
            (scan.field_id >= len(CURVE_FIELDS)) & (to_numpy(pc.binary_length(scan.field_text)) > 0)
        )
        owners = np.where(outside, self.count + scan.field_block, scan.field_section)[fields]
        cells = np.full((len(FIELDS), self.count + scan.block_count), MISSING)
        cells[scan.field_id[fields], owners] = fields
        kept = cells[scan.field_id[fields], owners]
        if (repeated := kept != fields).any():
            same = pc.equal(scan.field_text.take(kept[repeated]), scan.field_text.take(fields[repeated]))
            self._refuse_field(fields[repeated][~to_numpy(same)], lambda name, _: f"{name} is given two values")
        own = cells[:, : self.count]
        return np.where(own == MISSING, cells[:, self.count + self.block], own)

    def _convert_numbers(self) -> Integers:
        """A value for each field of the scan, and a last one that an absent field's index (-1) finds."""
        ids = self.scan.field_id
        fields = np.flatnonzero((ids >= len(CURVE_FIELDS)) & (ids < len(CURVE_FIELDS) + len(NUMBER_FIELDS)))
        numbers = np.full(len(ids) + 1, MISSING)
        numbers[fields] = thousandths(self.scan.field_text.take(fields), _REGISTER_DIGITS)
        faulty = np.flatnonzero(numbers == NOT_A_NUMBER)
        self._refuse_field(faulty, lambda name, text: number_fault(name, text, _REGISTER_DIGITS))
        return numbers

    def _given(self, name: str) -> Flags:
        given: Flags = self._cells[FIELD_IDS[name]] != MISSING
        return given

    def _decode(self, name: str, convert: Callable[[str], int], expected: str) -> Integers:
        values, given = np.full(self.count, MISSING), self._given(name)
        if given.any():
            values[given] = self.decode_fields(self._cells[FIELD_IDS[name]][given], convert, expected)
        return values

    def decode_fields(self, fields: Integers, convert: Callable[[str], int], expected: str) -> Integers:
        """Convert each distinct text once. `convert` raises ValueError for one that it cannot read."""
        encoded = self.scan.field_text.take(fields).dictionary_encode()
        indices = to_numpy(encoded.indices)
        distinct = np.empty(len(encoded.dictionary), np.int64)
        unread = []
        for index, text in enumerate(encoded.dictionary.to_pylist()):
            try:
                distinct[index] = convert(text)
            except ValueError:
                unread.append(index)
        if unread:
            self._refuse_field(
                fields[np.isin(indices, unread)], lambda name, bad: f"{name} is {bad[:40]!r}, not {expected}"
            )
        values: Integers = distinct[indices]
        return values

    def _pods(self) -> pa.Array:
        self.refuse(~self._given("Pod"), "Pod is missing")
        fields = self._cells[FIELD_IDS["Pod"]]
        pods = pc.ascii_upper(self.scan.field_text.take(fields))
        faulty = fields[~to_numpy(pc.match_substring_regex(pods, f"^{POD_PATTERN}$"))]
        self._refuse_field(faulty, lambda _, text: f"{text[:40]!r} is not a POD such as IT001E12345678")
        return pc.utf8_slice_codeunits(pods, 0, POD_LENGTH)

    def _withdrawals(self) -> Flags:
        if self.flow.is_meter_change or self.flow.is_history:  # their reasons are another list
            return np.zeros(self.count, np.bool_)
        reason = self._decode("Motivazione", _reason, "a number such as 2")
        withdrawn: Flags = reason == _WITHDRAWAL
        self.refuse(
            withdrawn & ~self.is_correction, f"Motivazione 3 withdraws data, but {self.flow.code} is no correction"
        )
        return withdrawn


def multiplied(values: Integers, multiplier: Integers) -> Integers:
    """Rounded half up. A multiplier of zero stands for a quantity that the meter does not measure."""
    return np.where((values == MISSING) | (multiplier == 0), MISSING, (values * multiplier + UNIT // 2) // UNIT)


def first_given(*columns: Integers) -> Integers:
    return np.select([column != MISSING for column in columns], list(columns), MISSING)


def month_start(days: Integers, months_later: int = 0) -> Integers:
    months = days.astype("datetime64[D]").astype("datetime64[M]") + months_later
    return np.where(days == MISSING, MISSING, months.astype("datetime64[D]").astype(np.int64))


def month_end(days: Integers) -> Integers:
    return np.where(days == MISSING, MISSING, month_start(days, 1) - 1)


def dates(days: Integers) -> pa.Array:
    return pa.array(days.astype(np.int32)).view(pa.date32())


def _day(text: str) -> int:
    found = re.fullmatch(r"(\d\d?)/(\d\d?)/(\d{4})", text, re.ASCII)
    if not found or not FIRST_YEAR <= int(found[3]) <= LAST_YEAR:
        raise ValueError(text)
    return (date(int(found[3]), int(found[2]), int(found[1])) - _EPOCH).days


def _month(text: str) -> int:
    return _day(f"01/{text}")


def _reason(text: str) -> int:
    if not re.fullmatch(r"\d\d?", text, re.ASCII):
        raise ValueError(text)
    return int(text)
