"""The readings table: cumulative registers at the end of a day."""

from collections.abc import Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bolletta.ingest.curve_rows import MISSING, Rank, nullable, rank_columns
from bolletta.ingest.formats import limits
from bolletta.ingest.formats.cancellations import CANCELLED_HEADINGS, cancellation_rows
from bolletta.ingest.formats.injection import warn_if_injection
from bolletta.ingest.rows import rows_of
from bolletta.ingest.tables.grid import Integers, mask
from bolletta.ingest.tables.layout import DATE_HEADINGS, POD_HEADINGS, Layout, fold
from bolletta.ingest.tables.reader import TableFormat
from bolletta.ingest.tables.table import Table
from bolletta.lake.datasets import CANCELLATIONS, REGISTERS

REGISTER_DIGITS = 12
BANDS = ("f1", "f2", "f3")
# E, A and S are the SII's codes.
KINDS = {
    "actual": "reale, effettiva, effettivo, rilevata, e",
    "self": "autolettura, a",
    "estimated": "stimata, stimato, stima, s",
    "removal": "smontaggio, rimozione",
    "fitting": "montaggio, posa",
}
_EXTRAS = {
    "reactive_f1": "reactive_f1_varh",
    "reactive_f2": "reactive_f2_varh",
    "injected_f3": "injected_f3_varh",
    "peak_kw": "declared_peak_w",
}
_REGISTERS = (*BANDS, "total", "reactive_f1", "reactive_f2", "injected_f3")
# Each of three bands may have been cut to whole kWh.
_TOTAL_TOLERANCE_WH = 3000


def read_readings(table: Table) -> dict[str, pa.Table]:
    warn_if_injection(table)
    pods = table.pods()
    table.require("date")
    days = table.days("date")
    _warn_of_midnights(table, days)
    kinds = table.choice("kind", KINDS)
    if fold(table.heading("kind")) == "kind":
        is_letter = mask(pc.equal(pc.utf8_length(table.text("kind")), 1))
        table.warn(is_letter, "kind", "is read as the SII's code: E is actual, S estimated and A a self-reading")
    is_cancelled = mask(table.flags("cancelled"))
    if not is_cancelled.any():
        return {REGISTERS.name: _registers(table, pods, days, kinds)}
    tables = {CANCELLATIONS.name: cancellation_rows(REGISTERS, pods, days, kinds).filter(is_cancelled)}
    table.keep(~is_cancelled)
    if len(table):
        tables[REGISTERS.name] = _registers(table, *(column.filter(~is_cancelled) for column in (pods, days, kinds)))
    return tables


def _warn_of_midnights(table: Table, days: pa.Array) -> None:
    """Databases put 00:00 after any date, but on the first of a month it may well mean the month before's end."""
    cells = table.cells("date")
    is_midnight = cells.rows_where(pc.match_substring_regex(cells.values, r"[ Tt]0?0[:.]00"))
    cause = "is read as the END of that day. If the meter was read as the day began, date the row the day before"
    table.warn(is_midnight & mask(pc.equal(pc.day(days), 1)), "date", cause)


def _registers(table: Table, pods: pa.Array, days: pa.Array, kinds: pa.Array) -> pa.Table:
    kinds = kinds.fill_null("actual")
    is_change = pc.is_in(kinds, pa.array(["removal", "fitting"]))
    events, qualities = pc.if_else(is_change, kinds, "reading"), pc.if_else(is_change, "actual", kinds)

    def column(name: str) -> Integers:
        alike = _REGISTERS if name in _REGISTERS else ()
        values = table.thousandths([name], digits=REGISTER_DIGITS, alike=alike).ravel()
        most, unit = (limits.MOST_REGISTER_KWH, "") if alike else (limits.MOST_KW, "kW")
        table.refuse_absurd(name, pa.array(values // 1000), most, unit)
        return values

    bands, total = np.stack([column(band) for band in BANDS]), column("total")
    by_band = bands.max(axis=0) >= 0
    table.require(*BANDS, rows=by_band)
    table.require("total" if table.has("total") else "f1", rows=~by_band)
    is_off = by_band & (total >= 0) & (abs(total - bands.sum(axis=0)) > _TOTAL_TOLERANCE_WH)
    table.fault(is_off, "total", "is not the sum of f1, f2 and f3")

    values = energy_columns(bands, np.where(by_band, bands.sum(axis=0), total))
    values |= {stored: nullable(column(name)) for name, stored in _EXTRAS.items()}
    values["digits"] = table.whole_numbers("digits", 1, REGISTER_DIGITS)
    highest_kwh = np.where(by_band, bands.max(axis=0), total) // 1000
    too_long = mask(pc.greater_equal(highest_kwh, pc.power(10, values["digits"])))
    table.fault(too_long, "digits", "is fewer digits than the reading has")
    values["active_multiplier"] = values["reactive_multiplier"] = _multipliers(table)
    first = table.unique_rows([pods, days, kinds], list(values.values()), "POD, date and kind")
    return register_rows({"pod": pods, "day": days, "event": events, **values}, qualities).filter(first)


def _multipliers(table: Table) -> pa.Array:
    multipliers = table.decimals(
        "multiplier", REGISTERS.content.field("active_multiplier").type, unit="x", rounds=False
    )
    table.fault(mask(pc.equal(multipliers, 0)), "multiplier", "would erase the energy: write 1, or leave it empty")
    table.refuse_absurd("multiplier", multipliers, limits.MOST_MULTIPLIER)
    return multipliers


def energy_columns(bands_wh: Integers, total_wh: Integers) -> dict[str, pa.Array]:
    """From a row for each band, with `MISSING` on a single register."""
    columns = {f"{band}_wh": nullable(values) for band, values in zip(BANDS, bands_wh, strict=True)}
    return columns | {"total_wh": pa.array(total_wh, mask=total_wh == MISSING)}


def register_rows(columns: Mapping[str, pa.Array], qualities: pa.Array) -> pa.Table:
    """Rows of `REGISTERS`, NULL in every column that is not given."""
    return rows_of(REGISTERS, {**columns, **rank_columns(Rank(quality=qualities), len(qualities))})


LAYOUT = Layout(
    "readings",
    {
        "pod": POD_HEADINGS,
        "date": f"{DATE_HEADINGS}, data lettura",
        **{band: f"{band} kwh, lettura {band}, fascia {band[1]}" for band in BANDS},
        "total": "totale, totale kwh, total kwh, f0, monoraria, lettura, lettura totale",
        "kind": "tipo, tipo lettura, ?tipo dato",
        "multiplier": "costante, costante k, costante di lettura, moltiplicatore, k, ka",
        "cancelled": CANCELLED_HEADINGS,
        "digits": "cifre",
        "reactive_f1": "reattiva f1, reactive f1 kvarh",
        "reactive_f2": "reattiva f2, reactive f2 kvarh",
        "injected_f3": "reattiva immessa f3, injected f3 kvarh",
        "peak_kw": "potenza massima, potenza massima kw, picco kw, peak",
    },
    required=[("pod", "date", *BANDS), ("pod", "date", "total"), ("pod", "date", "cancelled")],
    in_thousands=_REGISTERS,
    numeric=(*_REGISTERS, "peak_kw"),
)
FORMATS = [TableFormat(LAYOUT, read_readings, precedence=3)]
