"""Which rates the months still to be billed lack. The answer is kept until an input changes, for a quick `status`."""

import contextlib
import hashlib
import json
from datetime import date, timedelta

from bolletta import __version__
from bolletta.civil_time import add_months, month_range
from bolletta.home import Home
from bolletta.ledger import Ledger, catalog
from bolletta.ledger.runs import issued_runs
from bolletta.resources import TARIFFS_DIR

DAYS_AHEAD = 30
_DATASETS_READ = ("contracts", "parameters", "rates", "peak_hours")


def coming_rates(home: Home, today: date) -> list[str]:
    """From last month, until it is issued, to the month of the day `DAYS_AHEAD` from today.

    With provisional rates, also the past year's issued months, which are not settled until their values come.
    """
    with Ledger(home).read() as connection:
        parts = [
            part
            for part in catalog.parts_at(connection, catalog.watermark(connection))
            if part.dataset in _DATASETS_READ
        ]
        issued = [run.billing_month for run in issued_runs(connection) if not run.restricted]
    if not any(part.dataset == "contracts" for part in parts):
        return []
    first_month = add_months(today, 0 if any(month >= add_months(today, -1) for month in issued) else -1)
    if issued and home.settings.provisional_rates_months:
        first_month = min(first_month, max(min(issued), add_months(today, -12)))
    months = month_range(first_month, add_months(today + timedelta(days=DAYS_AHEAD), 0))
    files = [
        (path, path.stat().st_mtime_ns, path.stat().st_size)
        for folder in (TARIFFS_DIR, home.tariffs)
        for path in sorted(folder.rglob("*"))
        if path.is_file()
    ]
    inputs = (__version__, months, home.settings.for_billing(), [part.sha256 for part in parts], files)
    key = hashlib.sha256(repr(inputs).encode()).hexdigest()
    kept = home.scratch / "coming-rates.json"
    with contextlib.suppress(OSError, ValueError, KeyError, TypeError):
        return [str(line) for line in json.loads(kept.read_bytes())[key]]

    from bolletta.billing.rate_outlook import lacking_rates

    lines = lacking_rates(home, months)
    with contextlib.suppress(OSError):
        kept.write_text(json.dumps({key: lines}), "utf-8")
    return lines


def advice(lines: list[str]) -> str:
    return (
        f"`bolletta fetch-rates` loads those that the Portale Offerte publishes, and `bolletta tariffs --template "
        f"{lines[0].partition(':')[0]}` writes a file for the rest. With provisional_rates_months, bills go out on "
        "the last values and are settled later."
    )
