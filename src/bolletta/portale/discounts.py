"""`Sconto`. The file gives a discount's amount for the first year; when it is paid and when it ends are inferred."""

import re
from decimal import Decimal
from xml.etree.ElementTree import Element

from bolletta.portale.bands import Scheme
from bolletta.portale.components import PER_KWH, UNITS
from bolletta.portale.elements import Period, Tier, choice, code, codes, filled, month_range, text
from bolletta.portale.filed import Fields, Filed, LeftOut, number, plain

_CONDITIONS: dict[str, Fields] = {
    "": {},
    "00": {},
    "01": {"paperless": True},
    "02": {"option": "online"},
    "03": {"payment": "sdd", "paperless": True},
    "99": {"option": None},
}
_ON_ENTRY, _FIRST_YEAR, _LATER = "01", "02", "03"
_BAND_CODES = {**{f"1{band}": f"0{band}" for band in range(1, 9)}, "91": "91", "92": "92", "93": "93"}
_SOUNDS_CONDITIONAL = re.compile(
    r"domicilia|addebito|\b(sdd|sepa|rid|web)\b|mail|on ?line|elettronic|digital|amic[oi]", re.IGNORECASE
)
# An assumed high index, so that only a plainly negative price is caught.
_GENEROUS_INDEX_EUR_KWH = Decimal("0.25")


def add_discounts(filed: Filed, offer: Element, scheme: Scheme, term_months: int | None) -> None:
    first_place, unconditional = len(filed.fields.get("charges", ())), 0
    for count, discount in enumerate(filled(offer, "Sconto"), 1):
        name = text(discount, "NOME") or "Sconto"
        condition = dict(choice(discount, "Condizione/CONDIZIONE_APPLICAZIONE", _CONDITIONS))
        rows = [row for row in filled(discount, "PrezziSconto") if text(row, "PREZZO").strip("0.")]
        if not rows:
            filed.warn("amount_in_text", f'"{name}" has no amount outside its text, and is not billed.')
            continue
        if condition == _CONDITIONS["99"]:
            condition["option"] = f"discount_{count}"
            words = text(discount, "Condizione/DESCRIZIONE_CONDIZIONE")[:200] or "see its text."
            filed.warn("condition", f'"{name}" needs the option discount_{count} on a contract. Its condition: {words}')
        elif not condition:
            unconditional += code(discount, "VALIDITA") != _LATER
            if _SOUNDS_CONDITIONAL.search(name):
                filed.warn("condition", f'"{name}" sounds conditional, but is filed and billed without a condition.')
        for row in rows:
            _add_row(filed, discount, row, scheme, condition, term_months)
    if unconditional > 1:
        filed.warn("several_discounts", f"{unconditional} discounts are added up; they may be alternatives or steps.")
    _refuse_a_negative_price(filed, filed.fields.get("charges", [])[:first_place])


def _add_row(
    filed: Filed, discount: Element, row: Element, scheme: Scheme, condition: Fields, term_months: int | None
) -> None:
    name, amount = text(discount, "NOME") or "Sconto", number(text(row, "PREZZO"), "PREZZO")
    unit, kind = choice(row, "UNITA_MISURA", UNITS | {"06": "percent"}), code(row, "TIPOLOGIA")
    tier, targets = Tier.read(row, "VALIDO_DA", "VALIDO_FINO"), codes(discount, "CODICE_COMPONENTE_FASCIA")
    if kind == "04":
        raise LeftOut(f'"{name}" is a discount on the protected service\'s price')
    if amount < 0 or (unit == PER_KWH and amount >= 1):
        raise LeftOut(f'"{name}", a discount of {plain(amount)} {unit}, is impossible')
    if unit == "percent" and (kind not in ("03", "") or not tier.is_whole or set(targets) - _BAND_CODES.keys()):
        raise LeftOut(f'"{name}" is a percentage of something other than the whole price of energy')

    when = condition | _period(filed, discount, unit, term_months, is_conditional=bool(condition))
    limits: Fields = {"after_vat": choice(discount, "IVA_SCONTO", {"01": False, "": False, "02": True})}
    if not tier.is_whole:
        name = f"{name}, {tier.words}"
        if unit == PER_KWH:
            limits["kwh"] = tier.limits | {"per": "year"}
        else:
            when["annual_kwh"] = tier.limits
            filed.warn("tiers", "A discount goes by yearly consumption, so contracts need annual_kwh.")
    bands = scheme.bands
    if unit in (PER_KWH, "percent"):
        bands = scheme.bands_named([_BAND_CODES[target] for target in targets if target in _BAND_CODES])
    for band in [None] if bands == scheme.bands else bands:
        words = f"{name} {band}" if band else name
        filed.add_charge(filed.unused_component("discount"), words, -amount, unit, when=when, band=band, **limits)


def _period(filed: Filed, discount: Element, unit: str, term_months: int | None, *, is_conditional: bool) -> Fields:
    name, period = text(discount, "NOME") or "Sconto", Period.read(discount)
    validity = choice(
        discount, "VALIDITA", {"": _FIRST_YEAR} | {each: each for each in (_ON_ENTRY, _FIRST_YEAR, _LATER)}
    )
    first = 13 if validity == _LATER else 1
    if unit == "EUR":
        month = min(period.first_months or 12, 12) if validity == _FIRST_YEAR else first
        filed.warn("discount_timing", f'"{name}" is paid in month {month}; only its text says on which bill.')
        return {"months": month}
    if period.first_months:
        return period.when | {"months": month_range(first, first + period.first_months - 1)}
    if period.last_month and first == 1:
        return period.when
    if validity == _LATER:
        last: int | None = max(term_months or 0, 24)
    else:
        last = None if is_conditional else 12 if validity == _FIRST_YEAR else term_months
    lasts = f"from month {first} to {last}" if last else "with no end"
    filed.warn("discount_timing", f'"{name}" is given {lasts}; only its text says how long it lasts.')
    return period.when | ({"months": month_range(first, last)} if last else {})


def _refuse_a_negative_price(filed: Filed, fees: list[Fields]) -> None:
    """In the first month, on the first kWh, for a customer who meets no condition."""
    phase = filed.fields["energy"][0]
    prices = phase["after_losses"]
    price = max(prices.values()) if isinstance(prices, dict) else prices
    price += sum(fee["price"] for fee in fees if fee["unit"] == PER_KWH)
    off = -sum(
        charge["price"]
        for charge in filed.fields.get("charges", [])[len(fees) :]
        if charge["unit"] == PER_KWH
        and not charge.keys() & {"band"}
        and charge.get("when", {}).keys() <= {"months", "to"}
        and str(charge.get("when", {}).get("months", 1)).partition("-")[0] == "1"
        and "above" not in charge.get("kwh", {})
    )
    if off > price + (0 if phase["index"] == "none" else _GENEROUS_INDEX_EUR_KWH):
        raise LeftOut(
            f"as filed, its discounts add up to {plain(Decimal(off))} EUR/kWh in the first month, "
            "more than energy costs: they are probably steps that follow one another"
        )
