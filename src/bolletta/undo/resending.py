"""Giving an e-invoice that SdI rejected a new file, with the same number and date."""

from dataclasses import dataclass

from bolletta.documents import fatturapa
from bolletta.home import Home
from bolletta.lake.datasets import CONTRACTS
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.ledger import Ledger, catalog
from bolletta.ledger.numbering import next_sdi_place
from bolletta.ledger.undoing import Reason, record_undo
from bolletta.undo.invoices import IssuedInvoice, find_invoice


@dataclass(frozen=True)
class Resend:
    invoice: IssuedInvoice
    file_name: str | None  # None until the settings name the seller
    notes: list[str]


def resend(home: Home, number: str, reason: Reason) -> Resend:
    """Each call takes a file name that has never been used, and only the latest is rendered."""
    ledger, seller = Ledger(home), home.settings.seller
    source_id = catalog.reserve_source_id(ledger)
    with ledger.write() as connection:
        invoice, place = find_invoice(home, connection, number), next_sdi_place(connection)
        file_name = fatturapa.file_name(seller, fatturapa.file_counter(seller, place)) if seller else None
        name, run_id = f"resend of {invoice.number}", invoice.run.run_id
        record_undo(
            connection, source_id, "resend", name, reason, run_id=run_id, invoice_id=invoice.invoice_id, sdi_place=place
        )
        parts = catalog.parts_at(connection, catalog.watermark(connection))
    with Session(home) as session:
        session.bind(CONTRACTS, parts)
        session.set(**{name: invoice.row[name] for name in ("pod", "customer_id", "split_payment")})
        notes = session.column(sql_text("upkeep/undo/resend_limits"))
    return Resend(invoice, file_name, notes)
