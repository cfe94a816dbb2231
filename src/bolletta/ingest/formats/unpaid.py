"""The accounts' list of unpaid invoices. A bad row refuses it whole, or a debtor would be told that all is paid."""

import pyarrow as pa
import pyarrow.compute as pc

from bolletta.ingest.formats.contracts import EURO
from bolletta.ingest.rows import rows_of
from bolletta.ingest.tables.grid import mask
from bolletta.ingest.tables.layout import Layout
from bolletta.ingest.tables.reader import TableFormat
from bolletta.ingest.tables.table import Table
from bolletta.lake.datasets import UNPAID


def read_unpaid(table: Table) -> dict[str, pa.Table]:
    table.require("as_of", "unpaid_eur")
    columns = {
        "as_of": table.days("as_of"),
        "customer_id": table.text("customer_id"),
        "invoice_number": table.text("invoice_number"),
        "due_date": table.days("due_date"),
        "unpaid_eur": table.decimals("unpaid_eur", UNPAID.content.field("unpaid_eur").type, unit=EURO, rounds=False),
    }
    table.require("customer_id", "invoice_number", rows=mask(pc.greater(columns["unpaid_eur"], 0)))
    days = columns["as_of"]
    table.fault(mask(pc.not_equal(days, pc.max(days))), "as_of", "is not the day of the other rows: a list has one")
    keys = [columns[name] for name in ("customer_id", "invoice_number", "due_date")]
    first = table.unique_rows(keys, [columns["unpaid_eur"]], "customer, invoice and due date")
    return {UNPAID.name: rows_of(UNPAID, columns).filter(first)}


LAYOUT = Layout(
    "unpaid invoices",
    {
        "as_of": "situazione al, aggiornato al, data estrazione",
        "customer_id": "codice cliente, cod cliente, id cliente",
        "invoice_number": "numero fattura, n fattura, fattura, ?number, ?numero",
        "due_date": "scadenza, data scadenza",
        "unpaid_eur": "insoluto, insoluto eur, importo insoluto, residuo, residuo eur, da pagare",
    },
    required=[("as_of", "customer_id", "invoice_number", "unpaid_eur")],
    numeric=("unpaid_eur",),
)
FORMATS = [TableFormat(LAYOUT, read_unpaid)]
