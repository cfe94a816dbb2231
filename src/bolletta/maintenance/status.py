"""What is loaded and missing, as far as the ledger knows. Only a fresh look at the rates opens Parquet files."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta

from sqlalchemy import Connection, func, select

from bolletta.civil_time import add_months, hours_in_day, last_day, month_range
from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.ingest.steps.listing import walk
from bolletta.ledger import Ledger, catalog, schema
from bolletta.ledger.runs import Run, all_runs
from bolletta.maintenance.coming_rates import advice, coming_rates


@dataclass
class Holding:
    """One dataset's rows in one month. Every version of a row counts, and a file may have holes inside its span."""

    row_count: int = 0
    days: set[date] = field(default_factory=set)  # from the first day of each file to its last


@dataclass
class MonthStatus:
    month: date
    holdings: defaultdict[str, Holding] = field(default_factory=lambda: defaultdict(Holding))
    runs: list[Run] = field(default_factory=list)

    @property
    def issued(self) -> list[Run]:
        return [run for run in self.runs if run.status == "issued"]

    @property
    def draft(self) -> Run | None:
        return next((run for run in self.runs if run.status in ("draft", "failed")), None)

    @property
    def latest(self) -> Run | None:
        return self.draft or max(self.issued, key=lambda run: run.issue_seq or 0, default=None)

    @property
    def reading_count(self) -> int:
        return self.holdings["registers"].row_count + self.holdings["consumptions"].row_count


@dataclass(frozen=True)
class Status:
    ledger_location: str
    months: list[MonthStatus]
    contract_rows: int
    peak_hour_years: list[int]
    refused_files: dict[str, int]  # by scope: file, row or set_aside
    inbox_files: int
    last_load: int
    issued_run_count: int


def home_status(home: Home) -> Status:
    ledger = Ledger(home)
    with ledger.read() as connection:
        holdings, runs, last_load = _holdings(connection), all_runs(connection), catalog.last_load(connection)
        refusals = schema.refusals.c
        refused = connection.execute(select(refusals.scope, refusals.name).distinct()).scalars().all()
    billed = [run.billing_month for run in runs if run.status != "superseded"]
    known = {month for _, month in holdings if month} | set(month_range(min(billed), max(billed)) if billed else ())
    months = {month: MonthStatus(month) for month in sorted(known)}
    for (dataset, month), holding in holdings.items():
        if month:
            months[month].holdings[dataset] = holding
    for run in runs:
        if run.billing_month in months:
            months[run.billing_month].runs.append(run)
    return Status(
        ledger_location=ledger.location,
        months=list(months.values()),
        contract_rows=holdings["contracts", None].row_count,
        peak_hour_years=sorted({day.year for day in holdings["peak_hours", None].days}),
        refused_files=Counter(refused),
        inbox_files=sum(path != home.inbox for path in walk(home.inbox, set(), follow_links=False)),
        last_load=last_load,
        issued_run_count=sum(run.status == "issued" for run in runs),
    )


def missing(home: Home, status: Status, today: date) -> Iterator[str]:
    """What is certainly absent from the months that have ended, then the rates that the coming ones lack.

    Opening readings alone do not start the list.
    """
    if not status.contract_rows:
        yield "contracts"
    ended = {each.month: each for each in status.months if each.month < add_months(today, 0)}
    started = [month for month, each in ended.items() if each.runs or each.holdings["curves"].row_count]
    started += [month for month, each in ended.items() if each.reading_count][1:]
    started = started or [month for month, each in ended.items() if each.holdings["prices"].row_count]
    months = (
        [ended.get(month, MonthStatus(month)) for month in month_range(min(started), max(ended))] if started else []
    )
    for each in months:
        every_day = {each.month + timedelta(step) for step in range(last_day(each.month).day)}
        wants_pra = each.reading_count and each.month < home.settings.flat_profile_from
        absent = []
        for label, dataset, is_wanted in (("prices", "prices", True), ("PRA", "pra", wants_pra)):
            holding = each.holdings[dataset]
            if is_wanted and (days := every_day - holding.days):
                absent.append(label if days == every_day else f"{label} (days {day_spans(days)})")
            elif is_wanted and (short := sum(map(hours_in_day, every_day)) - holding.row_count) > 0:
                absent.append(f"{label} ({short} or more of its hours)")
        if not each.reading_count and not each.holdings["curves"].row_count:
            absent.append("meter data")
        if absent:
            yield f"{each.month:%Y-%m}: {', '.join(absent)}"
    for year in sorted({each.month.year for each in months} - set(status.peak_hour_years)):
        yield f"{year}: capacity peak hours"
    try:
        lacking = coming_rates(home, today)
    except BollettaError as error:
        yield f"the rates could not be checked: {error}"
    else:
        yield from [*lacking, advice(lacking)] if lacking else ()


def day_spans(days: Iterable[date]) -> str:
    """Such as `1-14,16,20-31`."""
    numbers = {day.day for day in days}
    firsts = sorted(number for number in numbers if number - 1 not in numbers)
    lasts = sorted(number for number in numbers if number + 1 not in numbers)
    return ",".join(
        str(first) if first == last else f"{first}-{last}" for first, last in zip(firsts, lasts, strict=True)
    )


def _holdings(connection: Connection) -> defaultdict[tuple[str, date | None], Holding]:
    parts = schema.parts.c
    key = (parts.dataset, parts.month, parts.first_day, parts.last_day)
    query = select(*key, func.sum(parts.row_count)).where(parts.replaced_seq.is_(None)).group_by(*key)
    holdings: defaultdict[tuple[str, date | None], Holding] = defaultdict(Holding)
    for dataset, month, first, last, row_count in connection.execute(query):
        holding = holdings[dataset, month]
        holding.row_count += int(row_count)
        if first and (month or dataset == "peak_hours"):
            holding.days |= {first + timedelta(step) for step in range((last - first).days + 1)}
    return holdings
