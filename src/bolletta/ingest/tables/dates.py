"""Days and instants as operators and spreadsheets write them. The day comes before the month."""

import re
from collections.abc import Collection
from datetime import date, datetime, timedelta

from bolletta.civil_time import FIRST_YEAR, LAST_YEAR

_MONTH_NAMES = (
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "january february march april may june july august september october november december",
)
_MONTHS = {
    spelling: number
    for names in _MONTH_NAMES
    for number, name in enumerate(names.split(), 1)
    for spelling in (name, name[:3])
}
_EXCEL_DAY_ZERO = date(1899, 12, 30)
# A time with an offset may belong to another day in Rome, unless it is midnight.
_TIME = r"(?:[ t]+(?:\d\d?[:.]\d\d(?:[:.]\d\d(?:\.\d+)?)?|00:00(?::00(?:\.0+)?)?(?:z|\+0[012]:?00)))?"
_DAY_FIRST = re.compile(rf"(?P<day>\d\d?)([-/.])(?P<month>\d\d?)\2(?P<year>\d{{4}}|(?<!-)\d\d){_TIME}", re.ASCII)
_FORMS = [
    _DAY_FIRST,
    *(
        re.compile(form + _TIME, re.ASCII)
        for form in (
            r"(?P<year>\d{4})([-/.])(?P<month>\d\d?)\2(?P<day>\d\d?)",
            r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)(?:\.0)?",
            r"(?P<day>\d\d?)[-/ ](?P<month>[a-z]+)\.?[-/ ](?P<year>\d{4}|\d\d)",
            r"(?P<month>[a-z]+) (?P<day>\d\d?),? (?P<year>\d{4})",
        )
    ),
]
OUT_OF_RANGE = f"is outside the years {FIRST_YEAR} to {LAST_YEAR}"


def parse_day(text: str) -> date:
    """Raises `ValueError` with the cause, worded to follow the text."""
    day = _any_day(text.lower())
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise ValueError(OUT_OF_RANGE)
    return day


def parse_end_day(text: str) -> date | None:
    """None for a day in the far future, which is how other systems write that there is no end."""
    if re.fullmatch(r"9999[-/.]?99[-/.]?99|99[-/.]99[-/.]9999", text) or _any_day(text.lower()).year >= LAST_YEAR:
        return None
    return parse_day(text)


def _any_day(text: str) -> date:
    if re.fullmatch(r"\d{5,7}", text, re.ASCII) and _is_serial(int(text)):
        return _EXCEL_DAY_ZERO + timedelta(days=int(text))
    for form in _FORMS:
        if found := form.fullmatch(text):
            year = int(found["year"]) + (2000 if len(found["year"]) == 2 else 0)
            try:
                return date(year, _MONTHS.get(found["month"]) or int(found["month"]), int(found["day"]))
            except ValueError:
                hint = ": the day comes before the month" if field_order(text) == "month first" else ""
                raise ValueError(f"is not a day of the calendar{hint}") from None
    raise ValueError("is not a date: write YYYY-MM-DD or DD/MM/YYYY")


def _is_serial(number: int) -> bool:
    """A date cell that lost its format. Six digits are more often DDMMYY, so of the longer ones only a year's end."""
    if number < 100_000:
        return True
    return number <= (date.max - _EXCEL_DAY_ZERO).days and f"{_EXCEL_DAY_ZERO + timedelta(number):%y%m%d}" == "991231"


def looks_american(texts: Collection[str]) -> bool:
    """Of dates that read either way: written as a US spreadsheet does, or all in January yet the first of a month."""
    dates = [found for text in texts if (found := _DAY_FIRST.fullmatch(text.lower()))]
    is_unpadded = any(found[2] == "/" and 1 in (len(found["day"]), len(found["month"])) for found in dates)
    return is_unpadded or (len(dates) > 1 and all(int(found["month"]) == 1 for found in dates))


def field_order(text: str) -> str | None:
    """What a date like 03/04/2026 shows: `day first`, `month first`, or `either` if swapping gives another day."""
    if not (found := _DAY_FIRST.fullmatch(text.lower())):
        return None
    first, second = int(found["day"]), int(found["month"])
    if first <= 12 and second <= 12:
        return "either" if first != second else None
    return "day first" if second <= 12 else "month first" if first <= 12 and second <= 31 else None


def parse_instant(text: str) -> int:
    """Seconds since 1970, from ISO 8601 with an offset."""
    try:
        instant = datetime.fromisoformat(text.upper().replace(" UTC", "Z"))
    except ValueError:
        instant = None
    if instant is None or instant.tzinfo is None:
        raise ValueError("is not an ISO 8601 time with its offset, such as 2026-05-01T00:15+02:00")
    if not FIRST_YEAR <= instant.year <= LAST_YEAR:
        raise ValueError(OUT_OF_RANGE)
    return round(instant.timestamp())
