"""The daily job: which prices to catch up on, and which months to keep an eye on."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from itertools import groupby

from bolletta.checks import CheckReport, check_inputs
from bolletta.civil_time import add_months
from bolletta.home import Home
from bolletta.ingest.gme.fetch import Clock, Credentials, FetchReport, fetch_spans, missing_days
from bolletta.lake.datasets import PRICES
from bolletta.ledger import Ledger, catalog
from bolletta.ledger.runs import issued_runs

CATCH_UP_MONTHS = 12


def catch_up_range(home: Home, today: date) -> tuple[date, date]:
    """From the home's first priced month to tomorrow: at least last month, and at most `CATCH_UP_MONTHS` back."""
    with Ledger(home).read() as connection:
        parts = catalog.parts_at(connection, catalog.watermark(connection))
    priced_months = [part.month for part in parts if part.dataset == PRICES.name and part.month]
    first_month = min([add_months(today, -1), *priced_months])
    return max(first_month, add_months(today, -CATCH_UP_MONTHS)), today + timedelta(days=1)


def fetch_missing_prices(
    home: Home, credentials: Credentials, first_day: date, last_day: date, *, clock: Clock | None = None
) -> FetchReport:
    """Fetch only the days that lack a price, so that prices which the operator loaded are never replaced."""
    return fetch_spans(home, credentials, list(_unbroken_spans(missing_days(home, first_day, last_day))), clock=clock)


def open_months(home: Home, today: date) -> list[date]:
    """Last month until it is issued, and this month."""
    previous, current = add_months(today, -1), add_months(today, 0)
    with Ledger(home).read() as connection:
        is_closed = any(run.billing_month >= previous and not run.restricted for run in issued_runs(connection))
    return [current] if is_closed else [previous, current]


def check_open_months(home: Home, today: date) -> dict[date, CheckReport]:
    """Check the open months' inputs, up to the last day whose meter data is due."""
    through = today - timedelta(days=home.settings.checks.meter_delay_days + 1)
    return {month: check_inputs(home, month, through) for month in open_months(home, today) if month <= through}


def _unbroken_spans(days: Sequence[date]) -> Iterator[tuple[date, date]]:
    for _, numbered in groupby(enumerate(days), lambda pair: pair[1].toordinal() - pair[0]):
        span = [day for _, day in numbered]
        yield span[0], span[-1]
