"""The files that reach the demo's retailer before each billing, in the real formats and with a few real faults."""

import io
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from bolletta.civil_time import add_months, hours_in_day, last_day
from bolletta.demo.portfolio import AREAS, MONTHS, Point, days_of, quarter_calendar
from bolletta.samples import gme, sii, tables

File = tuple[str, bytes]

_SEPTEMBER, _OCTOBER, _NOVEMBER = MONTHS
# A fault strikes the points whose number leaves this remainder by 100.
_LATE_DATA, _HOLE, _BACKWARDS, _NO_DATA = 11, 37, 41, 59
_WRONG_DATA = {_SEPTEMBER: 23, _OCTOBER: 29}


def delivery(points: Sequence[Point], month: date) -> Iterator[File]:
    """What has arrived by the time that `month` is billed."""
    if month == _SEPTEMBER:
        yield "contratti.csv", tables.table_csv(map(_contract, points), italian=True)
        yield "ore_di_picco_2026.csv", tables.table_csv(_capacity_peak_hours())
        yield _flow("PNO", month, 3, (_registers(point, 0) for point in points if point.meter != "curve"))
    yield f"MGP_Prezzi{month:%Y%m%d}{last_day(month):%Y%m%d}.zip", _zipped(_price_files(month))
    # One area's PRA comes a month late.
    areas = [area for area in AREAS if (area, month) != ("SICI", _NOVEMBER)]
    yield f"pra_{month:%Y%m}.csv", tables.table_csv(row for area in areas for row in _pra(area, month))
    yield from _periodic_flows(points, month)
    if month == _OCTOBER:
        yield from _sent_late(points, _LATE_DATA, _SEPTEMBER, ("PDO2G", "PNO"))
    if month != _SEPTEMBER:
        yield from _sent_late(
            points, _WRONG_DATA[add_months(month, -1)], add_months(month, -1), ("RFO2G", "RNO"), reason=2
        )
    if month != _NOVEMBER:
        residents = (point for point in points if point.contract["use"] == "resident" and not _has(point, _NO_DATA))
        licences = ({"pod": point.pod, "date": month, "item": "tv_licence"} for point in residents)
        yield f"canone_tv_{month:%Y%m}.xlsx", tables.table_xlsx(licences, title="Dati inventati")
    else:
        yield "MGP_Prezzi20261201.zip", b"<html><body>Servizio temporaneamente non disponibile</body></html>"


def _has(point: Point, fault: int | None) -> bool:
    return point.number % 100 == fault


def _contract(point: Point) -> dict[str, object]:
    if _has(point, _NO_DATA):
        return point.contract | {
            "start_date": _NOVEMBER,
            "activated_on": point.contract["start_date"],
            "annual_kwh": None,
        }
    return point.contract


def _periodic_flows(points: Sequence[Point], month: date) -> Iterator[File]:
    sent = [
        point for point in points if not _has(point, _NO_DATA) and not (_has(point, _LATE_DATA) and month == _SEPTEMBER)
    ]
    month_count = MONTHS.index(month) + 1
    curves = (_curve(point, month) for point in sent if point.meter == "curve")
    name, content = _flow("PDO2G", add_months(month, 1), 2, curves)
    yield f"{name}.zip", _zipped([(name, content)])
    yield _flow(
        "PNO", add_months(month, 1), 3, (_registers(point, month_count) for point in sent if point.meter != "curve")
    )


def _sent_late(
    points: Sequence[Point], fault: int, month: date, codes: tuple[str, str], reason: int | None = None
) -> Iterator[File]:
    """The month's true data, in the next month: for the first time, or as a correction."""
    struck = [point for point in points if _has(point, fault)]
    curves = [_curve(point, month, reason) for point in struck if point.meter == "curve"]
    readings = [_registers(point, MONTHS.index(month) + 1, reason) for point in struck if point.meter != "curve"]
    for code, blocks in zip(codes, (curves, readings), strict=True):
        if blocks:
            yield _flow(code, add_months(month, 1), 20, blocks)


def _curve(point: Point, month: date, reason: int | None = None) -> str:
    quarters = point.quarters_wh(month)
    reactive = quarters * (45 if point.is_business else 10) // 100
    if _has(point, _WRONG_DATA.get(month)) and not reason:
        quarters = quarters * 13 // 10
    if _has(point, _HOLE) and month == _NOVEMBER:
        quarters[96 * 16 : 96 * 19] = sii.ABSENT
    return sii.curve_block(point.pod, month, quarters, reactive_varh=reactive, reason=reason)


def _registers(point: Point, month_count: int, reason: int | None = None) -> str:
    shown = point.registers_wh(month_count)
    if _has(point, _WRONG_DATA.get(add_months(_SEPTEMBER, month_count - 1))) and not reason:
        shown[0] += 40_000
    if _has(point, _BACKWARDS) and month_count == 3:
        shown[0] //= 10
    return sii.register_block(point.pod, add_months(_SEPTEMBER, month_count) - timedelta(days=1), shown, reason=reason)


def _flow(code: str, month: date, day: int, blocks: Iterable[str]) -> File:
    sent_at = datetime.combine(month.replace(day=day), time(6))
    return sii.file_name(code, sent_at, steady="2G" not in code), sii.flow(code, blocks)


def _price_files(month: date) -> Iterator[File]:
    for day in days_of(month):
        for quarters in (False, True):
            prices = gme.made_up_prices(day, quarters=quarters)
            yield gme.daily_xml_name(day, quarters=quarters), gme.daily_xml(day, prices, quarters=quarters)


def _pra(area: str, month: date) -> Iterator[dict[str, object]]:
    clock_hours = iter(quarter_calendar(month)[0][::4].tolist())
    for day in days_of(month):
        for hour in range(1, hours_in_day(day) + 1):
            level = 900 - 25 * abs(next(clock_hours) - 18) + 40 * len(area) - 60 * (day.weekday() == 6)
            yield {"area": area, "date": day, "hour": hour, "pra": Decimal(level)}


def _capacity_peak_hours() -> list[dict[str, object]]:
    """Made up: winter and July weekday evenings, as Terna's lists tend to have."""
    days = [day for month in (1, 2, 7, 11, 12) for day in days_of(date(2026, month, 1)) if day.weekday() < 5]
    return [{"date": day, "peak_hour": hour} for day in days for hour in range(17, 22)][:500]


def _zipped(files: Iterable[File]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files:
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, compresslevel=1)
    return content.getvalue()
