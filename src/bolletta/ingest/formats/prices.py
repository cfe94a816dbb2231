"""The PUN by hour or quarter-hour: the plain table, and GME's workbooks, site export and API rows."""

import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bolletta.ingest.curve_rows import day_lengths
from bolletta.ingest.document import Refused
from bolletta.ingest.formats.hours import HOUR_HEADINGS, ordinals
from bolletta.ingest.tables.grid import Integers, Mask, group_codes, integers, mask
from bolletta.ingest.tables.layout import DATE_HEADINGS, Layout, fold
from bolletta.ingest.tables.reader import TableFormat
from bolletta.ingest.tables.table import Table
from bolletta.lake.datasets import PRICES

PRICE_LIMIT_EUR_MWH = 4500
_PRICE = "pun_eur_mwh"
_PRICE_HEADINGS = "pun, pun index, pun index gme, pun index eur/mwh, prezzo eur/mwh, price eur/mwh, ?prezzo, ?price"
_PER_KWH_HEADINGS = "?pun eur/kwh, ?eur/kwh, ?prezzo eur/kwh, ?price eur/kwh"
_PERIOD_HEADINGS = "periodo, quarto d'ora"
_GET_THE_PUN = "Load GME's export of the PUN, whose file ends in _PUN and whose sheet is called MGP-PUNPUN"
_PUN = re.compile(r"(?<![a-z])pun", re.IGNORECASE)
_OTHER_PRICES = re.compile(r"zonal|(?<![a-z])(mi-|mi[-_]?a?[1-7](?!\d)|xbid|msd(?![a-z]))", re.IGNORECASE)
_ZONE = re.compile(
    r"(?<![a-z])(c?nord?|north|c?sud|south|sici(lia|ly)?|sard(egna|inia)?|cala(bria)?|nat)(?![a-z])", re.IGNORECASE
)


def read_prices(table: Table) -> dict[str, pa.Table]:
    _keep_the_pun(table)
    table.warn(~table.filled(_PRICE), _PRICE, "is empty, so that time has no price")
    table.keep(table.filled(_PRICE))
    table.require("date")
    days = table.days("date")
    is_quarter, periods = _periods(table, days)
    prices = table.decimals(_PRICE, PRICES.content.field(_PRICE).type, unit="€", signed=True)
    table.fault(
        mask(pc.greater(pc.abs(prices), PRICE_LIMIT_EUR_MWH)),
        _PRICE,
        f"is beyond {PRICE_LIMIT_EUR_MWH} EUR/MWh either way, which the market does not allow",
    )
    _check_unit(table, days, prices)
    key = [days, pa.array(np.where(is_quarter, 15, 60), pa.int8()), pa.array(periods, pa.int8())]
    first = table.unique_rows(key, [prices], "date and time")
    _warn_of_partial_days(table, days, is_quarter, first)
    return {PRICES.name: pa.table([*key, prices], schema=PRICES.content).filter(first)}


def _keep_the_pun(table: Table) -> None:
    """Leaves out the zones' prices, and refuses what only looks like the day-ahead PUN."""
    if not table.has("hour") and not table.has("period"):
        raise Refused(table.place(), "the prices are not hourly: there is no column for the hour or the quarter-hour")
    if "kwh" in fold(table.heading(_PRICE)):
        raise Refused(table.place(name=_PRICE), "the prices are in EUR/kWh: give them in EUR/MWh, as GME does")
    if not table.has("zone") and not table.layout.has_other_columns:
        _check_names(table)
    if table.has("zone"):
        is_pun = mask(pc.equal(table.text("zone", pc.utf8_upper), "PUN"))
        if not is_pun.any():
            raise Refused(table.place(name="zone"), "no row is for the zone PUN; NAT and the zones are not the PUN")
        table.keep(is_pun)
    markets = table.text("market", pc.utf8_upper)
    table.fault(mask(pc.not_equal(markets, "MGP")), "market", "is not the day-ahead market, MGP")


def _check_names(table: Table) -> None:
    """The site's exports of a zone, of another market and of the PUN differ only in the names of sheet and file."""
    own_name, *folders = table.document.names_outwards
    says_pun = "pun" in fold(table.heading(_PRICE))
    for name in (table.sheet, own_name) if says_pun else (table.sheet, own_name, *folders):
        is_own = name in (table.sheet, own_name)
        if _OTHER_PRICES.search(name) or (is_own and not says_pun and not _PUN.search(name) and _ZONE.search(name)):
            raise Refused(table.place(), f"the name {name!r} says that these are not the day-ahead PUN. {_GET_THE_PUN}")
        if name != table.sheet and _PUN.search(name):
            break
    sheet = table.sheet.upper()
    if sheet.startswith("MGP-") and not sheet.startswith("MGP-PUN") and table.layout is SITE_EXPORT:
        raise Refused(table.place(), f"this export is not the day-ahead PUN. {_GET_THE_PUN}")


