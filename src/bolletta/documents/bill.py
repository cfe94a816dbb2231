"""All that a bill shows, as the text that the template lays out."""

from collections.abc import Iterable
from decimal import Decimal

from bolletta.documents import consumption, italian, notes
from bolletta.documents.invoices import SETTLEMENT, Invoice, Row, grouped, vat_rows
from bolletta.documents.offer_box import offer_box
from bolletta.documents.payment import payment_terms, replacement_notice
from bolletta.documents.recalculations import recalculated_total, recalculation_rows
from bolletta.documents.receipt import amount_of, receipt_rows
from bolletta.documents.tax_law import vat_wording
from bolletta.settings.documents import Documents
from bolletta.settings.seller import Seller

_USES = {"resident": "Domestico residente", "non_resident": "Domestico non residente", "business": "Altri usi"}
_VOLTAGES = {"BT": "Bassa tensione", "MT": "Media tensione"}
_SECTIONS = {
    "sales": "Vendita di energia elettrica",
    "network": "Trasporto e gestione del contatore",
    "system": "Oneri generali di sistema",
    "excise": "Accise",
    "services": "Prodotti e servizi aggiuntivi",
    "other": "Altre partite",
}
_SYSTEM_CHARGES = {
    "asos": "ASOS, fonti rinnovabili e cogenerazione",
    "arim": "ARIM, altri oneri",
    "system_total": "ASOS e ARIM, in un'unica voce",
}


def bill_content(invoice: Invoice, seller: Seller, documents: Documents) -> Row:
    """Sellers' own templates read these keys, so one is never removed, and never changes its shape or meaning."""
    head, lines = invoice.head, invoice.lines
    return {
        "draft": head["status"] != "issued",
        "title": "Nota di credito" if head["document"] == "credit_note" else "Fattura",
        "kind": _kind(invoice),
        "number": head["number"] or head["invoice_id"],
        "date": italian.day(head["date"]),
        "pod": head["pod"],
        "seller": _seller(seller, head["pod"]),
        "customer": _customer(head),
        "supply": _supply(head),
        "payment": payment_terms(invoice, seller),
        "billed": _billed(invoice),
        "yearly": [
            pair for pair in (consumption.yearly_consumption(invoice), consumption.yearly_spend(invoice)) if pair
        ],
        "estimated": head["estimated"],
        "estimate_notice": " ".join(filter(None, (_estimate_notice(invoice), _provisional_notice(lines)))) or None,
        "prescribed": italian.euros(head["prescribed_eur"]) if head["prescribed_eur"] else None,
        "prescribed_period": italian.span([line for line in lines if line["prescribed"]]),
        "receipt": receipt_rows(invoice),
        "receipt_notes": notes.receipt_notes(invoice, seller),
        "notes": notes.standing_notes(invoice, seller, documents),
        "offer": offer_box(invoice, seller),
        "chart": consumption.chart_bars(consumption.whole_history(invoice)),
        "months": consumption.billed_months(invoice),
        "readings": consumption.reading_rows(invoice.readings),
        "recalculations": recalculation_rows(invoice),
        "cancels": _cancelled_invoice(invoice),
        "replaces": replacement_notice(head),
        "is_replaced": bool(head["has_replacement"]),
        "recalculated": recalculated_total(invoice),
        "taxes": _taxes(invoice, seller),
        "system_charges": _system_charges(lines),
        "details": _details(lines) if documents.details == "included" else [],
        "details_note": notes.details_note(seller, documents),
        "totals": _pairs(
            ("Totale IVA esclusa", italian.euros(head["net_eur"])),
            ("IVA", italian.euros(head["vat_eur"])),
            ("Totale documento", italian.euros(head["total_eur"])),
        ),
    }


def _pairs(*pairs: tuple[str, str | None]) -> list[list[str]]:
    return [[label, value] for label, value in pairs if value]


def _kwh(lines: Iterable[Row]) -> str:
    return italian.thousandths(sum(line["metered_wh"] for line in lines))


def _kind(invoice: Invoice) -> str:
    supply = [line for line in invoice.lines if line["item_key"] == "supply"]
    if invoice.head["cancels_invoice_id"]:
        return "Annullamento di fattura"
    if invoice.head["is_closing"]:
        return "Bolletta di chiusura"
    if not supply:
        return "Bolletta per altre partite"
    return "Bolletta di ricalcolo" if all(line["cause"] for line in supply) else "Bolletta di periodo"


