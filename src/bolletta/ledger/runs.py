"""The ledger's list of billing runs and their files."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from sqlalchemy import Connection, select, update

from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.ledger import schema
from bolletta.settings.numbering import DEFAULT_PATTERN, Series

# The runs whose results count or may come to count. The others are planned, superseded or unissued.
STANDING = ("issued", "draft", "failed")
# The runs whose files stay. One that was taken back counts for nothing, but remains on record.
KEPT = (*STANDING, "unissued")


@dataclass(frozen=True)
class Run:
    """A row of `runs`; schema.py explains the columns."""

    run_id: str
    run_seq: int
    status: str
    billing_month: date
    invoice_date: date
    restricted: bool
    shard_count: int
    watermark: int
    predecessor_count: int
    tariffs_digest: str
    code_version: str
    created_at: datetime
    point_count: int | None = None
    held_count: int | None = None
    invoice_count: int | None = None
    total_cents: int | None = None
    issue_seq: int | None = None
    issued_at: datetime | None = None
    first_number: int | None = None
    number_pattern: str | None = None
    number_start: int | None = None
    first_sdi_place: int | None = None
    retake: int | None = None

    @property
    def series(self) -> Series:
        return Series.of(self.number_pattern or DEFAULT_PATTERN, self.invoice_date.year)

    @property
    def numbers(self) -> range:
        """Empty until it is issued."""
        return (
            range(self.first_number, self.first_number + (self.invoice_count or 0)) if self.first_number else range(0)
        )

    @property
    def number_span(self) -> str:
        return " to ".join(map(self.series.text, sorted({self.numbers[0], self.numbers[-1]})))

    @property
    def total_eur(self) -> Decimal:
        return Decimal(self.total_cents or 0).scaleb(-2)

    @property
    def headline(self) -> str:
        month, count = f"{self.billing_month:%Y-%m}", self.invoice_count or 0
        held = f"; {self.held_count:,} of {self.point_count:,} points held" if self.held_count else ""
        if not count:
            return f"{month}: {'nothing to bill' if self.point_count else 'no point is supplied in this month'}{held}"
        invoices = f"{count:,} invoice{'s' * (count != 1)}"
        if self.first_number:
            verb = "took back" if self.status == "unissued" else "issued"
            return f"{month}: {verb} {invoices}, {self.number_span}, for {self.total_eur:,} EUR{held}"
        return f"{month}: drafted {invoices} for {self.total_eur:,} EUR{held}"


@dataclass(frozen=True)
class RunFile:
    path: str  # relative to the home
    run_id: str
    result: str
    shard: int | None
    row_count: int
    sha256: str


def all_runs(connection: Connection) -> list[Run]:
    return [Run(*row) for row in connection.execute(select(schema.runs).order_by(schema.runs.c.run_seq))]


def get_run(connection: Connection, run_id: str) -> Run:
    row = connection.execute(select(schema.runs).where(schema.runs.c.run_id == run_id)).first()
    if row is None:
        raise BollettaError(f"this home has no run {run_id}")
    return Run(*row)


def issued_runs(connection: Connection) -> list[Run]:
    """In the order of issue."""
    query = select(schema.runs).where(schema.runs.c.status == "issued").order_by(schema.runs.c.issue_seq)
    return [Run(*row) for row in connection.execute(query)]


def standing_runs(connection: Connection, month: date | None = None) -> list[Run]:
    """The issued runs, then the pending drafts, of one billing month or of all."""
    runs = [run for run in all_runs(connection) if run.status in STANDING]
    chosen = (run for run in runs if month in (None, run.billing_month))
    return sorted(chosen, key=lambda run: (run.issue_seq is None, run.issue_seq or 0, run.run_seq))


def files_of(connection: Connection, run_ids: Collection[str]) -> list[RunFile]:
    table = schema.run_files
    query = select(table).where(table.c.run_id.in_(run_ids)).order_by(table.c.run_id, table.c.shard, table.c.result)
    return [RunFile(*row) for row in connection.execute(query)]


def forgotten_runs_fault(home: Home, connection: Connection) -> str | None:
    """Inside `Ledger.write`: whether the home holds a computed run that the ledger has never heard of.

    A run is listed before its first shard is written, and its files go before its row does. So no
    interruption leaves such a folder: the ledger is older than the home, or is another home's.
    """
    known = set(connection.execute(select(schema.runs.c.run_id)).scalars())
    for folder in sorted(home.runs.glob("*")):
        if folder.name not in known and (folder / "inputs").is_dir() and any(folder.glob("shard-*")):
            return (
                f"the ledger does not know the run in {folder}, so it is older than the home or belongs to another. "
                "Check ledger_url; if that run is certain never to have been issued, move its folder out of the home"
            )
    return None


def update_run(connection: Connection, run_id: str, **values: Any) -> Run:
    connection.execute(update(schema.runs).where(schema.runs.c.run_id == run_id).values(**values))
    return get_run(connection, run_id)
