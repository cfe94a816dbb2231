"""What a scan holds besides curves: registers, consumptions and withdrawals."""

from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa

from bolletta.ingest.curve_rows import MISSING, nullable, rank_columns
from bolletta.ingest.document import Rejection
from bolletta.ingest.formats.sii.records import UNIT, Records, dates, first_given, month_end
from bolletta.ingest.formats.sii.scan import BAND_FIELDS, Flags, Integers
from bolletta.ingest.rows import rows_of
from bolletta.lake.datasets import CANCELLATIONS, CONSUMPTIONS, REGISTERS

_EVENTS = ("reading", "removal", "fitting", "activation")
_MOST_DIGITS = 12


@dataclass
class Readings:
    has_values: Flags  # for each record
    tables: dict[str, pa.Table] = field(default_factory=dict)
    rejections: list[Rejection] = field(default_factory=list)


def read_readings(records: Records, last_curve_day: Integers) -> Readings:
    bands = np.array([records.number(name) for name in BAND_FIELDS])
    single = records.number("EaM")
    given = ((bands != MISSING).any(axis=0) | (single != MISSING)) & ~records.is_withdrawal
    readings = Readings(has_values=given | records.is_withdrawal)
    if records.is_withdrawal.any():
        readings.tables[CANCELLATIONS.name] = _cancellations(records)
    if not given.any():
        return readings

    energy = _energy(records, bands, single)
    whole = given & (energy["total_wh"] != MISSING)
    for record in np.flatnonzero(given & ~whole):
        absent = " and ".join(BAND_FIELDS[band] for band in range(3) if bands[band, record] == MISSING)
        readings.rejections.append(
            Rejection(records.place(int(record)), f"the reading lacks {absent}, and absent is not zero")
        )
    is_consumption = records.in_section("Consumo")
    if (chosen := whole & ~is_consumption).any():
        readings.tables[REGISTERS.name] = _registers(records, chosen, energy, last_curve_day)
    if (chosen := whole & is_consumption).any():
        readings.tables[CONSUMPTIONS.name] = _consumptions(records, chosen, energy)
    return readings


def _energy(records: Records, bands: Integers, single: Integers) -> dict[str, Integers]:
    band_total = np.where((bands[:3] != MISSING).all(axis=0), bands.clip(0).sum(axis=0), MISSING)
    # A block may carry both layouts, with zeros in the one that does not apply.
    both_or_neither = (single > 0) == (band_total > 0)
    prefers_single = np.where(both_or_neither, records.is_one_of("Trattamento", "M"), single > 0)
    is_single = (single != MISSING) & ((band_total == MISSING) | prefers_single)
    capacitive, inductive = records.number("ErcF3"), records.number("EriF3")
    return {
        **{f"f{band + 1}_wh": np.where(is_single, MISSING, bands[band]) for band in range(3)},
        "total_wh": np.where(is_single, single, band_total),
        "reactive_f1_varh": records.number("ErF1"),
        "reactive_f2_varh": records.number("ErF2"),
        "injected_f3_varh": np.where(capacitive == MISSING, inductive, capacitive + inductive.clip(0)),
        "declared_peak_w": records.declared_peak_w(),
    }


def _job_day(records: Records) -> Integers:
    """The day of the reading that goes with `DataPrest`."""
    job = records.day("DataPrest")
    handover = records.is_one_of("Raccolta", "S", "V") | records.is_one_of("TipoRettifica", "S", "V")
    return np.where((job != MISSING) & (handover | records.flow.is_handover), job - 1, job)


def _registers(records: Records, chosen: Flags, energy: dict[str, Integers], last_curve_day: Integers) -> pa.Table:
    day = first_given(records.measured_on, last_curve_day, _job_day(records), month_end(records.month))
    if records.flow.is_activation:
        # The meter stood still until the supply began, so the opening reading is also that of the eve.
        day = day - ((day != MISSING) & (day == records.day("DataPrest")) & (last_curve_day == MISSING))
    records.refuse(chosen & (day == MISSING), "the registers have no date: DataMisura is missing")
    removal = records.in_section("Smontaggio")
    event = np.select([removal, records.in_section("Montaggio")], [1, 2], 3 if records.flow.is_activation else 0)

    def multiplier(name: str) -> Integers:
        if records.flow.multipliers_applied:
            return np.full(records.count, UNIT)
        # A removal does not repeat the old meter's multipliers: its earlier readings have them.
        return np.where(removal & (records.number(name) == MISSING), MISSING, records.multiplier(name))

    active, reactive = multiplier("Ka"), multiplier("Kr")
    records.refuse(chosen & (active == 0), "Ka is 0, which would erase the energy")
    unmeasured = {
        name: np.where(reactive == 0, MISSING, values) for name, values in energy.items() if name.endswith("_varh")
    }
    digits = records.number("CifreAtt") // UNIT
    digits = np.where((digits >= 1) & (digits <= _MOST_DIGITS), digits, MISSING)
    rows = np.flatnonzero(chosen)
    columns = _shared_columns(records, rows, day, energy | unmeasured) | {
        "event": pa.array(_EVENTS, pa.string()).take(event[rows]),
        "active_multiplier": _decimals(active[rows]),
        "reactive_multiplier": _decimals(np.where(reactive == 0, MISSING, reactive)[rows]),
        "digits": nullable(digits[rows].astype(np.int8)),
    }
    return rows_of(REGISTERS, columns)


def _consumptions(records: Records, chosen: Flags, energy: dict[str, Integers]) -> pa.Table:
    day = first_given(records.measured_on, _job_day(records), month_end(records.month))
    first_day = first_given(records.day("DataInizioPeriodo"), records.month)
    records.refuse(chosen & (day == MISSING), "Consumo has no end: DataMisura is missing")
    records.refuse(chosen & (first_day == MISSING), "Consumo has no start: DataInizioPeriodo is missing")
    records.refuse(chosen & (first_day > day), "DataInizioPeriodo is after the end of the period")
    rows = np.flatnonzero(chosen)
    columns = _shared_columns(records, rows, day, energy) | {"first_day": dates(first_day[rows])}
    return rows_of(CONSUMPTIONS, columns)


def _cancellations(records: Records) -> pa.Table:
    job_day = _job_day(records)
    first_day = first_given(records.measured_on, records.month, job_day)
    day = first_given(records.measured_on, month_end(records.month), job_day)
    records.refuse(records.is_withdrawal & (day == MISSING), "Motivazione 3 names neither DataMisura nor MeseAnno")
    rows = np.flatnonzero(records.is_withdrawal)
    columns = {"pod": records.pods.take(rows), "day": dates(day[rows]), "first_day": dates(first_day[rows])}
    return rows_of(CANCELLATIONS, columns)


def _shared_columns(
    records: Records, rows: Integers, day: Integers, energy: dict[str, Integers]
) -> dict[str, pa.Array]:
    return {
        "pod": records.pods.take(rows),
        "day": dates(day[rows]),
        **{name: nullable(values[rows]) for name, values in energy.items()},
        **rank_columns(records.rank(rows), len(rows)),
    }


def _decimals(thousandths: Integers) -> pa.Array:
    return nullable(thousandths).cast(pa.decimal128(19, 0)).view(pa.decimal128(12, 3))
