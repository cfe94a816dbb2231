"""An offer as the Portale published it, on its way to an offer file."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from typing import Any

Fields = dict[str, Any]

# The Codice di condotta commerciale's notice of new prices. The files state none.
_NOTICE_MONTHS = 3
_CODE_LENGTH = 32
_HIGHEST_EUR_KWH = 1
_WIDEST_BAND_RATIO = 8
_LOWEST_LIKELY_FEE_EUR = 20
# A spread can differ tenfold between bands and still be a few cents.
_LARGEST_HARMLESS_GAP_EUR_KWH = Decimal("0.1")


class LeftOut(Exception):
    """This offer cannot be imported; the others can."""


@dataclass
class Filed:
    code: str
    seller_vat: str
    place: str  # in the file
    fields: Fields = field(default_factory=dict)  # of the offer file
    warnings: list[tuple[str, str]] = field(default_factory=list)  # a kind and a sentence

    @property
    def offer_id(self) -> str:
        return re.sub(r"[^a-z0-9_-]", "-", self.code.lower()).lstrip("_-")

    def warn(self, kind: str, words: str) -> None:
        if (kind, words) not in self.warnings:
            self.warnings.append((kind, words))

    def add_charge(self, component: str, description: str, price: Decimal, unit: str, **more: object) -> None:
        charge = {"component": component, "description": description, "price": price, "unit": unit}
        self.fields.setdefault("charges", []).append(charge | {key: value for key, value in more.items() if value})

    def unused_component(self, stem: str) -> str:
        taken = {charge["component"] for charge in self.fields.get("charges", ())}
        return next(name for count in range(1, len(taken) + 2) if (name := _numbered(stem, count)) not in taken)

    def set_sale_window(self, first: str, last: str) -> None:
        days = {key: _day(text) for key, text in (("from", first), ("to", last)) if text}
        if None in days.values():
            self.warn("sale_window", f"The days of sale, {first} to {last}, cannot be read and are left out.")
        elif days:
            self.fields["sold"] = days

    def set_term(self, months: int) -> None:
        self.fields["renewal"] = {"after_months": months, "notice_months": min(_NOTICE_MONTHS, months)}

    def check_code(self, *, is_fixed: bool) -> None:
        if len(self.code) != _CODE_LENGTH:
            self.warn("code", f"The code has {len(self.code)} characters, not {_CODE_LENGTH}.")
        elif self.code[8].upper() == ("V" if is_fixed else "F"):
            said, filed = ("variable", "fixed") if is_fixed else ("fixed", "variable")
            self.warn("code", f"The code says that the price is {said}; it is billed as filed, {filed}.")

    def check_yearly_fee(self, fee_eur: Decimal) -> None:
        if not fee_eur:
            self.warn("yearly_fee", "There is no yearly fee.")
        elif 0 < fee_eur <= _LOWEST_LIKELY_FEE_EUR:
            self.warn("yearly_fee", f"The fee of {plain(fee_eur)} EUR is billed by the year; it may be a monthly one.")


def check_prices(prices_eur_kwh: dict[str, Decimal], *, is_spread: bool) -> None:
    """Raises `LeftOut` for prices by band that no seller can have meant."""
    if not prices_eur_kwh:
        return
    (cheapest, lowest), *_, (dearest, highest) = sorted(list(prices_eur_kwh.items()) * 2, key=lambda pair: pair[1])
    what = "spread" if is_spread else "price"
    if max(highest, -lowest) > _HIGHEST_EUR_KWH or (is_spread and highest == _HIGHEST_EUR_KWH):
        raise LeftOut(f"a {what} of {plain(max(highest, lowest, key=abs))} EUR/kWh is impossible")
    if not is_spread and lowest <= 0:
        raise LeftOut(f"the fixed price of {cheapest} is missing or not above zero")
    if 0 < lowest * _WIDEST_BAND_RATIO <= highest and highest - lowest > _LARGEST_HARMLESS_GAP_EUR_KWH:
        raise LeftOut(
            f"the {what} of {dearest}, {plain(highest)} EUR/kWh, is {highest / lowest:.0f} times that of {cheapest}"
        )


def number(text: str, name: str) -> Decimal:
    if not re.fullmatch(r"[+-]?(\d{1,12}\.?\d*|\.\d+)([eE][+-]?0?\d)?", text, re.ASCII):
        raise LeftOut(f"{name} is {f'{text[:40]!r}, not a number' if text else 'missing'}")
    return Decimal(plain(Decimal(text)))


def plain(value: Decimal) -> str:
    return f"{value.normalize() + 0:f}"


def clean(text: str | None) -> str:
    """On one line, and with the accented letters that were encoded twice put right."""
    text = text or ""
    if not text.isascii() and re.search("[ÃÂâ]", text):
        for encoding in ("cp1252", "latin-1"):
            with suppress(UnicodeError):
                text = text.encode(encoding).decode()
                break
    text = " ".join(text.split())
    return text if text.isprintable() else "".join(filter(str.isprintable, text))


def _numbered(stem: str, count: int) -> str:
    return stem if count == 1 else f"{stem}_{count}"


def _day(text: str) -> date | None:
    for layout in ("%d/%m/%Y", "%Y-%m-%d"):
        with suppress(ValueError):
            return datetime.strptime(re.split("[_ T]", text)[0], layout).date()
    return None
