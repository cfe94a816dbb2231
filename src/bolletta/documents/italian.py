"""Numbers, dates and the engine's codes as a customer reads them."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from bolletta.civil_time import last_day

MONTHS = (
    *("gennaio", "febbraio", "marzo", "aprile", "maggio", "giugno"),
    *("luglio", "agosto", "settembre", "ottobre", "novembre", "dicembre"),
)
CAUSES = {
    "contract": "variazione dei dati contrattuali",
    "meter_data": "rettifica dei dati di misura",
    "estimate_replaced": "nuovi dati di misura al posto dei consumi stimati",
    "prices": "rettifica dei prezzi all'ingrosso (PUN Index GME)",
    "profile": "aggiornamento del profilo orario di prelievo",
    "peak_hours": "aggiornamento delle ore di picco del mercato della capacità",
    "tariffs": "aggiornamento di tariffe o corrispettivi",
    "charges": "rettifica di addebiti o accrediti una tantum",
    "reissue": "annullamento e riemissione della fattura",
    "review": "revisione degli importi già fatturati",
}
_UNITS = {"month": "mesi", "kW-month": "kW x mesi", "day": "giorni", "item": "n."}

_SWAP_MARKS = str.maketrans({",": ".", ".": ",", "-": "−"})


def number(value: Decimal | int, places: int = 2, *, at_least: int | None = None) -> str:
    """1.234,56. With `at_least`, zeros beyond that many places are dropped."""
    rounded = Decimal(value).quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)
    whole, _, fraction = f"{rounded + 0:,f}".partition(".")  # adding zero takes the sign off -0
    if at_least is not None:
        fraction = fraction.rstrip("0").ljust(at_least, "0")
    return f"{whole}.{fraction}".removesuffix(".").translate(_SWAP_MARKS)


def quantity(value: Decimal | int, places: int = 3) -> str:
    return number(value, places, at_least=0)


def unit(code: str) -> str:
    return _UNITS.get(code, code)


def thousandths(count: int, places: int = 3) -> str:
    """Wh as kWh, or W as kW."""
    return quantity(Decimal(count).scaleb(-3), places)


def euros(amount_eur: Decimal) -> str:
    return f"{number(amount_eur)} €"


def day(value: date) -> str:
    return f"{value.day:02}/{value.month:02}/{value.year}"


def long_day(value: date) -> str:
    return f"{value.day} {month(value)}"


def month(value: date) -> str:
    return f"{MONTHS[value.month - 1]} {value.year}"


def short_month(value: date) -> str:
    return MONTHS[value.month - 1][:3]


def period(first: date, last: date) -> str:
    """A whole month by its name, anything else by its days."""
    if first.day == 1 and last == last_day(first):
        return month(first)
    return day(first) if first == last else f"{day(first)} – {day(last)}"


def span(lines: Sequence[Mapping[str, Any]]) -> str | None:
    """The period that those lines cover."""
    if not lines:
        return None
    return period(min(line["period_from"] for line in lines), max(line["period_to"] for line in lines))


def causes(joined: Iterable[str | None]) -> str:
    codes = {code for text in joined if text for code in text.split("+")}
    codes = {code if code in CAUSES else "review" for code in codes}
    return "; ".join(words for code, words in CAUSES.items() if code in codes)
