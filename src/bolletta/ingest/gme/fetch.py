"""Loading the PUN from GME's API into the lake."""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date, timedelta

import pyarrow as pa
import pyarrow.compute as pc

from bolletta import civil_time
from bolletta.errors import BollettaError, UsageError
from bolletta.home import Home
from bolletta.ingest.document import Document, Refused
from bolletta.ingest.gme.api import Client, Clock, Credentials, GmeError
from bolletta.ingest.loader import load_parsed
from bolletta.ingest.recognition import read_table
from bolletta.ingest.tables.json_rows import Row
from bolletta.lake.datasets import PRICES
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.ledger import Ledger, catalog

__all__ = ["Clock", "Credentials", "FetchFailed", "FetchReport", "fetch_prices", "fetch_spans", "missing_days"]


@dataclass
class FetchReport:
    loaded: list[date] = field(default_factory=list)  # stored now, as new days or as corrections
    corrected: list[date] = field(default_factory=list)  # those of `loaded` that had other prices before
    unchanged: list[date] = field(default_factory=list)
    unpublished: list[date] = field(default_factory=list)  # GME gave none of the day's prices, or only some


class FetchFailed(BollettaError):
    """A month could not be fetched. The months before it are stored, and `report` lists their days."""

    def __init__(self, message: str, report: FetchReport | None = None) -> None:
        super().__init__(message)
        self.report = report or FetchReport()


def fetch_prices(
    home: Home,
    credentials: Credentials,
    first_day: date,
    last_day: date,
    *,
    progress: Callable[[int, int], None] | None = None,
    clock: Clock | None = None,
) -> FetchReport:
    """Fetch and store a month at a time. `progress` gets the months done and their total."""
    if last_day < first_day:
        raise UsageError(f"the last day, {last_day}, is before the first, {first_day}")
    return fetch_spans(home, credentials, [(first_day, last_day)], progress=progress, clock=clock)


def fetch_spans(
    home: Home,
    credentials: Credentials,
    spans: Sequence[tuple[date, date]],
    *,
    progress: Callable[[int, int], None] | None = None,
    clock: Clock | None = None,
) -> FetchReport:
    """Several ranges of days, in order, on one login and one count of the calls made."""
    clock = clock or Clock()
    client = Client(credentials, clock, home.settings.limits)
    report = FetchReport()
    # GME moved to quarter-hours on the first of a month, so no request spans the change.
    pieces = [
        (max(first_day, month), min(last_day, civil_time.last_day(month)))
        for first_day, last_day in spans
        for month in civil_time.month_range(first_day.replace(day=1), last_day.replace(day=1))
    ]
    for done, (first, last) in enumerate(pieces, 1):
        try:
            rows = client.price_rows(first, last)
            if not rows and first <= clock.today() < last:  # a day not yet out may have voided the whole range
                rows = client.price_rows(first, clock.today())
            _store(home, rows, first, last, report)
        except (GmeError, Refused) as error:
            raise FetchFailed(f"the prices from {first} to {last} were not fetched: {error}", report) from None
        if progress:
            progress(done, len(pieces))
        if not rows and first > clock.today():
            report.unpublished += [day for later in pieces[done:] for day in _days(*later)]
            break
    return report


def missing_days(home: Home, first_day: date, last_day: date) -> list[date]:
    """The days of the range that have an hour with no price in the lake."""
    with _prices_session(home, first_day, last_day) as session:
        return _incomplete_days(session, "lake_prices", first_day, last_day)


def _store(home: Home, rows: list[Row], first: date, last: date, report: FetchReport) -> None:
    if not rows:
        report.unpublished += _days(first, last)
        return
    pun_rows = [row for row in rows if "PUN" in map(str, row.values())]
    # The time makes each fetch a new source, even when a correction brings earlier prices back.
    content = json.dumps({"fetched_at": civil_time.now().isoformat(), "rows": pun_rows or rows}).encode()
    name = f"GME API {first} to {last}.json"
    parsed = read_table(Document(name, content, limits=home.settings.limits))
    if PRICES.name not in parsed.tables:
        raise GmeError(f"the answer holds {parsed.kind}, not prices")
    prices = parsed.tables[PRICES.name].filter((pc.field("day") >= first) & (pc.field("day") <= last))

    with _prices_session(home, first, last) as session:
        session.load("incoming_prices", prices)
        days = session.rows(sql_text("loading/price_changes"))
        incomplete = _incomplete_days(session, "incoming_prices", first, last)
    to_store = [day["day"] for day in days if day["is_new"] or day["is_corrected"]]
    if to_store:
        changes = prices.filter(pc.is_in(prices["day"], pa.array(to_store)))
        load_parsed(home, name, content, replace(parsed, tables={PRICES.name: changes}))
    report.loaded += to_store
    report.corrected += [day["day"] for day in days if day["is_corrected"]]
    report.unchanged += [day["day"] for day in days if day["day"] not in (*to_store, *incomplete)]
    report.unpublished += incomplete


@contextmanager
def _prices_session(home: Home, first_day: date, last_day: date) -> Iterator[Session]:
    with Ledger(home).read() as connection:
        parts = catalog.parts_at(connection, catalog.watermark(connection))
    with Session(home) as session:
        session.bind(PRICES, parts, months=civil_time.month_range(first_day.replace(day=1), last_day.replace(day=1)))
        yield session


def _incomplete_days(session: Session, prices: str, first_day: date, last_day: date) -> list[date]:
    session.db.define_view("counted_prices", f"from {prices}")
    priced_hours = {row["day"]: row["hours"] for row in session.rows(sql_text("loading/priced_hours"))}
    return [day for day in _days(first_day, last_day) if priced_hours.get(day, 0) < civil_time.hours_in_day(day)]


def _days(first: date, last: date) -> list[date]:
    return [first + timedelta(days=step) for step in range((last - first).days + 1)]
