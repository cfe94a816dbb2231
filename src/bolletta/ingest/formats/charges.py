"""The charges table: one-off items. A bad row is left out alone."""

import pyarrow as pa
import pyarrow.compute as pc

from bolletta.ingest.formats import limits
from bolletta.ingest.formats.cancellations import CANCELLED_HEADINGS
from bolletta.ingest.formats.contracts import EURO, VAT_RATE_HEADINGS, vat_rates
from bolletta.ingest.formats.fiscal_columns import VAT_NATURE_HEADINGS, vat_natures
from bolletta.ingest.rows import rows_of
from bolletta.ingest.tables.layout import DATE_HEADINGS, POD_HEADINGS, Layout
from bolletta.ingest.tables.reader import TableFormat
from bolletta.ingest.tables.table import Table
from bolletta.lake.datasets import CHARGES


def read_charges(table: Table) -> dict[str, pa.Table]:
    table.require("date", "item")
    key = {
        "pod": table.pods(),
        "day": table.days("date"),
        "item": table.codes("item", pc.utf8_lower),
        "reference": table.text("reference").fill_null(""),
    }
    amount_type = CHARGES.content.field("amount_eur").type
    values = {
        "cancelled": table.flags("cancelled").fill_null(False),
        "amount_eur": table.decimals("amount_eur", amount_type, unit=EURO, signed=True, rounds=False),
        "vat_rate": vat_rates(table),
        "description": table.text("description"),
        "customer_id": table.text("customer_id"),
    }
    values["vat_nature"] = vat_natures(table, values["vat_rate"])
    table.refuse_absurd("amount_eur", values["amount_eur"], limits.MOST_EUR, "EUR")
    first = table.unique_rows(list(key.values()), list(values.values()), "POD, date, item and reference")
    return {CHARGES.name: rows_of(CHARGES, key | values).filter(first & ~table.bad)}


LAYOUT = Layout(
    "charges",
    {
        "pod": POD_HEADINGS,
        "date": DATE_HEADINGS,
        "item": "voce, codice voce, addebito",
        "amount_eur": "importo, importo eur, amount",
        "vat_rate": VAT_RATE_HEADINGS,
        "description": "descrizione",
        "customer_id": "codice cliente, cod cliente, id cliente",
        "vat_nature": VAT_NATURE_HEADINGS,
        "reference": "riferimento, rif",
        "cancelled": CANCELLED_HEADINGS,
    },
    required=[("pod", "date", "item")],
    numeric=("amount_eur", "vat_rate"),
    rejects_rows=True,
)
FORMATS = [TableFormat(LAYOUT, read_charges)]