def _cancelled_invoice(invoice: Invoice) -> str | None:
    if not invoice.head["cancels_invoice_id"]:
        return None
    line = next(line for line in invoice.lines if line["reversed_number"])
    return f"fattura n. {line['reversed_number']} del {italian.day(line['reversed_date'])}"


def _seller(seller: Seller, pod: str) -> Row:
    legal = [f"{seller.address}, {seller.postcode} {seller.city} ({seller.province})", f"P. IVA {seller.vat_number}"]
    if seller.tax_code not in (None, seller.vat_number):
        legal.append(f"C.F. {seller.tax_code}")
    if entry := seller.registration:
        legal.append(f"REA {entry.office} {entry.number}")
        legal += [] if entry.capital_eur is None else [f"Capitale sociale {italian.euros(entry.capital_eur)}"]
        legal += ["Socio unico"] * bool(entry.sole_shareholder) + ["In liquidazione"] * entry.in_liquidation
    prefix = max((prefix for prefix in seller.fault_phones if pod.startswith(prefix)), key=len, default="")
    sources = seller.fuel_mix[0].percent if seller.fuel_mix else {}
    return {
        "name": seller.name,
        "legal": legal,
        "colour": seller.colour,
        "contacts": _pairs(("Telefono", seller.phone), ("Email", seller.email), ("Sito", seller.website)),
        "complaints": seller.complaints,
        "fault_phone": seller.fault_phones.get(prefix, seller.fault_phone),
        "notices": seller.notices,
        "fuel_mix": {
            "header": ["Fonte", *(mix.label for mix in seller.fuel_mix)],
            "rows": [[name, *(f"{italian.number(mix.percent[name])}%" for mix in seller.fuel_mix)] for name in sources],
        },
    }


def _customer(head: Row) -> Row:
    town = " ".join(filter(None, (head["postcode"], head["city"], head["province"] and f"({head['province']})")))
    return {
        "name": head["name"],
        "address": [head["address"], town, *([head["country"]] if head["country"] not in (None, "IT") else [])],
        "codes": _pairs(
            ("Codice cliente", head["customer_id"]),
            ("Codice fiscale", head["tax_code"]),
            ("Partita IVA", head["vat_number"]),
            ("CIG", head["cig"]),
            ("CUP", head["cup"]),
        ),
    }


def _supply(head: Row) -> Row:
    power, available = (head[name] and f"{italian.quantity(head[name])} kW" for name in ("power_kw", "available_kw"))
    return {
        "address": head["supply_address"],
        "power": power,
        "ended_on": head["supply_end"] and italian.day(head["supply_end"]),
        "facts": _pairs(
            ("Tipologia di cliente", _USES.get(head["use"])),
            ("Potenza impegnata", power),
            ("Potenza disponibile", available),
            ("Tensione nominale", _voltage(head)),
            ("Scadenza del bonus sociale", head["social_bonus_to"] and italian.day(head["social_bonus_to"])),
            ("Esenzione dall'accisa", head["excise_exemption"]),
        ),
    }


def _voltage(head: Row) -> str | None:
    level = _VOLTAGES.get(head["voltage"])
    if volts := head["voltage_v"]:
        return f"{italian.quantity(volts)} V" + (f", {level.lower()}" if level else "")
    return f"{level} (230 V monofase, 400 V trifase)" if head["voltage"] == "BT" else level


def _billed(invoice: Invoice) -> Row | None:
    """The period billed for the first time, with the recalculated kWh apart. None with one-off items alone."""
    supply = [line for line in invoice.lines if line["item_key"] in ("supply", SETTLEMENT)]
    new, redone = [line for line in supply if not line["cause"]], [line for line in supply if line["cause"]]
    if not supply:
        return None
    redone_wh = sum(line["metered_wh"] for line in redone)
    return {
        "label": "Consumo fatturato" if new else "Variazione dei consumi",
        "kwh": f"{_kwh(new or redone)} kWh",
        "period": italian.span([line for line in new or redone if line["item_key"] == "supply"] or new or redone),
        "recalculated": f"{'+' * (redone_wh > 0)}{_kwh(redone)} kWh" if new and redone_wh else None,
    }


