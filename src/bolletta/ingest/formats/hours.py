"""Tables by day and hour: the PRA and the capacity peak hours."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bolletta.ingest.curve_rows import day_lengths
from bolletta.ingest.tables.grid import Integers, group_codes, integers
from bolletta.ingest.tables.layout import DATE_HEADINGS, Layout
from bolletta.ingest.tables.reader import TableFormat
from bolletta.ingest.tables.table import Table
from bolletta.lake.datasets import PEAK_HOURS, PRA

HOUR_HEADINGS = "ora"
PEAK_HOURS_A_YEAR = 500
_SPIKE_TIMES = 100
_FEWEST_HOURS_TO_JUDGE = 23


def ordinals(table: Table, name: str, days: pa.Array, per_hour: int = 1) -> Integers:
    """GME's hour or quarter-hour numbers, each within its day; -1 for a blank."""
    numbers = integers(table.whole_numbers(name, 0, 9999))
    table.fault(numbers == 0, name, "is not an ordinal: the first after midnight is 1")
    hours = day_lengths(days)
    table.fault(
        numbers > hours * per_hour,
        name,
        lambda row: f"{numbers[row]} is past the end of {days[row]}, which has {hours[row]} hours",
    )
    return numbers


def read_pra(table: Table) -> dict[str, pa.Table]:
    table.require("area", "date", "hour")
    days = table.days("date")
    key = [table.codes("area", pc.utf8_upper), days, pa.array(ordinals(table, "hour", days), pa.int8())]
    values = table.decimals("pra", PRA.content.field("pra").type)
    _refuse_spikes(table, key[0], values)
    first = table.unique_rows(key, [values], "area, date and hour")
    table.warn(~table.filled("pra"), "pra", "is empty, so the hour has no PRA")
    return {PRA.name: pa.table([*key, values], schema=PRA.content).filter(first & table.filled("pra"))}


def _refuse_spikes(table: Table, areas: pa.Array, values: pa.Array) -> None:
    """The PRA has no unit, so an hour is absurd only beside the others. It would draw a month's energy to itself."""
    area_codes, sizes = group_codes([areas]), values.cast(pa.float64()).fill_null(0).to_numpy()
    is_spike = np.zeros(len(table), np.bool_)
    for code in np.unique(area_codes):
        rows = (area_codes == code) & (sizes > 0)
        if rows.sum() >= _FEWEST_HOURS_TO_JUDGE:
            is_spike |= rows & (sizes > _SPIKE_TIMES * np.quantile(sizes[rows], 0.9, method="lower"))
    table.fault(is_spike, "pra", f"is over {_SPIKE_TIMES} times the area's high hours: check its decimal mark")


def read_peak_hours(table: Table) -> dict[str, pa.Table]:
    table.require("date", "peak_hour")
    days = table.days("date")
    key = [days, pa.array(ordinals(table, "peak_hour", days), pa.int8())]
    rows = pa.table(key, schema=PEAK_HOURS.content).filter(table.unique_rows(key, [], "hour"))
    for year, count in zip(*np.unique(pc.year(rows["day"]).to_numpy(), return_counts=True), strict=True):
        if count != PEAK_HOURS_A_YEAR:
            table.warnings.append(
                f"{count} peak hours in {year}, where Terna lists {PEAK_HOURS_A_YEAR}: the file replaces the year"
            )
    return {PEAK_HOURS.name: rows}


PRA_LAYOUT = Layout(
    "PRA",
    {
        "area": "zona, area di riferimento",
        "date": DATE_HEADINGS,
        "hour": HOUR_HEADINGS,
        "pra": "prelievo residuo, prelievo residuo di area, pra kwh, pra mwh",
    },
    required=[("area", "date", "hour", "pra")],
)
PEAK_HOURS_LAYOUT = Layout(
    "peak hours",
    {"date": DATE_HEADINGS, "peak_hour": "ora di picco, ore di picco, ora di punta"},
    required=[("date", "peak_hour")],
)
FORMATS = [TableFormat(PRA_LAYOUT, read_pra), TableFormat(PEAK_HOURS_LAYOUT, read_peak_hours)]
