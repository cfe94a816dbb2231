"""The readings table: cumulative registers at the end of a day."""

from collections.abc import Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bolletta.ingest.curve_rows import MISSING, Rank, nullable, rank_columns
from bolletta.ingest.rows import rows_of
from bolletta.ingest.tables.grid import Integers, mask
from bolletta.ingest.tables.layout import DATE_HEADINGS, POD_HEADINGS, Layout
from bolletta.ingest.tables.reader import TableFormat
from bolletta.ingest.tables.table import Table
from bolletta.lake.datasets import REGISTERS

REGISTER_DIGITS = 12
BANDS = ("f1", "f2", "f3")
KINDS = {
    "actual": "reale, effettiva, rilevata",
    "self": "autolettura",
    "estimated": "stimata, stima",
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
    pods = table.pods()
    table.require("date")
    days = table.days("date")
    kinds = table.choice("kind", KINDS).fill_null("actual")
    is_change = pc.is_in(kinds, pa.array(["removal", "fitting"]))
    events, qualities = pc.if_else(is_change, kinds, "reading"), pc.if_else(is_change, "actual", kinds)

    def column(name: str) -> Integers:
        alike = _REGISTERS if name in _REGISTERS else ()
        return table.thousandths([name], digits=REGISTER_DIGITS, alike=alike).ravel()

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
    first = table.unique_rows([pods, days, kinds], list(values.values()), "POD, date and kind")
    return {
        REGISTERS.name: register_rows({"pod": pods, "day": days, "event": events, **values}, qualities).filter(first)
    }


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
        "kind": "tipo, tipo lettura",
        "digits": "cifre",
        "reactive_f1": "reattiva f1, reactive f1 kvarh",
        "reactive_f2": "reattiva f2, reactive f2 kvarh",
        "injected_f3": "reattiva immessa f3, injected f3 kvarh",
        "peak_kw": "potenza massima, potenza massima kw, picco kw, peak",
    },
    required=[("pod", "date", *BANDS), ("pod", "date", "total")],
    numeric=(*_REGISTERS, "peak_kw"),
)
FORMATS = [TableFormat(LAYOUT, read_readings, precedence=3)]
