"""Writing a month's direct debits into a folder, each of them once."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import islice
from pathlib import Path

from bolletta.billing.market import current_parts
from bolletta.billing.results import bind_declared_invoices, bind_results
from bolletta.documents import sepa
from bolletta.documents.invoices import Row
from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.lake import datasets
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.ledger import Ledger
from bolletta.ledger.renderings import SET_ASIDE_SUFFIX, note_rendering, renderings_of
from bolletta.ledger.runs import all_runs, standing_runs

# A file is built in memory.
_DEBITS_PER_FILE = 20_000


@dataclass
class DebitReport:
    written: int = 0
    written_eur: Decimal = Decimal("0.00")
    already_there: int = 0
    faults: list[dict[str, str]] = field(default_factory=list)  # pod, invoice_id, number, amount_eur, fault
    drafts_left_out: int = 0
    paths: list[Path] = field(default_factory=list)  # the new files
    other_folders: list[Path] = field(default_factory=list)  # where the same invoices' debits were written before
    of_format_1: int = 0  # among those written

    @property
    def may_be_collected(self) -> str | None:
        """Format 1 wrote no debits, so its invoices were collected some other way."""
        if not self.of_format_1:
            return None
        return (
            f"{self.of_format_1} of these debits are for invoices issued before the upgrade, when bolletta wrote none. "
            "If those were collected another way, do not send these files, or customers pay twice."
        )


def write_direct_debits(home: Home, month: date, output: Path, *, pod: str | None = None) -> DebitReport:
    """The debits of the month's issued invoices that no file in `output` holds yet go into new files."""
    seller = home.settings.seller
    if not (seller and seller.creditor_id and seller.iban):
        raise BollettaError(f"{home.root / 'bolletta.toml'}: direct debits need creditor_id and iban under [seller]")
    with Ledger(home).read() as connection:
        runs = standing_runs(connection, month)
        rendered = [each for run in runs for each in renderings_of(home, connection, run.run_id)]
        took_back = any((run.billing_month, run.status) == (month, "unissued") for run in all_runs(connection))
    if not (issued := [run for run in runs if run.status == "issued"]):
        raise BollettaError(f"{month:%Y-%m} has no issued invoices: direct debits wait for `bolletta issue`")
    report = DebitReport(drafts_left_out=sum(run.invoice_count or 0 for run in runs if run not in issued))
    folders = {each.folder.resolve() for each in rendered if each.format == "sepa" and each.folder}
    report.other_folders = sorted(folders - {output.resolve()})
    prefix = f"SDD-{month:%Y%m}"
    if not took_back and (aside := next(output.glob(f"{prefix}-*.xml{SET_ASIDE_SUFFIX}"), None)):
        raise BollettaError(
            f"{aside} was set aside by `unissue` in a copy of this home, and its debits would be written twice. "
            f"Take {SET_ASIDE_SUFFIX} off its name, or move it away if it was never sent"
        )
    try:
        output.mkdir(parents=True, exist_ok=True)
        note_rendering(home, issued, "sepa", output)
        present = {
            debit.end_to_end_id: debit for path in output.glob(f"{prefix}-*.xml") for debit in sepa.debits_in(path)
        }
        with Session(home) as session:
            bind_results(session, issued, pod=pod)
            bind_declared_invoices(session)
            session.bind(datasets.CONTRACTS, current_parts(home))
            wanted = _still_to_write(_debit_rows(session), present, report)
            while rows := list(islice(wanted, _DEBITS_PER_FILE)):
                path = output / f"{sepa.message_id(prefix, rows)}.xml"
                unfinished = path.with_name(f".{path.stem}.part")
                unfinished.write_bytes(sepa.pain_008(rows, seller, path.stem))
                report.paths.append(unfinished.replace(path))
                report.written += len(rows)
                report.of_format_1 += sum(row["is_of_format_1"] for row in rows)
                report.written_eur += sum(row["direct_debit_eur"] for row in rows)
    except OSError as error:
        raise BollettaError(f"{error.filename or output}: {error.strerror or error}") from None
    return report


def _debit_rows(session: Session) -> Iterator[Row]:
    for batch in session.db.sql(sql_text("documents/direct_debits")).to_arrow_reader(_DEBITS_PER_FILE):
        yield from batch.to_pylist()


def _still_to_write(rows: Iterator[Row], present: dict[str, sepa.Debit], report: DebitReport) -> Iterator[Row]:
    for row in rows:
        debit = sepa.Debit.of(row)
        earlier = present.get(debit.end_to_end_id)
        if earlier == debit:
            report.already_there += 1
            continue
        # A run that was taken back frees its numbers.
        clash = earlier and (
            f"the folder has another debit of {earlier.amount_eur} EUR under this number; "
            "if its run was taken back, move its file away"
        )
        if fault := clash or sepa.debit_fault(row):
            named = {name: row[name] for name in ("pod", "invoice_id", "number")}
            report.faults.append(named | {"amount_eur": str(debit.amount_eur), "fault": fault})
        else:
            yield row
