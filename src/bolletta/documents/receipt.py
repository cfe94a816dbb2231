"""The scontrino dell'energia: an invoice's lines gathered under the regulator's headings."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal

from bolletta.documents import italian
from bolletta.documents.invoices import Invoice, Row, vat_rows
from bolletta.documents.payment import total_label

_QUOTAS = {
    "energy": "Quota per consumi",
    "fixed": "Quota fissa",
    "power": "Quota potenza",
    "reactive": "Energia reattiva",
}
_BEFORE_TAXES = {"recalculation": "Ricalcoli", "other": "Altre partite", "bonus": "Bonus sociale"}
_AFTER_THE_TOTAL = {
    "services": "Prodotti e servizi aggiuntivi",
    "tv_licence": "Canone di abbonamento alla televisione per uso privato",
}


def amount_of(lines: Iterable[Row]) -> Decimal:
    return sum((line["amount_eur"] for line in lines), Decimal(0))


def heading_of(line: Row) -> str:
    if line["component"] == "tv_licence":
        return "tv_licence"
    if line["component"].startswith("social_bonus"):
        return "bonus"
    if line["section"] in ("excise", "services", "other"):
        return str(line["section"])
    return "recalculation" if line["cause"] else str(line["quota"])


def receipt_rows(invoice: Invoice) -> list[Row]:
    """Rows of level `item` add up to the next `total`; each `part` explains the item above it."""
    head, under = invoice.head, defaultdict(list)
    for line in invoice.lines:
        if line["item_key"] != "closing":  # it has no amount, and only makes a closing bill
            under[heading_of(line)].append(line)
    rows = [row for quota in _QUOTAS if under[quota] for row in _quota_rows(quota, under[quota])]
    for heading, label in _BEFORE_TAXES.items():
        if lines := under[heading]:
            rows += [_row("item", label, amount_of(lines)), *(_items(lines) if heading == "other" else ())]

    counted = [line for line in invoice.lines if heading_of(line) not in _AFTER_THE_TOTAL]
    vat_eur, excise_eur = _vat_of(counted), amount_of(under["excise"])
    rows += [
        _row("item", "Accise e IVA", excise_eur + vat_eur),
        _row("part", "di cui accise", excise_eur),
        _row("part", "di cui IVA", vat_eur),
        _row("total", "Totale bolletta", amount_of(counted) + vat_eur),
    ]
    for heading, label in _AFTER_THE_TOTAL.items():
        if lines := under[heading]:
            # VAT is rounded once for each rate, so these lines' VAT is what they add to it.
            counted += lines
            added_eur = _vat_of(counted) - vat_eur
            vat_eur += added_eur
            rows.append(_row("item", label, amount_of(lines) + added_eur))
            rows += [_row("part", "di cui IVA", added_eur)] if added_eur else []
    if head["split_payment"]:
        rows.append(_row("item", "IVA versata dal cliente all'Erario (scissione dei pagamenti)", -head["vat_eur"]))
    if before_eur := head["credit_before_eur"]:
        debt = "Compensazione con la fattura annullata" if head["cancelled_ids"] else "Rettifica del credito iniziale"
        label = "Credito dalle bollette precedenti" if before_eur > 0 else debt
        rows.append(_row("item", label, -before_eur))
    if after_eur := head["credit_after_eur"]:
        is_offset = head["cancels_invoice_id"] and head["has_replacement"]
        label = "Da compensare con la fattura sostitutiva" if is_offset else "Credito riportato alle prossime bollette"
        rows.append(_row("item", label, after_eur))
    return [*rows, _row("due", total_label(head), head["payable_eur"])]


def _row(level: str, label: str, amount_eur: Decimal, quantity: str = "", price: str = "") -> Row:
    return {"level": level, "label": label, "quantity": quantity, "price": price, "amount": italian.euros(amount_eur)}


def _vat_of(lines: Sequence[Row]) -> Decimal:
    return sum((row.vat_eur for row in vat_rows(lines)), Decimal(0))


def _items(lines: Sequence[Row]) -> list[Row]:
    amounts: dict[str, Decimal] = defaultdict(Decimal)
    for line in lines:
        amounts[line["description"]] += line["amount_eur"]
    return [_row("part", description, amount) for description, amount in amounts.items() if amount]


def _quota_rows(quota: str, lines: Sequence[Row]) -> list[Row]:
    count, shown, price_unit = _measure(quota, lines)

    def row(level: str, label: str, own: Sequence[Row]) -> Row:
        amount = amount_of(own)
        price = (
            f"{italian.number(amount / count, 2 if quota in ('fixed', 'power') else 6)} €/{price_unit}" if count else ""
        )
        return _row(level, label, amount, shown if count and level == "item" else "", price)

    sales = [line for line in lines if line["section"] == "sales"]
    regulated = [line for line in lines if line["section"] != "sales"]
    parts = (
        ("di cui spesa per la vendita di energia elettrica", sales),
        ("di cui spesa per la rete e gli oneri generali di sistema", regulated),
    )
    return [row("item", _QUOTAS[quota], lines), *(row("part", label, own) for label, own in parts if own)]


def _measure(quota: str, lines: Sequence[Row]) -> tuple[Decimal, str, str]:
    """The quantity that the average price refers to, how it reads, and the price's unit."""
    if quota == "energy":
        kwh = Decimal(sum(line["metered_wh"] for line in lines)).scaleb(-3)
        return kwh, f"{italian.quantity(kwh)} kWh", "kWh"
    if quota == "reactive":
        kvarh = sum((line["quantity"] for line in lines), Decimal(0))
        return kvarh, f"{italian.quantity(kvarh)} kvarh", "kvarh"
    # Each charge repeats its period's months. The regulated ones come last, and never run in instalments.
    by_period = {line["period_from"]: line["quantity"] for line in lines if line["unit"] in ("month", "kW-month")}
    count = sum(by_period.values(), Decimal(0))
    if quota == "power":
        return count, f"{italian.quantity(count)} kW × mesi", "kW/mese"
    return count, f"{italian.quantity(count)} {'mese' if count == 1 else 'mesi'}", "mese"
