"""The box dell'offerta: the offer's terms, and the values that its formula took."""

from datetime import date
from decimal import Decimal
from itertools import groupby

from bolletta.documents import italian
from bolletta.documents.invoices import Invoice, Row
from bolletta.documents.receipt import amount_of, heading_of
from bolletta.settings.seller import OfferSheet, Seller
from bolletta.tariffs.wording import Wording, recorded_offer

_KINDS = {
    "none": "Prezzo fisso",
    "monthly": "Prezzo variabile, indice mensile",
    "hourly": "Prezzo variabile, indice orario",
    "quarter_hourly": "Prezzo variabile, indice al quarto d'ora",
}
_INDICES = {"monthly": "PUN mensile", "hourly": "PUN orario", "quarter_hourly": "PUN del quarto d'ora"}
_FORMULATIONS = {
    "bands": "F1, F2, F3",
    "two_bands": "F1, F23",
    "f2_f13": "F2, F13",
    "f3_f12": "F3, F12",
    "own": "Fasce dell'offerta",
    "peak_offpeak": "Peak, Off-peak",
    "mono": "Fascia unica",
}
_BANDS = {"F0": "Unica", "peak": "Peak", "offpeak": "Off-peak"}


def offer_box(invoice: Invoice, seller: Seller) -> Row:
    head, (offer,), prices = invoice.head, invoice.offers, invoice.prices
    sheet = seller.offers.get(head["offer"]) or OfferSheet()
    sales = [line for line in invoice.lines if line["section"] == "sales"]
    expiry = italian.day(offer["expires_on"]) if offer["expires_on"] else "Non prevista"
    clauses = recorded_offer(offer["definition"])
    since = head["period_from"] or date.min
    wording = clauses and Wording(clauses, "it", since, offer["terms"] or {}, head["options"] or ())
    has_exit_fee = clauses and any(charge.due == "exit" for charge in clauses.charges)
    has_other_months = prices and prices[-1]["has_other_months"]
    facts = {
        "Codice offerta": sheet.code or offer["code"],
        "Tipo di prezzo": "Prezzo variabile" if has_other_months else _KINDS.get(offer["index_kind"]),
        "Fasce": _FORMULATIONS[prices[-1]["formulation"]] if prices else None,
        "Decorrenza": head["activated_on"] and italian.day(head["activated_on"]),
        "Scadenza delle condizioni": expiry,
        "Oneri di recesso": "Previsti: vedi sotto" if has_exit_fee else sheet.exit_fee,
    }
    return {
        "name": offer["name"],
        "expiry": expiry,
        "facts": [[label, value] for label, value in facts.items() if value],
        "formulas": _formulas(prices, offer["name"]),
        "prices": _price_table(prices),
        "notes": _notes(prices),
        "terms": wording.sentences() if wording else [],
        "totals": [
            [label, italian.euros(amount_of(own))]
            for label, own in (
                ("Quota per consumi", [line for line in sales if heading_of(line) == "energy"]),
                ("Quota fissa", [line for line in sales if heading_of(line) == "fixed"]),
                ("Quota potenza", [line for line in sales if heading_of(line) == "power"]),
                ("Vendita, mesi ricalcolati", [line for line in sales if line["cause"]]),
                ("Totale vendita", sales),
            )
            if own
        ],
    }


def _formulas(prices: list[Row], offer_name: str) -> list[str]:
    """If the terms changed within the bill, each formula says from when it holds."""
    if _has_factors_by_band(prices):
        prices = [price | {"index_factor": None} for price in prices]
    spells = [next(same) for _, same in groupby(prices, lambda price: (price["offer_name"], _formula(price)))]
    if len(spells) == 1 and spells[0]["offer_name"] == offer_name:
        return [f"Prezzo per kWh consumato = {_formula(spells[0])}"]
    return [
        f"{price['offer_name']}, dal {italian.day(price['period_from'])}: prezzo per kWh consumato = {_formula(price)}"
        for price in spells
    ]


def _has_factors_by_band(prices: list[Row]) -> bool:
    periods = {price["period_from"] for price in prices}
    return len({(price["period_from"], price["index_factor"]) for price in prices}) > len(periods)


def _formula(price: Row) -> str:
    terms = []
    if index := _INDICES.get(price["index_kind"]):
        index = "PUN del periodo di riferimento" if price["has_other_months"] else index
        index += " entro i limiti dell'offerta" * price["has_bounds"]
        factor = "K" if price["index_factor"] is None else italian.quantity(price["index_factor"], 4)
        terms.append(index if price["index_factor"] == 1 else f"{factor} × {index}")
    if price["before_losses_eur_kwh"]:
        terms.append("corrispettivo A")
    with_losses = [f"({' + '.join(terms)})" if len(terms) > 1 else terms[0]] if terms else []
    summands = [f"{term} × (1 + λ)" for term in with_losses] + (
        ["corrispettivo B"] if price["after_losses_eur_kwh"] else []
    )
    return " + ".join(summands) or "0"


def _unit_price(value: Decimal | None) -> str:
    return "–" if value is None else italian.number(value, 6)


def _price_table(prices: list[Row]) -> Row:
    """A column that no formula uses is left out."""
    indexed = [None if price["index_kind"] == "none" else price["index_eur_kwh"] for price in prices]
    columns = {
        "Periodo": [italian.period(price["period_from"], price["period_to"]) for price in prices],
        "Fascia": [_BANDS.get(price["band"], price["band"]) for price in prices],
    }
    if any(value is not None for value in indexed):
        columns["PUN €/kWh"] = [_unit_price(value) for value in indexed]
    if _has_factors_by_band(prices):
        columns["K"] = [italian.quantity(price["index_factor"], 4) for price in prices]
    for label, name in (("A €/kWh", "before_losses_eur_kwh"), ("B €/kWh", "after_losses_eur_kwh")):
        if any(price[name] for price in prices):
            columns[label] = [_unit_price(price[name]) for price in prices]
    if any(price["index_kind"] != "none" or price["before_losses_eur_kwh"] for price in prices):
        columns["Perdite λ"] = [f"{italian.quantity(price['loss_factor'] * 100)}%" for price in prices]
    columns["Prezzo €/kWh"] = [_unit_price(price["unit_price_eur"]) for price in prices]
    return {"header": list(columns), "rows": [list(row) for row in zip(*columns.values(), strict=True)]}


def _notes(prices: list[Row]) -> list[str]:
    notes = []
    by_hour = [price for price in prices if price["index_kind"] in ("hourly", "quarter_hourly")]
    if any(price["index_kind"] != "none" for price in prices):
        notes.append("Il PUN Index GME è il prezzo all'ingrosso dell'energia elettrica.")
    if any(price["index_is_estimate"] and price["index_kind"] != "none" for price in prices):
        notes.append("Il periodo dell'indice non è concluso: la media è quella dei prezzi noti finora.")
    if by_hour:
        notes.append(
            "Il prezzo applicato pesa il PUN di ogni momento con i tuoi consumi: "
            "in tabella c'è la media del mese, per confronto."
        )
    if any(price["profile"] == "pra" for price in by_hour):
        notes.append("Dove manca la misura oraria, i consumi sono ripartiti secondo il profilo della tua area.")
    if any(price["profile"] == "flat" for price in by_hour):
        notes.append("Dove manca la misura oraria, i consumi sono ripartiti in parti uguali tra le ore.")
    if any(price["losses"] != "in_price" for price in prices):
        notes.append("Le perdite di rete sono fatturate come kWh in più: il prezzo applicato non le comprende.")
    return notes
