"""Asking the next run to credit an invoice in full and bill it afresh."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import Connection

from bolletta.billing.reissues import carried_out
from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.ledger import Ledger, catalog
from bolletta.ledger.undoing import Reason, Undo, record_undo, undos_of
from bolletta.undo.invoices import IssuedInvoice, find_invoice
from bolletta.undo.sources import ListedSource


@dataclass(frozen=True)
class ReissueRequest:
    invoice: IssuedInvoice
    record: Undo
    was_asked_already: bool


def reissue(home: Home, number: str, reason: Reason) -> ReissueRequest:
    """Asking again before the run changes nothing."""
    ledger = Ledger(home)
    source_id = catalog.reserve_source_id(ledger)
    with ledger.write() as connection:
        invoice = find_invoice(home, connection, number)
        if invoice.row["cancels_invoice_id"]:
            raise BollettaError(f"{invoice} is the credit note of a reissue, and mirrors the invoice that it cancels")
        key = (invoice.run.run_id, invoice.invoice_id)
        if earlier := [undo for undo in undos_of(connection, "reissue") if (undo.run_id, undo.invoice_id) == key]:
            if carried_out(home, connection, earlier):
                raise BollettaError(f"{invoice} has been reissued already. Reissue the invoice that took its place")
            return ReissueRequest(invoice, earlier[0], was_asked_already=True)
        name = f"reissue of {invoice.number}"
        record = record_undo(connection, source_id, "reissue", name, reason, run_id=key[0], invoice_id=key[1])
    return ReissueRequest(invoice, record, was_asked_already=False)


def refuse_if_carried_out(home: Home, connection: Connection, withdrawn: Sequence[ListedSource]) -> None:
    """A request can be withdrawn until its credit note is issued."""
    ids = {source.source_id for source in withdrawn}
    for done in carried_out(
        home, connection, [undo for undo in undos_of(connection, "reissue") if undo.source_id in ids]
    ):
        raise BollettaError(
            f"the {done.name} has been carried out. If its run was not sent, `bolletta unissue` it first"
        )
