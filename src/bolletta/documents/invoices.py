"""Reading a month's invoices a batch at a time, so that memory does not grow with the month."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from itertools import islice
from operator import itemgetter
from typing import Any

from bolletta.billing.manifest import Manifest
from bolletta.billing.results import bind_files, bind_input
from bolletta.documents.customers import load_customer_rules
from bolletta.documents.resends import bind_resends
from bolletta.errors import BollettaError
from bolletta.lake import datasets
from bolletta.lake.session import Session
from bolletta.ledger import Ledger, catalog
from bolletta.ledger.runs import Run, RunFile, files_of, standing_runs

Row = dict[str, Any]

CENT = Decimal("0.01")
SETTLEMENT = "opening_settlement"  # the item that settles the last reading billed by another system
# DuckDB holds a batch; Python, whose rows are far larger, holds a chunk of it.
_BATCH_INVOICES, _CHUNK_INVOICES = 4000, 200
_BILL_EXTRAS = ("prices", "offers", "history", "readings", "spend")


class UnfitError(Exception):
    """This invoice cannot be rendered; the others can."""


@dataclass(frozen=True)
class Invoice:
    """The rows of `sql/documents` for one invoice. An e-invoice needs only `head` and `lines`."""

    head: Row
    lines: list[Row]
    prices: list[Row] = field(default_factory=list)
    offers: list[Row] = field(default_factory=list)
    history: list[Row] = field(default_factory=list)
    readings: list[Row] = field(default_factory=list)
    spend: list[Row] = field(default_factory=list)
    past: list[Row] = field(default_factory=list)  # billed by another system


@dataclass(frozen=True)
class VatRow:
    rate: Decimal
    nature: str | None
    net_eur: Decimal

    @property
    def vat_eur(self) -> Decimal:
        return (self.net_eur * self.rate / 100).quantize(CENT, ROUND_HALF_UP)


def grouped(rows: Iterable[Row], *columns: str) -> dict[Any, list[Row]]:
    """By the value of one column, or the tuple of several, in the order in which they first appear."""
    groups, key = defaultdict(list), itemgetter(*columns)
    for row in rows:
        groups[key(row)].append(row)
    return groups


def vat_rows(lines: Sequence[Row]) -> list[VatRow]:
    nets: dict[tuple[Decimal, str], Decimal] = defaultdict(Decimal)
    for line in lines:
        nets[line["vat_rate"], line["vat_nature"] or ""] += line["amount_eur"]
    return [VatRow(rate, nature or None, net) for (rate, nature), net in sorted(nets.items(), reverse=True)]


def require_totals(invoice: Invoice) -> None:
    rows, head = vat_rows(invoice.lines), invoice.head
    if (sum(row.net_eur for row in rows), sum(row.vat_eur for row in rows)) != (head["net_eur"], head["vat_eur"]):
        raise UnfitError("its lines do not add up to its totals: run `bolletta verify`")


@dataclass(frozen=True)
class Batch:
    """Some consecutive invoices of one shard."""

    run: Run
    shard: int | None
    ordinals: range
    before_in_run: int


class MonthReader:
    def __init__(self, session: Session, month: date, pod: str | None) -> None:
        self._session, self._pod = session, pod
        with Ledger(session.home).read() as connection:
            standing = standing_runs(connection)
            self.runs = [run for run in standing if run.billing_month == month]
            self._issued = [run for run in standing if run.status == "issued"]
            self._files = files_of(connection, {run.run_id for run in self._issued + self.runs})
            parts = catalog.parts_at(connection, catalog.watermark(connection))
            bind_resends(session, connection)
        if not self.runs:
            raise BollettaError(f"{month:%Y-%m} has no invoices: draft them with `bolletta bill {month:%Y-%m}`")
        session.bind(datasets.CONTRACTS, parts)
        load_customer_rules(session)

    def batches(self, run: Run, part: tuple[int, int]) -> Iterator[Batch]:
        """Each run is shared out alone, so the shares do not move when the month gets another run."""
        index, count = part
        total, before = run.invoice_count or 0, 0
        start, stop = total * index // count, total * (index + 1) // count
        for file in self._files_of(run):
            if file.result == "invoices":
                share = range(max(start - before, 0) + 1, min(stop - before, file.row_count) + 1)
                size = len(share) + 1 if self._pod else _BATCH_INVOICES
                for offset in range(0, len(share), size):
                    yield Batch(run, file.shard, share[offset : offset + size], before)
                before += file.row_count

    def open(self, batch: Batch) -> list[Row]:
        """Make it the current batch, and return what names each of its invoices."""
        run = batch.run
        own = [file for file in self._files_of(run) if file.shard == batch.shard]
        renumbered = replace(run, first_number=run.first_number and run.first_number + batch.before_in_run)
        bind_files(self._session, [renumbered], own, pod=self._pod)
        first_place = (run.first_sdi_place or 1) + batch.before_in_run
        self._session.set(first_ordinal=batch.ordinals[0], last_ordinal=batch.ordinals[-1], first_sdi_place=first_place)
        self._session.build("documents/batch_invoices")
        names = "ordinal, invoice_id, pod, number, sdi_place, is_resent"
        return self._session.rows(f"select {names} from batch_invoices order by ordinal")

    def read(self, batch: Batch, ordinals: Sequence[int], *, for_bill: bool) -> Iterator[list[Invoice]]:
        """Those invoices of the current batch, in chunks."""
        session = self._session
        session.db.execute("delete from batch_invoices where ordinal not in (select unnest(?))", [list(ordinals)])
        bind_files(session, self._issued_before(batch.run), self._files, pod=self._pod, prefix="issued")
        details = ("lines", *self._prepare_bills(batch.run)) if for_bill else ("lines",)
        session.build("documents/mended_invoices")
        session.build(*(f"documents/document_{name}" for name in ("invoices", *details)))
        remaining = iter(ordinals)
        while chunk := list(islice(remaining, _CHUNK_INVOICES)):
            rows = {name: self._by_ordinal(name, chunk, "place") for name in details}
            heads = self._by_ordinal("invoices", chunk, "ordinal")
            yield [Invoice(heads[ordinal][0], **{name: rows[name][ordinal] for name in details}) for ordinal in chunk]

    def _by_ordinal(self, name: str, chunk: list[int], order: str) -> dict[int, list[Row]]:
        query = f"from document_{name} where ordinal between ? and ? order by {order}"
        return grouped(self._session.rows(query, [chunk[0], chunk[-1]]), "ordinal")

    def _prepare_bills(self, run: Run) -> tuple[str, ...]:
        """Bind the inputs as the run saw them, so that a bill never changes. Returns the tables that a bill needs."""
        for table in ("offers", "offer_phases", "energy_card"):
            bind_input(self._session, run, table)
        parts = Manifest.read(self._session.home, run.run_id).parts
        self._session.bind(datasets.CONTRACTS, parts, name="billed_contracts")
        self._session.build("documents/document_holders")
        if not any(part.dataset == datasets.PAST_MONTHS.name for part in parts):
            return _BILL_EXTRAS
        for dataset in (datasets.PAST_MONTHS, datasets.OPENING_BALANCES):
            self._session.bind(dataset, parts, name=f"billed_{dataset.name}")
        return (*_BILL_EXTRAS, "past")

    def _files_of(self, run: Run) -> list[RunFile]:
        return [file for file in self._files if file.run_id == run.run_id]

    def _issued_before(self, run: Run) -> list[Run]:
        return self._issued[: self._issued.index(run) if run in self._issued else run.predecessor_count]