def _estimate_notice(invoice: Invoice) -> str | None:
    if not invoice.head["estimated"]:
        return None
    months = {line["supply_month"] for line in invoice.lines if line["estimated"] and line["kind"] == "charge"}
    if guessed := [
        row["supply_month"] for row in invoice.history if row["estimated"] and row["supply_month"] in months
    ]:
        return (
            f"I consumi di {', '.join(map(italian.month, guessed))} sono stimati, in tutto o in parte. "
            "Li ricalcoleremo quando arriverà una lettura del distributore o una tua autolettura."
        )
    return (
        "Le voci segnate come stima usano valori provvisori. "
        "Le ricalcoleremo quando saranno disponibili quelli definitivi."
    )


def _provisional_notice(lines: list[Row]) -> str | None:
    names = dict.fromkeys(line["description"] for line in lines if line["provisional"] and line["kind"] == "charge")
    if not names:
        return None
    return (
        f"In attesa dei nuovi valori regolati abbiamo usato gli ultimi noti per: {'; '.join(names)}. "
        "Conguaglieremo le differenze in una prossima bolletta."
    )


def _percent(rate: Decimal) -> str:
    return f"{italian.quantity(rate)}%"


def _taxes(invoice: Invoice, seller: Seller) -> list[list[str]]:
    """Label, base, rate and amount."""
    excise = grouped(
        (line for line in invoice.lines if line["section"] == "excise"), "description", "unit", "unit_price_eur"
    )
    rows = [
        [
            description,
            f"{italian.quantity(sum(line['quantity'] for line in own))} {italian.unit(unit)}",
            f"{italian.number(price, 6, at_least=2)} €",
            italian.euros(amount_of(own)),
        ]
        for (description, unit, price), own in excise.items()
    ]
    vat = "IVA, scissione dei pagamenti" if invoice.head["split_payment"] else "IVA"
    for row in vat_rows(invoice.lines):
        label = vat_wording(row.nature, invoice.head["date"], seller) if row.nature else vat
        rate = "–" if row.nature else _percent(row.rate)
        rows.append([label, italian.euros(row.net_eur), rate, italian.euros(row.vat_eur)])
    return rows


def _system_charges(lines: list[Row]) -> list[list[str]]:
    groups = {
        label: [line for line in lines if line["section"] == "system" and line["component"].startswith(prefix)]
        for prefix, label in _SYSTEM_CHARGES.items()
    }
    return [[label, italian.euros(amount_of(own))] for label, own in groups.items() if own]


def _details(lines: list[Row]) -> list[Row]:
    """A block for each month and kind of line; amounts over two years old get their own."""
    blocks = []
    marked = (line | {"is_redone": bool(line["cause"]), "settles": line["item_key"] == SETTLEMENT} for line in lines)
    by_block = grouped(marked, "supply_month", "reversed_number", "is_redone", "settles", "prescribed")
    for (month, reversed_number, is_redone, settles, prescribed), own in by_block.items():
        title = notes.SETTLEMENT_NAME.capitalize() if settles else italian.month(month).capitalize()
        if reversed_number:
            title += f": storno della fattura {reversed_number} del {italian.day(own[0]['reversed_date'])}"
        elif is_redone:
            title += ": importi ricalcolati"
        sections = grouped(own, "section")
        blocks.append(
            {
                "title": title + (" (importi risalenti a più di due anni)" if prescribed else ""),
                "amount": italian.number(amount_of(own)),
                "sections": [
                    {"title": _SECTIONS[name], "amount": italian.number(amount_of(rows)), "rows": [*map(_detail, rows)]}
                    for name, rows in sections.items()
                ],
            }
        )
    return blocks


def _detail(line: Row) -> list[str]:
    first, last = line["period_from"], line["period_to"]
    return [
        line["description"] + (" (stima)" if line["estimated"] else " (provvisorio)" if line["provisional"] else ""),
        italian.day(first) if first == last else f"{italian.day(first)[:5]} – {italian.day(last)[:5]}",
        italian.unit(line["unit"]),
        italian.quantity(line["quantity"], 6),
        italian.number(line["unit_price_eur"], 8, at_least=6),
        line["vat_nature"] or _percent(line["vat_rate"]),
        italian.number(line["amount_eur"]),
    ]
