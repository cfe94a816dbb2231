"""Months as operators and spreadsheets write them."""

import re
from datetime import date

from bolletta.ingest.tables.dates import OUT_OF_RANGE, parse_day

MONTH_HEADINGS = "mese, periodo, period, competenza, mese di competenza, anno mese, supply month"

_YEAR_FIRST = re.compile(r"(?P<year>\d{4})(?:[-/](?=\d)|\.?(?=\d\d$))(?P<month>\d\d?)", re.ASCII)
_MONTH_FIRST = re.compile(r"(?P<month>\d\d?(?=\D\d{4})|[a-z]+)\.?[-/. ](?P<year>\d{4}|\d\d)", re.ASCII)


def parse_month_cell(text: str) -> date:
    """The month's first day. Any day of it will do, since spreadsheets turn a month into a date."""
    found = _YEAR_FIRST.fullmatch(text) or _MONTH_FIRST.fullmatch(text.lower())
    try:
        return parse_day(f"1/{found['month']}/{found['year']}" if found else text).replace(day=1)
    except ValueError as error:
        raise ValueError(error if str(error) == OUT_OF_RANGE else "is not a month: write YYYY-MM") from None
