"""The invoices that have been given a new e-invoice file."""

import pyarrow as pa
from sqlalchemy import Connection

from bolletta.lake.session import Session
from bolletta.ledger.runs import issued_runs
from bolletta.ledger.undoing import undos_of

_COLUMNS = pa.schema([("run_id", pa.string()), ("invoice_id", pa.string()), ("sdi_place", pa.int64())])


def bind_resends(session: Session, connection: Connection) -> None:
    """The table `resends`, with the latest of each invoice that is still issued."""
    issued = {run.run_id for run in issued_runs(connection)}
    latest = {undo.invoice_id: vars(undo) for undo in undos_of(connection, "resend") if undo.run_id in issued}
    session.load("resends", pa.Table.from_pylist(list(latest.values()), _COLUMNS))
