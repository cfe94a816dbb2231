"""Months, days and hours in Europe/Rome. A month is the `date` of its first day."""

import re
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from bolletta.errors import UsageError

ROME = ZoneInfo("Europe/Rome")
FIRST_YEAR, LAST_YEAR = 2000, 2099


def parse_month(text: str) -> date:
    if found := re.fullmatch(r"(20\d\d)-(0[1-9]|1[0-2])", text.strip(), re.ASCII):
        return date(int(found[1]), int(found[2]), 1)
    raise UsageError(f"{text!r} is not a month: write YYYY-MM, such as 2026-05")


def parse_day(text: str) -> date:
    try:
        if re.fullmatch(r"20\d\d-\d\d-\d\d", text.strip(), re.ASCII):
            return date.fromisoformat(text.strip())
    except ValueError:
        pass
    raise UsageError(f"{text!r} is not a day: write YYYY-MM-DD, such as 2026-05-31")


def add_months(month: date, count: int) -> date:
    year, index = divmod(month.year * 12 + month.month - 1 + count, 12)
    return date(year, index + 1, 1)


def last_day(month: date) -> date:
    return add_months(month, 1) - timedelta(days=1)


def month_range(first: date, last: date) -> list[date]:
    """Every month from `first` to `last`, both included."""
    count = (last.year - first.year) * 12 + last.month - first.month + 1
    return [add_months(first, step) for step in range(count)]


def day_start(day: date) -> datetime:
    """Local midnight as a UTC instant: hour n of GME starts n - 1 elapsed hours later."""
    return datetime.combine(day, time(), ROME).astimezone(UTC)


def hours_in_day(day: date) -> int:
    return (day_start(day + timedelta(days=1)) - day_start(day)) // timedelta(hours=1)


def now() -> datetime:
    """Rome's wall clock without a zone, which is how SII file names are stamped."""
    return datetime.now(ROME).replace(tzinfo=None)


def today() -> date:
    return now().date()
