"""The calendar and the rounding, stated again in plain Python so that tests owe nothing to the SQL."""

import math
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

_FIXED_HOLIDAYS = {(1, 1), (1, 6), (4, 25), (5, 1), (6, 2), (8, 15), (11, 1), (12, 8), (12, 25), (12, 26)}


def exact(*factors):
    """The product of numbers and of texts such as "0.0227" or "10/365"."""
    return math.prod(map(Fraction, factors))


def rounded(value, places):
    """Half away from zero."""
    units = math.floor(abs(value) * 10**places + Fraction(1, 2))
    return Decimal(units if value >= 0 else -units).scaleb(-places)


def cents(*factors):
    return rounded(exact(*factors), 2)


def easter_monday(year):
    """Gauss's rule, for 1900 to 2099."""
    moon = (19 * (year % 19) + 24) % 30
    to_sunday = (2 * (year % 4) + 4 * (year % 7) + 6 * moon + 5) % 7
    a_week_late = to_sunday == 6 and (moon == 29 or (moon == 28 and year % 19 > 10))
    return date(year, 3, 23) + timedelta(days=moon + to_sunday - 7 * a_week_late)


def band_of(start):
    day = start.date()
    if day.weekday() == 6 or (day.month, day.day) in _FIXED_HOLIDAYS or day == easter_monday(day.year):
        return "F3"
    if day.weekday() < 5 and 8 <= start.hour < 19:
        return "F1"
    return "F2" if 7 <= start.hour < 23 else "F3"


def is_peak(start):
    return start.weekday() < 5 and 8 <= start.hour < 20


def price_by_band(start):
    """Made-up EUR/MWh that keep a test's arithmetic short."""
    return {"F1": 120, "F2": 150, "F3": 90}[band_of(start)]
