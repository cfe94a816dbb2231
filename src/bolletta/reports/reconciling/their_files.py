"""Gathering someone else's invoices from files, folders and zips. A file that cannot be read costs only itself."""

import hashlib
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

import pyarrow as pa

from bolletta.home import Home
from bolletta.ingest import xml_text
from bolletta.ingest.document import Document, Refused
from bolletta.ingest.report import printable
from bolletta.ingest.steps.listing import find_files
from bolletta.ingest.steps.unpacking import entries_of
from bolletta.ingest.tables.layout import Unrecognised
from bolletta.ingest.tables.reader import read_as_one_of
from bolletta.reports.reconciling import einvoices, their_table
from bolletta.reports.reconciling.envelopes import unwrapped
from bolletta.reports.reconciling.free_text import LineReader
from bolletta.reports.rendering import counted

# SdI's receipts and metadata travel in the same zips as the invoices.
_SDI_MESSAGES = ("filemetadati", "metadati", "ricevuta", "notifica", "attestazione")
_LISTED_DESCRIPTIONS = 8


@dataclass
class TheirFiles:
    home: Home
    reader: LineReader
    problems: list[str] = field(default_factory=list)  # what could not be compared
    _warnings: list[str] = field(default_factory=list)
    _tables: list[pa.Table] = field(default_factory=list)
    _einvoice_rows: list[dict[str, object]] = field(default_factory=list)
    _seen: set[object] = field(default_factory=set)
    _passed_over: Counter[str] = field(default_factory=Counter)

    def read(self, paths: Iterable[Path | str]) -> pa.Table:
        """Rows of `THEIR_ROWS`."""
        for file in find_files(paths, leave_out=self.home.lake):
            for entry in entries_of(file, self.home.settings.limits):
                name = " > ".join(entry.names)
                try:
                    self._read_document(name, unwrapped(entry.read()))
                except Refused as refusal:
                    self.problems.append(printable(f"{name}: {refusal}"))
        return pa.concat_tables([pa.Table.from_pylist(self._einvoice_rows, their_table.THEIR_ROWS), *self._tables])

    @property
    def notes(self) -> list[str]:
        notes = [*self._warnings, *(f"passed over {counted(count, what)}" for what, count in self._passed_over.items())]
        if unplaced := self.reader.unplaced:
            names = ", ".join(repr(name[:80]) for name, _ in unplaced.most_common(_LISTED_DESCRIPTIONS))
            notes.append(
                f"sections are not compared on invoices with a line that [reconcile.sections] does not know: {names}"
                + (
                    f" and {len(unplaced) - _LISTED_DESCRIPTIONS:,} more"
                    if len(unplaced) > _LISTED_DESCRIPTIONS
                    else ""
                )
            )
        return [printable(note) for note in notes]

    def _read_document(self, name: str, content: bytes) -> None:
        if content.startswith(b"%PDF-"):
            self._passed_over["PDF"] += 1
        elif not xml_text.head(content).startswith("<"):
            if self._is_new(hashlib.sha256(content).digest(), "repeated file"):
                self._read_table(Document(name, content, limits=self.home.settings.limits))
        elif (root := xml_text.root_name(utf8 := xml_text.to_utf8(content))) == einvoices.ROOT:
            for invoice in einvoices.read_einvoices(utf8):
                if self._is_new(invoice.key, "repeated e-invoice"):
                    self._take(name, invoice)
        elif root.lower().startswith(_SDI_MESSAGES):
            self._passed_over["SdI message"] += 1
        else:
            raise Refused("", f"the XML's root is {root[:40]}, not {einvoices.ROOT}")

    def _is_new(self, key: object, what: str) -> bool:
        if key in self._seen:
            self._passed_over[what] += 1
            return False
        self._seen.add(key)
        return True

    def _read_table(self, document: Document) -> None:
        try:
            parsed = read_as_one_of([their_table.FORMAT], document)
        except Unrecognised as refusal:
            wanted = ", ".join(their_table.FIGURES)
            raise Refused(refusal.place, f"neither an e-invoice nor a table with pod and any of {wanted}") from None
        self._tables += parsed.tables.values()
        self._warnings += [f"{document.name}: {warning}" for warning in parsed.warnings]
        self.problems += [printable(f"{document.name}: {each.place}: {each.cause}") for each in parsed.rejections]

    def _take(self, name: str, invoice: einvoices.EInvoice) -> None:
        rows = list(self.reader.rows(invoice))
        self._einvoice_rows += rows
        stray = [line for line in invoice.lines if line.pod is None and line.amount_eur]
        if stray or not rows:
            what = (
                f"no single POD is named for {counted(len(stray), 'line')}" if rows else "it names no POD for its lines"
            )
            self.problems.append(printable(f"{name}: invoice {invoice.number}: {what}"))
