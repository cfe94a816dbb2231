"""Writing a month's documents into a folder."""

import secrets
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from itertools import chain
from pathlib import Path

from bolletta.documents import fatturapa, pdf
from bolletta.documents.invoices import Batch, Invoice, MonthReader, Row, UnfitError, require_totals
from bolletta.documents.processes import run_apart
from bolletta.errors import BollettaError, UsageError
from bolletta.home import Home
from bolletta.lake.session import Session
from bolletta.ledger.renderings import note_rendering
from bolletta.settings.seller import Seller

PDF_FORMATS = ("pdf", "details")
FORMATS = (*PDF_FORMATS, "fatturapa")

# A process that builds e-invoices takes a second to start, and about this much memory.
_INVOICES_PER_PROCESS, _PROCESS_MB = 2000, 300


@dataclass
class RenderReport:
    written: int = 0
    already_there: int = 0
    faults: list[dict[str, str]] = field(default_factory=list)  # pod, invoice_id, fault
    drafts_left_out: int = 0  # of the whole month: a draft has no e-invoice
    without_supply_address: int = 0  # of the bills written
    first_path: Path | None = None  # a document that is in the folder

    @property
    def done(self) -> int:
        return self.written + self.already_there + len(self.faults)


def render_month(
    home: Home,
    month: date,
    format: str,
    output: Path,
    *,
    pod: str | None = None,
    part: tuple[int, int] | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> RenderReport:
    """Write the billing month's documents that `output` does not hold yet.

    `part=(index, count)`, with the index from 0, renders one share of the month. It works inside a daemonic process.
    """
    part = part or (0, 1)
    if format not in FORMATS:
        raise UsageError(f"{format!r} is not a document format: choose among {', '.join(FORMATS)}")
    if not 0 <= part[0] < part[1]:
        raise UsageError(f"there is no part {part[0]} among {part[1]}, which count from 0")
    if not (seller := home.settings.seller):
        raise BollettaError(f"{home.root / 'bolletta.toml'} needs a [seller] table; docs/documents.md has an example")
    tell = progress or (lambda done, total: None)
    try:
        with ExitStack() as stack:
            reader = MonthReader(stack.enter_context(Session(home)), month, pod)
            runs = [run for run in reader.runs if format in PDF_FORMATS or run.status == "issued"]
            if not runs:
                raise BollettaError(f"{month:%Y-%m} is a draft: e-invoices wait for `bolletta issue {month:%Y-%m}`")
            batches = [batch for run in runs for batch in reader.batches(run, part)]
            total = sum(len(batch.ordinals) for batch in batches)
            typesetter = _typesetter(home, seller, format, stack) if format in PDF_FORMATS else None
            output.mkdir(parents=True, exist_ok=True)
            note_rendering(home, runs, format, output)
            processes = min(
                home.settings.threads, home.settings.memory_mb // _PROCESS_MB, total // _INVOICES_PER_PROCESS
            )
            if processes > 1 and not (typesetter or pod):
                report = _e_invoices_apart(home, month, output, part, processes, lambda done: tell(done, total))
            else:
                pool = ThreadPoolExecutor(home.settings.threads, "bolletta-render")
                stack.callback(pool.shutdown, cancel_futures=True)
                report = RenderReport()
                renderer = _Renderer(reader, seller, typesetter, pool, output, report)
                for done in chain.from_iterable(map(renderer.render, batches)):
                    tell(done, done if pod else total)
    except OSError as error:
        raise BollettaError(f"{error.filename or output}: {error.strerror or error}") from None
    report.drafts_left_out = sum(run.invoice_count or 0 for run in reader.runs if run not in runs)
    if pod and not report.done and part[1] == 1:
        raise BollettaError(f"{pod} has no {'' if format in PDF_FORMATS else 'issued '}invoice for {month:%Y-%m}")
    return report


def _typesetter(home: Home, seller: Seller, format: str, stack: ExitStack) -> pdf.Typesetter:
    folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="typst-", dir=home.scratch))
    return stack.enter_context(closing(pdf.Typesetter(home, seller, Path(folder), details_only=format == "details")))


def _e_invoices_apart(
    home: Home, month: date, output: Path, part: tuple[int, int], processes: int, progress: Callable[[int], None]
) -> RenderReport:
    """XML is built under Python's lock, so each core gets a process and a share of the part."""
    alone = home.with_share(threads=1, memory_mb=home.settings.memory_mb // processes)
    index, count = (number * processes for number in part)
    jobs = [
        partial(render_month, alone, month, "fatturapa", output, part=(index + step, count))
        for step in range(processes)
    ]
    reports = run_apart(jobs, progress)
    return RenderReport(
        written=sum(report.written for report in reports),
        already_there=sum(report.already_there for report in reports),
        faults=[fault for report in reports for fault in report.faults],
        first_path=next((report.first_path for report in reports if report.first_path), None),
    )


@dataclass
class _Renderer:
    reader: MonthReader
    seller: Seller
    typesetter: pdf.Typesetter | None  # None for e-invoices
    pool: ThreadPoolExecutor
    output: Path
    report: RenderReport

    def render(self, batch: Batch) -> Iterator[int]:
        """Yields how many invoices are done, as that grows."""
        report, missing = self.report, []
        for head in self.reader.open(batch):
            if _is_there(path := self._path(batch, head)):
                report.already_there += 1
                report.first_path = report.first_path or path
            else:
                missing.append(head["ordinal"])
        yield report.done
        for invoices in self.reader.read(batch, missing, for_bill=self.typesetter is not None) if missing else ():
            template_error = None
            each = self.pool.map if self.typesetter else map
            for invoice, error in zip(invoices, each(partial(self._write, batch), invoices), strict=True):
                head = invoice.head
                if error:
                    report.faults.append({"pod": head["pod"], "invoice_id": head["invoice_id"], "fault": str(error)})
                    template_error = error if isinstance(error, pdf.TemplateError) else template_error
                else:
                    report.written += 1
                    report.without_supply_address += bool(self.typesetter) and not head["supply_address"]
                    report.first_path = report.first_path or self._path(batch, head)
                yield report.done
            if template_error and not report.written:
                raise BollettaError(str(template_error))

    def _counter(self, head: Row) -> str:
        return fatturapa.file_counter(self.seller, head["sdi_place"])

    def _path(self, batch: Batch, head: Row) -> Path:
        if self.typesetter:
            return self.output / pdf.file_name(batch.run, head, details_only=self.typesetter.details_only)
        return self.output / fatturapa.file_name(self.seller, self._counter(head))

    def _write(self, batch: Batch, invoice: Invoice) -> UnfitError | None:
        head = invoice.head
        if fault := head["bill_fault" if self.typesetter else "sdi_fault"]:
            return UnfitError(fault)
        try:
            require_totals(invoice)
            if self.typesetter:
                content = self.typesetter.typeset(invoice)
            else:
                content = fatturapa.fatturapa_xml(invoice, self.seller, self._counter(head))
        except UnfitError as error:
            return error
        _write_whole(self._path(batch, head), content)
        return None


def _is_there(path: Path) -> bool:
    """A power cut can leave a renamed file empty."""
    try:
        return path.stat().st_size > 0
    except FileNotFoundError:
        return False


def _write_whole(path: Path, content: bytes) -> None:
    unfinished = path.with_name(f".{secrets.token_hex(8)}.part")
    try:
        unfinished.write_bytes(content)
        unfinished.replace(path)
    except BaseException:
        unfinished.unlink(missing_ok=True)
        raise
