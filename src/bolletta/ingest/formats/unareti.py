"""The curve export of Unareti and Duereti: a row a quarter-hour, by the wall clock, with its offset from UTC."""

import re
from datetime import datetime

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bolletta.civil_time import ROME
from bolletta.ingest import curve_rows
from bolletta.ingest.curve_rows import MISSING, Rank
from bolletta.ingest.formats.curves import PointDays, interval_energy
from bolletta.ingest.tables.grid import Integers, Mask, integers, mask
from bolletta.ingest.tables.layout import Layout
from bolletta.ingest.tables.reader import TableFormat
from bolletta.ingest.tables.table import Table
from bolletta.lake.datasets import CURVES

_ENERGY = [
    "attiva_prelevata",
    "reattiva_induttiva_prelevata",
    "reattiva_capacitiva_immessa",
    "reattiva_induttiva_immessa",
]
_UNREAD = ["attiva_immessa", "reattiva_capacitiva_prelevata", "picco_prelevata", "picco_immessa", "potenza_massima"]
_HOUR_SECONDS = 3600


def read_export(table: Table) -> dict[str, pa.Table]:
    pods = table.pods()
    table.require("data", "ora", "fl_ora_legale")
    offsets = integers(table.parsed("fl_ora_legale", _offset_hours, pa.int64())) * _HOUR_SECONDS
    days = table.days("data")
    clock = integers(days) * 24 * _HOUR_SECONDS + integers(table.parsed("ora", _seconds, pa.int64()))
    seconds = clock - offsets
    energy = interval_energy(table, _ENERGY)

    # A clock change has fillers: four rows for March's skipped hour, or 96 rows for each offset.
    is_real = _rome_offsets(seconds) == offsets
    is_filler = (curve_rows.day_lengths(days) != 24) & (energy <= 0).all(axis=0)
    is_skipped = ~is_real & (_rome_offsets(clock - (3 * _HOUR_SECONDS - offsets)) == offsets)
    table.fault(is_skipped & ~is_filler, "ora", "has energy in an hour that the clock skips")
    table.fault(~is_real & ~is_filler, "fl_ora_legale", "is not Italy's offset from UTC at that time")
    table.keep(is_real)
    pods, seconds, energy = pods.filter(is_real), seconds[is_real], energy[:, is_real]
    table.unique_rows([pods, pa.array(seconds)], [pa.array(values) for values in energy], "POD and time")

    layout = PointDays.of(pods, seconds)
    injected = np.where((energy[2:] >= 0).any(axis=0), energy[2:].clip(min=0).sum(axis=0), MISSING)
    active, reactive, injected = (layout.matrix(values) for values in (energy[0], energy[1], injected))
    unclear = _lacks_a_repeated_hour(layout)
    for matrix in (active, reactive, injected):
        matrix[unclear, 8:16] = MISSING
    table.warn(
        unclear[layout.rows] & (layout.quarters // 8 == 1),
        None,
        "the 25-hour day has one 02:00 hour, which may hold the energy of both, so it is left out",
    )
    is_estimate = mask(pc.is_in(table.text("tipo_dato", pc.utf8_upper), pa.array(["S", "STIMATO"])))
    qualities = pc.if_else(np.bincount(layout.rows, is_estimate) > 0, "estimated", "actual")
    rows = curve_rows.from_quarters(
        layout.pods, layout.days, active, reactive_varh=reactive, injected_varh=injected, rank=Rank(quality=qualities)
    )
    return {CURVES.name: rows}


def _offset_hours(text: str) -> int:
    if not (found := re.fullmatch(r"\+?0?([12])(?::?00|[.,]00?)?", text)):
        raise ValueError("is not an offset from UTC: 1 or +01 in winter, 2 or +02 in summer")
    return int(found[1])


def _seconds(text: str) -> int:
    """hhmmss, whose leading zeros a spreadsheet may have dropped."""
    if not (found := re.fullmatch(r"([01]\d|2[0-3])(00|15|30|45)00", text.replace(":", "").zfill(6), re.ASCII)):
        raise ValueError("is not the start of a quarter-hour, as hhmmss")
    return int(found[1]) * _HOUR_SECONDS + int(found[2]) * 60


def _rome_offsets(seconds: Integers) -> Integers:
    hours, codes = np.unique(seconds // _HOUR_SECONDS, return_inverse=True)
    local = (datetime.fromtimestamp(hour * _HOUR_SECONDS, ROME) for hour in hours.tolist())
    return np.array([2 * _HOUR_SECONDS if time.dst() else _HOUR_SECONDS for time in local], np.int64)[codes]


def _lacks_a_repeated_hour(layout: PointDays) -> Mask:
    present = layout.matrix(np.zeros(len(layout.rows), np.int64)) >= 0
    has_one = present[:, 8:12].any(axis=1) != present[:, 12:16].any(axis=1)
    return np.asarray((curve_rows.day_lengths(layout.days) == 25) & has_one)


LAYOUT = Layout(
    "Unareti curves",
    dict.fromkeys(["pod", "data", "ora", "fl_ora_legale", "tipo_dato"], "")
    | {name: f"consumo_{name}" for name in _ENERGY},
    required=[("pod", "data", "ora", "fl_ora_legale", "attiva_prelevata")],
    decimal_mark=",",
    unread=[f"{prefix}{name}" for name in _UNREAD for prefix in ("", "consumo_")],
)
FORMATS = [TableFormat(LAYOUT, read_export)]