def _explain_lack(headings: Sequence[str], missing: Sequence[str]) -> str | None:
    zones = [heading for heading in headings if _ZONE.search(heading)]
    if _PRICE not in missing or not zones:
        return None
    return f"these are zonal prices ({', '.join(zones[:3])}), and no zone's price is the PUN. {_GET_THE_PUN}"


def _periods(table: Table, days: pa.Array) -> tuple[Mask, Integers]:
    """Whether each row is a quarter-hour, and its ordinal."""
    hours = ordinals(table, "hour", days)
    periods = integers(table.whole_numbers("period", 0, 9999))
    is_quarter = (periods > 0) | ((periods == 0) & (hours < 0))
    if table.has("granularity"):
        minutes = table.choice("granularity", {"PT15": "PT15M", "PT60": "PT60M, PT1H"})
        is_quarter &= ~mask(pc.equal(minutes, "PT60"))
        table.require("period", rows=mask(pc.equal(minutes, "PT15")))
        hours = np.where(~is_quarter & (hours < 0), periods, hours)
    elif table.layout is API_ROWS:
        is_quarter &= ~_one_row_an_hour(days, hours, periods)
    table.require("hour" if table.has("hour") else "period", rows=~is_quarter & (hours < 1))
    table.fault(is_quarter & (periods == 0), "period", "is not an ordinal: the first after midnight is 1")
    numbers, lengths = np.where(is_quarter, periods, hours), day_lengths(days)
    table.fault(
        numbers > lengths * np.where(is_quarter, 4, 1),
        "period",
        lambda row: f"{numbers[row]} is past the end of {days[row]}, which has {lengths[row]} hours",
    )
    table.fault(
        is_quarter & (hours > 0) & ((periods + 3) // 4 != hours),
        "period",
        lambda row: f"quarter-hour {periods[row]} of the day is not in hour {hours[row]}",
    )
    return is_quarter, numbers


def _one_row_an_hour(days: pa.Array, hours: Integers, periods: Integers) -> Mask:
    """The rows of days that the API gave by the hour, whatever it put in `Period`."""
    day_codes = group_codes([days])

    def distinct_in_day(numbers: Integers) -> Integers:
        return np.bincount(np.unique(np.stack([day_codes, numbers]), axis=1)[0])[day_codes]

    hour_counts = distinct_in_day(hours)
    return np.asarray((hour_counts > 1) & (distinct_in_day(periods) <= hour_counts))


def _check_unit(table: Table, days: pa.Array, prices: pa.Array) -> None:
    """Single hours do fall below 1 EUR/MWh. No day has ever stayed there, and in EUR/kWh every day does."""
    day_codes = group_codes([days])
    is_small = mask(pc.less(pc.abs(prices), Decimal(1)))
    is_zero = mask(pc.equal(prices, 0))
    is_whole_day = np.bincount(day_codes)[day_codes] >= 23
    day_is_small = (np.bincount(day_codes, ~is_small) == 0)[day_codes]
    table.fault(
        day_is_small & ~is_zero & (is_whole_day | is_small.all()),
        _PRICE,
        "and the day's other prices are all below 1: they look like EUR/kWh. Give whole days, in EUR/MWh",
    )
    table.warn(day_is_small & is_whole_day, None, lambda row: f"every price of {days[row]} is zero")


def _warn_of_partial_days(table: Table, days: pa.Array, is_quarter: Mask, first: Mask) -> None:
    groups = group_codes([days, pa.array(is_quarter)])
    is_partial = np.bincount(groups, first)[groups] < day_lengths(days) * np.where(is_quarter, 4, 1)
    if partial := sorted(pc.unique(days.filter(is_partial)).to_pylist()):
        others = f" and {len(partial) - 1} other days" if len(partial) > 1 else ""
        table.warnings.append(f"the file has only part of the prices of {partial[0]}{others}")


_COLUMNS = {
    "date": DATE_HEADINGS,
    "hour": HOUR_HEADINGS,
    "period": _PERIOD_HEADINGS,
    _PRICE: f"{_PRICE_HEADINGS}, {_PER_KWH_HEADINGS}",
    "zone": "zona, area",
    "market": "mercato",
    "granularity": "granularità",
}
PLAIN = Layout("prices", _COLUMNS, required=[("date", _PRICE)], explain_lack=_explain_lack)
WORKBOOK = replace(
    PLAIN,
    kind="GME yearly prices",
    columns=_COLUMNS | {"date": "data/date yyyymmdd, data/date", "hour": "ora/hour", "period": "periodo/period"},
    has_other_columns=True,
)
SITE_EXPORT = replace(PLAIN, kind="GME site prices", columns=_COLUMNS | {_PRICE: "eur/mwh"}, decimal_mark=",")
API_ROWS = replace(
    PLAIN,
    kind="GME API prices",
    columns=_COLUMNS | {"date": "flowdate"},
    required=[("date", "zone", _PRICE)],
    has_other_columns=True,
)
FORMATS = [
    TableFormat(PLAIN, read_prices, precedence=1),
    *(TableFormat(layout, read_prices) for layout in (WORKBOOK, SITE_EXPORT, API_ROWS)),
]
