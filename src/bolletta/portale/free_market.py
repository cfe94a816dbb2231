"""The free-market offers' XML."""

import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import partial
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from bolletta.ingest import xml_text
from bolletta.ingest.document import Refused
from bolletta.portale.bands import read_scheme
from bolletta.portale.components import add_components
from bolletta.portale.discounts import add_discounts
from bolletta.portale.dispatching import add_dispatching
from bolletta.portale.elements import choice, code, codes, duration_months, figure, filled, text
from bolletta.portale.energy import add_energy
from bolletta.portale.filed import Filed, LeftOut, plain

_ROOT = "ListaOfferteMercatoLibero"
_OTHER_MARKETS = {
    "02": "it is a gas offer",
    "03": "it is a dual-fuel offer, whose prices are in the offers that it joins",
}
_HOUSEHOLD_USES = {"01": ["resident"], "02": ["non_resident"], "03": ["resident", "non_resident"]}
_LIMITS = {
    "min_annual_kwh": "CONSUMO_MIN",
    "max_annual_kwh": "CONSUMO_MAX",
    "min_kw": "POTENZA_MIN",
    "max_kw": "POTENZA_MAX",
}
_LARGEST_LIMIT = 9_999_999
_HINTS_IN_TEXT = {
    r"dal (13|25|37)\s*(°|º|esimo)? mese|tredicesimo|venticinquesimo": (
        "Its text speaks of a later phase, which the fields lack: add it to `energy`."
    ),
    r"al netto delle perdite|(e|anche) (alle|sulle) (relative )?perdite": (
        "Its text may put losses on top of the price, which is billed as including them: see before_losses."
    ),
    r"rata (fissa|costante)": "Its text speaks of a constant instalment, which the fields lack: see `instalment`.",
}


def read_free_market(content: bytes) -> Iterator[tuple[Filed, Callable[[], None]]]:
    """Each offer, and the call that fills in its fields."""
    utf8 = xml_text.to_utf8(content)
    # This also refuses a DOCTYPE, so the parser below meets no entity.
    if (name := xml_text.root_name(utf8)) != _ROOT:
        raise Refused("", f"not the Portale Offerte's list of offers: its root is {name}, not {_ROOT}")
    try:
        root = ElementTree.fromstring(utf8, ElementTree.XMLParser(encoding="utf-8"))
    except ElementTree.ParseError as error:
        raise Refused("", f"the XML is damaged or cut short: {error}") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    for count, offer in enumerate(root.iterfind("offerta"), 1):
        identity = (text(offer, f"IdentificativiOfferta/{name}") for name in ("COD_OFFERTA", "PIVA_UTENTE"))
        filed = Filed(next(identity), next(identity), f"offer {count}")
        yield filed, partial(_translate, filed, offer)


def _translate(filed: Filed, offer: Element) -> None:
    if cause := _OTHER_MARKETS.get(code(offer, "DettaglioOfferta/TIPO_MERCATO")):
        raise LeftOut(cause)
    if code(offer, "DettaglioOfferta/TIPO_OFFERTA") == "03":
        raise LeftOut("it is a flat offer, whose settlement is only in its text")
    kind = choice(offer, "DettaglioOfferta/TIPO_OFFERTA", {"01": "fixed", "02": "variable", "04": "mixed"})
    is_household = choice(offer, "DettaglioOfferta/TIPO_CLIENTE", {"01": True, "02": False})
    scheme, term_months = read_scheme(offer), duration_months(offer, "DettaglioOfferta/DURATA")
    filed.fields |= {
        "name": text(offer, "DettaglioOfferta/NOME_OFFERTA") or filed.code,
        "formulations": [scheme.formulation],
        "own_bands": scheme.own_bands,
    }
    filed.set_sale_window(text(offer, "ValiditaOfferta/DATA_INIZIO"), text(offer, "ValiditaOfferta/DATA_FINE"))
    _add_eligibility(filed, offer, is_household=is_household)
    if term_months:
        filed.set_term(term_months)
    elif (filed_months := figure(offer, "DettaglioOfferta/DURATA") or 0) > 0:
        filed.warn("duration", f"A DURATA of {filed_months} months is taken to mean no end.")

    add_energy(filed, offer, scheme, add_components(filed, offer, scheme), kind)
    if inclusive := choice(offer, "DettaglioOfferta/OFFERTA_ONNICOMPRENSIVA", {"": 0, "01": 1, "02": 2}):
        _include_everything(filed, offer, has_subscription=inclusive == 2)
    else:
        add_dispatching(filed, offer, is_household=is_household)
    add_discounts(filed, offer, scheme, term_months)

    if kind != "mixed":
        filed.check_code(is_fixed=kind == "fixed")
    if filed.code[9:10].upper() == "F" and scheme.formulation == "mono":
        filed.warn("code", "The code says that it has bands; it is billed as filed, at one price.")
    _point_at_the_text(filed, offer)


def _add_eligibility(filed: Filed, offer: Element, *, is_household: bool) -> None:
    residence = code(offer, "DettaglioOfferta/DOMESTICO_RESIDENTE")
    if residence and not is_household:
        filed.warn("eligibility", "DOMESTICO_RESIDENTE means nothing on a business offer, and is ignored.")
    limits = {key: figure(offer, f"CaratteristicheOfferta/{name}") for key, name in _LIMITS.items()}
    if limits["max_kw"] == 0:
        filed.warn("eligibility", "A POTENZA_MAX of 0 is taken to mean no limit.")
    filed.fields["eligibility"] = {
        "uses": _HOUSEHOLD_USES.get(residence, _HOUSEHOLD_USES["03"]) if is_household else ["business"],
        "voltages": ["BT"],
    } | {
        key: round(limit) if key.endswith("kwh") else limit
        for key, limit in limits.items()
        if limit and (1 if key.endswith("kwh") else 0) <= limit < _LARGEST_LIMIT
    }


def _include_everything(filed: Filed, offer: Element, *, has_subscription: bool) -> None:
    filed.fields["all_inclusive"] = True
    if not has_subscription:
        return
    included_kwh, (phase, *later) = _included_kwh(offer), filed.fields["energy"]
    price = phase["after_losses"]
    if not included_kwh or later or phase != {"index": "none", "after_losses": price} or isinstance(price, dict):
        raise LeftOut("a subscription needs CONSUMO_CANONE and one fixed price")
    filed.add_charge(
        "included_kwh", f"{plain(included_kwh)} kWh annui compresi nel canone", -price * included_kwh, "EUR/year"
    )
    filed.warn(
        "subscription", "Consumption is settled against the subscription each month; the file does not say when."
    )


def _included_kwh(offer: Element) -> Decimal | None:
    return next(filter(None, (figure(section, "CONSUMO_CANONE") for section in offer)), None)


def _point_at_the_text(filed: Filed, offer: Element) -> None:
    words = " ".join(each.text or "" for each in offer.iter("DESCRIZIONE")).lower()
    for pattern, warning in _HINTS_IN_TEXT.items():
        if re.search(pattern, words):
            filed.warn("only_in_text", warning)
    if "05" in codes(offer, "CondizioniContrattuali/TIPOLOGIA_CONDIZIONE"):
        filed.warn("only_in_text", "It has an early-exit fee, whose amount is only in its text and is not billed.")
    if filled(offer, "ProdottiServiziAggiuntivi"):
        filed.warn("only_in_text", "It has an extra product or service, whose price is only in its text.")
    if text(offer, "DettaglioOfferta/OFFERTA_SINGOLA").upper() == "NO":
        filed.warn("eligibility", "It is sold only together with another offer.")
