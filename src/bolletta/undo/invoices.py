"""Finding an issued invoice by its number."""

from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection

from bolletta.billing.results import bind_files
from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.lake.session import Session
from bolletta.ledger.runs import Run, files_of, issued_runs


@dataclass(frozen=True)
class IssuedInvoice:
    run: Run
    row: dict[str, Any]  # of `run_invoices`

    @property
    def number(self) -> str:
        return str(self.row["number"])

    @property
    def invoice_id(self) -> str:
        return str(self.row["invoice_id"])

    def __str__(self) -> str:
        row = self.row
        return f"{self.number} of {row['date']} ({row['pod']}, {row['customer_id']}, {row['total_eur']:,} EUR)"


def find_invoice(home: Home, connection: Connection, number: str) -> IssuedInvoice:
    number, numbered = number.strip(), [run for run in issued_runs(connection) if run.numbers]
    for run in numbered:
        if (run.series.number_in(number) or 0) in run.numbers:
            with Session(home) as session:
                bind_files(session, [run], files_of(connection, [run.run_id]))
                (row,) = session.rows("from run_invoices where number = ?", [number])
            return IssuedInvoice(run, row)
    hint = f"Write it in full: the last run has {numbered[-1].number_span}" if numbered else "None has been issued"
    raise BollettaError(f"no issued invoice has the number {number}. {hint}")
