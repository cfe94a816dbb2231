"""What a bill says of the months that it recalculates."""

from datetime import date

from bolletta.documents import consumption, italian
from bolletta.documents.invoices import Invoice, Row, grouped
from bolletta.documents.receipt import amount_of, heading_of

_METER_CAUSES = {"meter_data", "estimate_replaced"}
# The scontrino keeps these in their own rows, recalculated or not.
_OTHER_HEADINGS = {
    "excise": "accise",
    "bonus": "bonus sociale",
    "other": "altre partite",
    "services": "servizi aggiuntivi",
    "tv_licence": "canone TV",
}


def recalculated_total(invoice: Invoice) -> str | None:
    """The scontrino's "Ricalcoli": sales, network and system charges, before VAT."""
    lines = [line for line in invoice.lines if heading_of(line) == "recalculation"]
    return italian.euros(amount_of(lines)) if lines else None


def recalculation_rows(invoice: Invoice) -> list[Row]:
    """A row a month. Its own amounts take in every line, and those of `supply` add up to "Ricalcoli"."""
    rows = []
    for month, own in grouped((line for line in invoice.lines if line["cause"]), "supply_month").items():
        before = [line for line in own if line["kind"] == "reversal"]
        supply = [line for line in own if heading_of(line) == "recalculation"]
        is_metering = any(_METER_CAUSES & set(line["cause"].split("+")) for line in own)
        rows.append(
            {
                "month": italian.month(month),
                "period": italian.span(supply or own),
                "cause": italian.causes(line["cause"] for line in own),
                "invoices": ", ".join(sorted({line["reversed_number"] for line in before})),
                "kwh_before": italian.thousandths(-sum(line["metered_wh"] for line in before)),
                "kwh_after": italian.thousandths(sum(line["metered_wh"] for line in own if line["kind"] == "charge")),
                **_amounts(own),
                "supply": _amounts(supply) if supply else None,
                "elsewhere": _elsewhere(own),
                "readings": _first_and_last_reading(invoice, month) if is_metering else None,
            }
        )
    return rows


def _amounts(lines: list[Row]) -> Row:
    return {
        "before": italian.euros(-amount_of(line for line in lines if line["kind"] == "reversal")),
        "after": italian.euros(amount_of(line for line in lines if line["kind"] == "charge")),
        "difference": italian.euros(amount_of(lines)),
    }


def _elsewhere(lines: list[Row]) -> str | None:
    amounts = {
        label: amount_of(line for line in lines if heading_of(line) == heading)
        for heading, label in _OTHER_HEADINGS.items()
    }
    return ", ".join(f"{label} {italian.euros(amount)}" for label, amount in amounts.items() if amount) or None


def _first_and_last_reading(invoice: Invoice, month: date) -> str | None:
    own = [reading for reading in invoice.readings if month in reading["supply_months"]]
    ends = [
        f"{total} il {day} ({kind.lower()})"
        for day, kind, *_, total in consumption.reading_rows(own[:1] + own[1:][-1:])
    ]
    if len(ends) == 2:
        return f"Lettura iniziale {ends[0]}, finale {ends[1]}."
    return f"Lettura {ends[0]}." if ends else None
