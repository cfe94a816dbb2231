"""The curves table: a row for each point and interval."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bolletta.civil_time import ROME, day_start
from bolletta.ingest import curve_rows
from bolletta.ingest.tables.dates import parse_instant
from bolletta.ingest.tables.grid import Integers, Mask, integers
from bolletta.ingest.tables.layout import POD_HEADINGS, Layout
from bolletta.ingest.tables.reader import TableFormat
from bolletta.ingest.tables.table import Table, group_codes
from bolletta.lake.datasets import CURVES

INTERVAL_DIGITS = 7
QUARTER_SECONDS = 900


@dataclass(frozen=True)
class PointDays:
    """Where each interval falls in a matrix with a row for each point and day."""

    pods: pa.Array
    days: pa.Array
    rows: Integers  # by interval
    quarters: Integers  # by interval: elapsed since midnight

    @classmethod
    def of(cls, pods: pa.Array, seconds: Integers) -> "PointDays":
        encoded = pc.dictionary_encode(pa.array(seconds))
        codes = integers(encoded.indices)
        days = [datetime.fromtimestamp(instant, ROME).date() for instant in encoded.dictionary.to_pylist()]
        midnight_of = {day: int(day_start(day).timestamp()) for day in set(days)}
        midnights = np.array([midnight_of[day] for day in days], np.int64)[codes]
        rows = integers(pc.dictionary_encode(pa.array(group_codes([pods, pa.array(midnights)]))).indices)
        sample = np.zeros(rows.max(initial=-1) + 1, np.int64)
        sample[rows] = np.arange(len(rows))
        day_column = pa.array(days, pa.date32()).take(codes[sample])
        return cls(pods.take(sample), day_column, rows, (seconds - midnights) // QUARTER_SECONDS)

    def matrix(self, values: Integers) -> Integers:
        quarters = np.full((len(self.days), curve_rows.QUARTERS), curve_rows.MISSING, np.int64)
        quarters[self.rows, self.quarters] = values
        return quarters


def read_curves(table: Table) -> dict[str, pa.Table]:
    pods = table.pods()
    table.require("start")
    starts = table.parsed("start", parse_instant, pa.int64())
    seconds = integers(starts)
    table.fault(seconds % QUARTER_SECONDS != 0, "start", "is not the start of an hour or a quarter-hour")
    energy_wh = table.thousandths(["kwh"], digits=INTERVAL_DIGITS).ravel()
    table.warn(energy_wh < 0, "kwh", "is empty, so the interval is missing")
    table.unique_rows([pods, starts], [pa.array(energy_wh)], "POD and start")

    layout = PointDays.of(pods, seconds)
    quarters = layout.matrix(energy_wh)
    hourly = _hourly_days(table, layout)
    _warn_if_cumulative(table, layout, quarters)
    parts = [
        curve_rows.from_hours(layout.pods.filter(hourly), layout.days.filter(hourly), quarters[hourly, ::4]),
        curve_rows.from_quarters(layout.pods.filter(~hourly), layout.days.filter(~hourly), quarters[~hourly]),
    ]
    return {CURVES.name: pa.concat_tables(parts)}


def _hourly_days(table: Table, layout: PointDays) -> Mask:
    """No column says how long an interval is, so the starts decide, for each point and day."""
    present = layout.matrix(np.zeros(len(layout.rows), np.int64)) >= 0
    by_quarter = present.reshape(-1, curve_rows.HOURS, 4).sum(axis=1)
    points = group_codes([layout.pods])

    def in_point(counts: Integers) -> Integers:
        return np.bincount(points, counts).astype(np.int64)[points]

    half_hours, odd_quarters = by_quarter[:, 2], by_quarter[:, 1] + by_quarter[:, 3]
    is_half_hourly = (in_point(half_hours) > 0) & (in_point(odd_quarters) == 0)
    table.fault(is_half_hourly[layout.rows], "pod", "has half-hours: give hours or quarter-hours")
    is_daily = (in_point(present[:, 1:].sum(axis=1)) == 0) & (np.bincount(points)[points] > 1)
    table.fault(is_daily[layout.rows], "pod", "has one value a day: give hours or quarter-hours")
    # An export by quarters often ends with the next midnight alone, which is no hour.
    is_stray_quarter = (by_quarter[:, 0] == 1) & (in_point(odd_quarters) > 0)
    return np.asarray((half_hours + odd_quarters == 0) & ~is_stray_quarter)


def _warn_if_cumulative(table: Table, layout: PointDays, quarters: Integers) -> None:
    known = quarters >= 0
    highest = np.maximum.accumulate(quarters, axis=1)
    never_falls = ((quarters == highest) | ~known).all(axis=1)
    rises = (np.diff(highest, axis=1) > 0).sum(axis=1)
    if (climbing := never_falls & (rises >= 20)).any():
        row = int(climbing.argmax())
        table.warnings.append(
            f"the values of {layout.pods[row]} only rise through {layout.days[row]}: if they are cumulative "
            "registers, they belong in a readings table"
        )


LAYOUT = Layout(
    "curves",
    {
        "pod": POD_HEADINGS,
        "start": "inizio, data ora, data e ora, inizio intervallo, timestamp",
        "kwh": "consumo, consumo kwh, energia, energia kwh, prelievo kwh",
    },
    required=[("pod", "start", "kwh")],
)
FORMATS = [TableFormat(LAYOUT, read_curves, precedence=2)]
