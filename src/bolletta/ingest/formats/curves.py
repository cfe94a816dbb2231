"""The curves table: a row for each point and interval."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bolletta.civil_time import ROME, day_start
from bolletta.ingest import curve_rows
from bolletta.ingest.formats import limits
from bolletta.ingest.formats.cancellations import CANCELLED_HEADINGS, cancellation_rows
from bolletta.ingest.formats.injection import warn_if_injection
from bolletta.ingest.tables.dates import parse_instant
from bolletta.ingest.tables.grid import Integers, Mask, group_codes, integers, mask
from bolletta.ingest.tables.layout import POD_HEADINGS, Layout
from bolletta.ingest.tables.reader import TableFormat
from bolletta.ingest.tables.table import Table
from bolletta.lake.datasets import CANCELLATIONS, CURVES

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
    warn_if_injection(table)
    pods = table.pods()
    table.require("start")
    starts = table.parsed("start", parse_instant, pa.int64())
    seconds = integers(starts)
    table.fault(seconds % QUARTER_SECONDS != 0, "start", "is not the start of an hour or a quarter-hour")
    is_cancelled = mask(table.flags("cancelled"))
    if not is_cancelled.any():
        return {CURVES.name: _curves(table, pods, starts)}
    days = PointDays.of(pods, seconds)
    cancelled_days = np.unique(days.rows[is_cancelled])
    tables = {CANCELLATIONS.name: cancellation_rows(CURVES, days.pods, days.days).take(cancelled_days)}
    is_partial = np.bincount(days.rows) < curve_rows.day_lengths(days.days)
    table.warn(is_cancelled & is_partial[days.rows], None, "a cancelled row withdraws the curve of its whole day")
    table.keep(~is_cancelled)
    if len(table):
        tables[CURVES.name] = _curves(table, pods.filter(~is_cancelled), starts.filter(~is_cancelled))
    return tables


def interval_energy(table: Table, names: Sequence[str]) -> Integers:
    """Wh or varh: a row for each name, with -1 for a blank."""
    energy = table.thousandths(names, digits=INTERVAL_DIGITS)
    worst = int(energy.max(axis=1, initial=0).argmax())
    table.refuse_absurd(names[worst], pa.array(energy[worst] // 1000), limits.MOST_KW, "kWh in an hour or less")
    return energy


def _curves(table: Table, pods: pa.Array, starts: pa.Array) -> pa.Table:
    table.fault(np.full(len(table), not table.has("kwh")), None, "the row is not cancelled, and there is no column kwh")
    seconds, energy_wh = integers(starts), interval_energy(table, ["kwh"]).ravel()
    way_out = "" if (energy_wh >= 0).any() else ". To take back a curve, add a column cancelled that says yes"
    table.warn(energy_wh < 0, "kwh", f"is empty, so the interval is missing{way_out}")
    table.unique_rows([pods, starts], [pa.array(energy_wh)], "POD and start")

    layout = PointDays.of(pods, seconds)
    quarters = layout.matrix(energy_wh)
    hourly = _hourly_days(table, layout)
    _warn_if_cumulative(table, layout, quarters)
    parts = [
        curve_rows.from_hours(layout.pods.filter(hourly), layout.days.filter(hourly), quarters[hourly, ::4]),
        curve_rows.from_quarters(layout.pods.filter(~hourly), layout.days.filter(~hourly), quarters[~hourly]),
    ]
    return pa.concat_tables(parts)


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


def _explain_lack(_: Sequence[str], missing: Sequence[str]) -> str | None:
    if list(missing) != ["start"]:
        return None
    return (
        "this looks like a table of curves, but it has no column for start: the time at which each interval begins, "
        "with its offset, such as 2026-05-01T00:00+02:00. A date and an hour in two columns are not read"
    )


LAYOUT = Layout(
    "curves",
    {
        "pod": POD_HEADINGS,
        "start": "inizio, data ora, data e ora, inizio intervallo, timestamp",
        "kwh": "consumo, consumo kwh, energia, energia kwh, prelievo kwh",
        "cancelled": CANCELLED_HEADINGS,
    },
    required=[("pod", "start", "kwh"), ("pod", "start", "cancelled")],
    explain_lack=_explain_lack,
)
FORMATS = [TableFormat(LAYOUT, read_curves, precedence=2)]
