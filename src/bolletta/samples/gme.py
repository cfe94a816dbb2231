"""Made-up prices in GME's formats. A day's prices are a list in elapsed order, of hours or of quarter-hours."""

import random
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

from bolletta.civil_time import hours_in_day
from bolletta.samples.tables import workbook

Prices = Sequence[Decimal]

# EUR/MWh around the day's level, by hour: a morning peak, a solar dip and an evening peak.
_SHAPE = (0, -6, -10, -12, -11, -5, 6, 20, 22, 8, -8, -18, -26, -30, -24, -12, 2, 18, 32, 42, 38, 24, 12, 4, 2)
_ZONE_SPREADS = {"NAT": Decimal(-2), "NORD": Decimal("1.5"), "SICI": Decimal(7)}


def made_up_prices(day: date, *, quarters: bool = False) -> list[Decimal]:
    """The same for a day on every call. An hour's price is the mean of its quarters, as at GME."""
    chance = random.Random(day.toordinal())
    level_cents = chance.randint(9_000, 13_000) - (1_500 if day.weekday() >= 5 else 0)
    by_hour = [
        [Decimal(level_cents + 100 * shape + chance.randint(-400, 400)) / 100 for _ in range(4)]
        for shape in _SHAPE[: hours_in_day(day)]
    ]
    if quarters:
        return [price for hour in by_hour for price in hour]
    return [sum(hour, Decimal(0)) / 4 for hour in by_hour]


def daily_xml_name(day: date, *, quarters: bool = False) -> str:
    return f"{day:%Y%m%d}MGPPrezzi{'15' if quarters else ''}.xml"


def daily_xml(day: date, prices: Prices, *, quarters: bool = False) -> bytes:
    tag = "Prezzi15" if quarters else "Prezzi"
    lines = ['<?xml version="1.0" standalone="yes"?>', "<!-- Made-up prices, not GME's. -->", "<NewDataSet>"]
    for ordinal, price in enumerate(prices, 1):
        fields = {"Data": f"{day:%Y%m%d}", "Mercato": "MGP"}
        fields |= {"Periodo": str(ordinal), "Granularity": "PT15"} if quarters else {"Ora": str(ordinal)}
        fields |= {zone: f"{value:.6f}".replace(".", ",") for zone, value in _zones(price).items()}
        lines += [f"  <{tag}>", *(f"    <{name}>{text}</{name}>" for name, text in fields.items()), f"  </{tag}>"]
    return "\n".join([*lines, "</NewDataSet>"]).encode()


def yearly_workbook(prices: Mapping[date, Prices], *, quarters: bool = False) -> bytes:
    """Like `Anno 2026_01_60.xlsx`, or with `quarters` like `Anno 2026_01_15.xlsx`."""
    period = ["Periodo\n/Period"] if quarters else []
    rows: list[list[object]] = [["   Data/Date\n(YYYYMMDD)", "Ora\n/Hour", *period, "PUN INDEX GME", "NORD", "SICI"]]
    for day, values in prices.items():
        for ordinal, price in enumerate(values, 1):
            time = [(ordinal + 3) // 4, str(ordinal)] if quarters else [ordinal]
            zones = _zones(price)
            rows.append([int(f"{day:%Y%m%d}"), *time, price, zones["NORD"], zones["SICI"]])
    return workbook({"Legenda": [["Made-up prices, not GME's."]], "Prezzi-Prices": rows})


def site_export(prices: Mapping[date, Prices]) -> bytes:
    """The hourly export of GME's site, where every cell is text."""
    rows = [
        [f"{day:%d/%m/%Y}", str(hour), f"{price:.6f}".replace(".", ",")]
        for day, values in prices.items()
        for hour, price in enumerate(values, 1)
    ]
    return workbook({"MGP-PUNPUN": [["Data", "Ora", "€/MWh"], *rows]})


def api_rows(prices: Mapping[date, Prices], *, quarters: bool = False) -> list[dict[str, str]]:
    """What the API packs into its answer, sorted by zone."""
    rows = [
        {
            "FlowDate": f"{day:%Y%m%d}",
            "Hour": str((ordinal + 3) // 4 if quarters else ordinal),
            "Market": "MGP",
            "Zone": zone,
            "Price": f"{value:.6f}",
            "Period": str(ordinal if quarters else 0),
        }
        for day, values in prices.items()
        for ordinal, price in enumerate(values, 1)
        for zone, value in _zones(price).items()
    ]
    return sorted(rows, key=lambda row: row["Zone"])


def _zones(pun: Decimal) -> dict[str, Decimal]:
    return {"PUN": pun} | {zone: pun + spread for zone, spread in _ZONE_SPREADS.items()}
