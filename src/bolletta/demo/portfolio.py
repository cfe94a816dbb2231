"""The demo's made-up customers and what they consume. The same on every run."""

import random
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import cache

import numpy as np
from numpy.typing import NDArray
from stdnum import luhn
from stdnum.it import codicefiscale

from bolletta.civil_time import ROME, day_start, hours_in_day, last_day

MONTHS = (date(2026, 9, 1), date(2026, 10, 1), date(2026, 11, 1))
AREAS = {"NORD": ("20100", "Milano", "MI"), "CSUD": ("00100", "Roma", "RM"), "SICI": ("90100", "Palermo", "PA")}

# The offer, its share of the points, and the month in which its supplies began.
_OFFERS = (
    ("duferco-dinamica", 45, date(2026, 4, 1)),
    ("duferco-pianeta-blu", 30, date(2024, 11, 1)),
    ("argos-business-dinamico", 10, date(2026, 5, 1)),
    ("duferco-fix-adagio", 9, date(2025, 10, 1)),
    ("duferco-placet-variabile", 6, date(2019, 9, 1)),
)
_MADE_UP_IBAN = "IT60X0542811101000000123456"
_HOUSEHOLD_HOURS = (5, 4, 4, 4, 4, 4, 6, 10, 10, 8, 8, 9, 11, 11, 9, 8, 9, 11, 15, 18, 18, 15, 11, 7)
_BUSINESS_HOURS = (4, 4, 4, 4, 4, 4, 6, 10, 18, 20, 20, 20, 17, 15, 19, 20, 20, 18, 13, 8, 5, 4, 4, 4)


@dataclass(frozen=True)
class Point:
    number: int
    pod: str
    meter: str  # curve, bands or single
    is_business: bool
    annual_kwh: int
    contract: dict[str, object]

    def quarters_wh(self, month: date) -> NDArray[np.int64]:
        hours, bands = quarter_calendar(month)
        shape = np.array(_BUSINESS_HOURS if self.is_business else _HOUSEHOLD_HOURS)[hours]
        if self.is_business:
            shape = np.minimum(shape, np.array([20, 10, 4])[bands])  # shorter Saturdays, closed Sundays
        noisy = shape * np.random.default_rng([self.number, month.month]).integers(50, 150, len(hours))
        month_wh = self.annual_kwh * (70 + 6 * MONTHS.index(month) + self.number % 9)
        return np.asarray(noisy * month_wh // noisy.sum(), np.int64)

    def registers_wh(self, month_count: int) -> list[int]:
        """What the meter shows after that many of the demo's months."""
        shown = np.array([self.annual_kwh * share for share in (1300, 1200, 1500)])
        for month in MONTHS[:month_count]:
            used = self.quarters_wh(month)
            shown += [used[quarter_calendar(month)[1] == band].sum() for band in range(3)]
        whole_kwh = [int(value) // 1000 * 1000 for value in shown]
        return [sum(whole_kwh)] if self.meter == "single" else whole_kwh


def days_of(month: date) -> list[date]:
    return [month + timedelta(days=step) for step in range(last_day(month).day)]


@cache
def quarter_calendar(month: date) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Each quarter-hour's clock hour and band (0 to 2). The demo's only holiday is a Sunday."""
    starts = [
        (day_start(day) + timedelta(minutes=15 * step)).astimezone(ROME)
        for day in days_of(month)
        for step in range(4 * hours_in_day(day))
    ]
    bands = [
        0 if start.weekday() < 5 and 8 <= start.hour < 19 else 1 if start.weekday() < 6 and 7 <= start.hour < 23 else 2
        for start in starts
    ]
    return np.array([start.hour for start in starts]), np.array(bands)


def made_up_points(count: int) -> list[Point]:
    return [_point(number) for number in range(1, count + 1)]


def _point(number: int) -> Point:
    chance = random.Random(number)
    offer, _, sold_in = chance.choices(_OFFERS, [share for _, share, _ in _OFFERS])[0]
    is_business = offer not in (_OFFERS[0][0], _OFFERS[1][0])
    area = chance.choices(list(AREAS), [6, 3, 1])[0]
    power_kw = Decimal(chance.choice(["6", "10", "15", "30"] if is_business else ["3", "3", "3", "4.5", "6"]))
    annual_kwh = int(power_kw * chance.randint(500, 800 if not is_business else 1500))
    activated_on = sold_in + timedelta(days=chance.choice([0, 0, 16]))
    pod = f"IT99{7 + list(AREAS).index(area)}E{number:08}"
    contract: dict[str, object] = {
        "pod": pod,
        "customer_id": f"DEMO{number:05}",
        "offer": offer,
        # The oldest terms were renewed by a new row as the demo begins.
        "start_date": MONTHS[0] if sold_in.year < 2024 else activated_on,
        "activated_on": sold_in if sold_in.year < 2024 else None,
        "use": "business" if is_business else chance.choices(["resident", "non_resident"], [9, 1])[0],
        "power_kw": power_kw,
        "available_kw": power_kw * Decimal("1.1"),
        "area": area,
        "options": chance.choice(["", "", "green", "green+ogyre", "domustech"]) if offer == _OFFERS[0][0] else "",
        "paperless": chance.random() < 0.7,
        "annual_kwh": annual_kwh,
        "social_bonus": chance.randint(1, 5) if not is_business and chance.random() < 0.05 else None,
        "iban": _MADE_UP_IBAN,
        "mandate_id": f"DEMO-{number}",
        "mandate_date": sold_in,
        **_identity(number, area, is_business),
    }
    meter = "curve" if power_kw == 30 else chance.choices(["curve", "bands", "single"], [55, 40, 5])[0]
    return Point(number, pod, meter, is_business, annual_kwh, contract)


def made_up_vat_number(number: int) -> str:
    """Well formed, with 999 as the tax office."""
    digits = f"{number:07}999"
    return digits + str(luhn.calc_check_digit(digits))


def _identity(number: int, area: str, is_business: bool) -> dict[str, object]:
    postcode, city, province = AREAS[area]
    tax_code = f"DMOCLN{50 + number % 50}A{1 + number // 50 % 28:02}Z999"
    return {
        "name": f"Impresa Dimostrativa {number} S.r.l." if is_business else f"Cliente Dimostrativo {number}",
        "tax_code": None if is_business else tax_code + str(codicefiscale.calc_check_digit(tax_code)),
        "vat_number": made_up_vat_number(number) if is_business else None,
        "address": f"Via dell'Esempio {number}",
        "supply_address": f"Via dell'Esempio {number}, {postcode} {city} ({province})",
        "postcode": postcode,
        "city": city,
        "province": province,
    }
