"""A table of someone else's invoices. A bad row is left out alone."""

import re
from datetime import date

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bolletta.civil_time import last_day
from bolletta.ingest.formats.contracts import EURO
from bolletta.ingest.tables.dates import parse_day
from bolletta.ingest.tables.grid import mask
from bolletta.ingest.tables.layout import POD_HEADINGS, Layout
from bolletta.ingest.tables.months import MONTH_HEADINGS, parse_month_cell
from bolletta.ingest.tables.reader import TableFormat
from bolletta.ingest.tables.table import Table

FIGURES = {
    "kwh": "consumo kwh, consumo, consumi, kwh fatturati, totale kwh",
    "total_eur": "totale, totale eur, totale fattura, totale bolletta, total, ?importo, ?importo eur",
    "net_eur": "imponibile, imponibile eur, netto, net",
    "vat_eur": "iva, iva eur, importo iva, vat",
    "sales_eur": "vendita, materia energia, spesa per la materia energia, spesa per la vendita, sales",
    "network_eur": "trasporto, rete, trasporto e gestione del contatore, network",
    "system_eur": "oneri di sistema, oneri, oneri generali, system",
    "network_and_system_eur": "rete e oneri, trasporto e oneri",
    "excise_eur": "accisa, accise, imposte, excise",
}
KWH, EUROS = pa.decimal128(15, 3), pa.decimal128(15, 2)
# A row for each invoice and point. A figure that it does not state is NULL.
THEIR_ROWS = pa.schema(
    [
        ("pod", pa.string()),
        ("period_from", pa.date32()),
        ("period_to", pa.date32()),
        ("is_einvoice", pa.bool_()),
        *((name, KWH if name == "kwh" else EUROS) for name in FIGURES),
    ]
)

_CREDIT_NOTE = re.compile(r"credit|\bTD0[48]\b|^N[./]?C\.?$", re.IGNORECASE)
_RANGE = re.compile(r"(?:dal\s+)?(\S+?)(?:\s+(?:-|al|a|to)\s+|\s*(?:–|\.\.)\s*|(?<=[/.]\d{4})-)(\S+)", re.IGNORECASE)


def read_their_invoices(table: Table) -> dict[str, pa.Table]:
    columns = {"pod": table.pods(), "is_einvoice": pa.array(np.zeros(len(table), np.bool_))}
    for end, name in enumerate(("period_from", "period_to")):
        named = table.parsed("period", lambda text, end=end: _period(text)[end], pa.date32())  # type: ignore[misc]
        columns[name] = pc.coalesce(table.days(name), named)
    table.fault(mask(pc.less(columns["period_to"], columns["period_from"])), "period_to", "is before the first day")
    is_half_given = mask(columns["period_from"].is_null()) != mask(columns["period_to"].is_null())
    table.require("period_from", "period_to", rows=is_half_given)
    for name in FIGURES:
        kind, unit = (KWH, "kwh") if name == "kwh" else (EUROS, EURO)
        columns[name] = table.decimals(name, kind, unit=unit, signed=True)
    table.fault(~np.any([table.filled(name) for name in FIGURES], axis=0), None, "has no figure to compare")
    # As on an e-invoice, a credit note states what is given back, with a minus or without.
    is_credit_note = mask(table.parsed("document", lambda text: bool(_CREDIT_NOTE.search(text)), pa.bool_()))
    leading_eur = pc.coalesce(*(columns[name] for name in FIGURES if name != "kwh"))
    is_positive = mask(pc.coalesce(pc.greater(leading_eur, 0), pc.greater(columns["kwh"], 0)))
    for name in FIGURES:
        columns[name] = pc.if_else(is_credit_note & is_positive, pc.negate(columns[name]), columns[name])
    return {"invoices": pa.table(columns, schema=THEIR_ROWS).filter(~table.bad)}


def _period(text: str) -> tuple[date, date]:
    """A month, or a range of days or months."""
    if not (ends := _RANGE.fullmatch(text)):
        month = parse_month_cell(text)
        return month, last_day(month)
    try:
        return parse_day(ends[1]), parse_day(ends[2])
    except ValueError:
        return parse_month_cell(ends[1]), last_day(parse_month_cell(ends[2]))


LAYOUT = Layout(
    "invoices to compare",
    {
        "pod": POD_HEADINGS,
        **FIGURES,
        "period_from": "dal, periodo dal, inizio periodo, data inizio, from",
        "period_to": "al, periodo al, fine periodo, data fine, to",
        "period": f"{MONTH_HEADINGS}, month",
        "document": "tipo documento, tipo doc, tipo fattura, document type",
    },
    required=[("pod", name) for name in FIGURES],
    numeric=tuple(FIGURES),
    in_thousands=("kwh",),
    rejects_rows=True,
)
FORMAT = TableFormat(LAYOUT, read_their_invoices)
