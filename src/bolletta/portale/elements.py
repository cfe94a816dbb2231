"""Reading the fields of the free-market XML, whose elements may be absent or empty."""

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeVar
from xml.etree.ElementTree import Element

from bolletta.portale.filed import Fields, LeftOut, clean, number

Choice = TypeVar("Choice")

_UNLIMITED_KWH = 9_999_999
# Sellers write 99 and 999 for "no end".
_ENDLESS_MONTHS = 99


def _find(element: Element, path: str) -> list[Element]:
    """A step at a time, since ElementTree finds a child in C and follows a path in Python."""
    parent, _, name = path.rpartition("/")
    return (
        [child for each in _find(element, parent) for child in each.findall(name)] if parent else element.findall(name)
    )


def text(element: Element, path: str) -> str:
    return clean(found[0].text) if (found := _find(element, path)) else ""


def codes(element: Element, path: str) -> list[str]:
    values = [value.zfill(2) for each in _find(element, path) if (value := clean(each.text))]
    return list(dict.fromkeys(values)) if len(values) > 1 else values


def code(element: Element, path: str) -> str:
    return value.zfill(2) if (value := text(element, path)) else ""


def choice(element: Element, path: str, choices: dict[str, Choice]) -> Choice:
    """The key "" stands for a field that is absent."""
    if (value := code(element, path)) not in choices:
        name = path.rpartition("/")[2]
        raise LeftOut(f"{name} {value} has no meaning for electricity" if value else f"{name} is missing")
    return choices[value]


def figure(element: Element, path: str) -> Decimal | None:
    return number(written, path.rpartition("/")[2]) if (written := text(element, path)) else None


def filled(element: Element, path: str) -> list[Element]:
    return [each for each in _find(element, path) if any(map(str.strip, each.itertext()))]


def duration_months(element: Element, path: str) -> int | None:
    months = figure(element, path)
    return int(months) if months and 1 <= months < _ENDLESS_MONTHS else None


@dataclass(frozen=True)
class Tier:
    """Of yearly kWh."""

    above: int = 0
    up_to: int | None = None

    @classmethod
    def read(cls, element: Element, first_path: str, last_path: str) -> "Tier":
        first, last = (int(figure(element, path) or 0) for path in (first_path, last_path))
        # A tier from 1001 follows one that ends at 1000.
        tier = cls(first - (first % 10 == 1), last if 0 < last < _UNLIMITED_KWH else None)
        if tier.up_to and tier.up_to <= tier.above:
            raise LeftOut(f"the tier from {first} to {last} kWh is empty")
        return tier

    @property
    def is_whole(self) -> bool:
        return not (self.above or self.up_to)

    @property
    def limits(self) -> Fields:
        return {name: kwh for name, kwh in (("above", self.above), ("up_to", self.up_to)) if kwh}

    @property
    def words(self) -> str:
        limits = [f"oltre {self.above}"] * bool(self.above) + [f"fino a {self.up_to}"] * bool(self.up_to)
        return f"{' e '.join(limits)} kWh annui"

    def holds(self, other: "Tier") -> bool:
        return self.above <= other.above and (other.up_to or _UNLIMITED_KWH) <= (self.up_to or _UNLIMITED_KWH)


@dataclass(frozen=True)
class Period:
    """`PeriodoValidita`. A month is YYYY-MM."""

    first_months: int | None = None
    first_month: str | None = None
    last_month: str | None = None
    calendar_months: tuple[int, ...] = ()

    @classmethod
    def read(cls, element: Element) -> "Period":
        if element.find("PeriodoValidita") is None:
            return cls()
        months, last = codes(element, "PeriodoValidita/MESE_VALIDITA"), text(element, "PeriodoValidita/VALIDO_FINO")
        first_months = duration_months(element, "PeriodoValidita/DURATA")
        if len(months) == 1 and "/" in months[0]:
            return cls(first_months, _month(months[0]), _month(months[0]))
        if not all(re.fullmatch(r"0[1-9]|1[0-2]", month) for month in months):
            raise LeftOut(f"MESE_VALIDITA {', '.join(months)} is not a list of months")
        calendar = tuple(sorted(map(int, months)))
        return cls(first_months, None, _month(last) if last else None, calendar if len(calendar) < 12 else ())

    @property
    def when(self) -> Fields:
        fields = {
            "months": self.first_months and month_range(1, self.first_months),
            "from": self.first_month,
            "to": self.last_month,
            "calendar_months": list(self.calendar_months),
        }
        return {name: value for name, value in fields.items() if value}

    @property
    def width(self) -> tuple[int, str, str, int]:
        """Sorts a period after those that it holds."""
        return (
            self.first_months or _ENDLESS_MONTHS,
            self.first_month or "open",
            self.last_month or "open",
            len(self.calendar_months) or 12,
        )

    def holds(self, other: "Period") -> bool:
        return (
            (other.first_months or _ENDLESS_MONTHS) <= (self.first_months or _ENDLESS_MONTHS)
            and (other.first_month or "") >= (self.first_month or "")
            and (other.last_month or "open") <= (self.last_month or "open")
            and set(other.calendar_months or range(1, 13)) <= set(self.calendar_months or range(1, 13))
        )

    def is_apart_from(self, other: "Period") -> bool:
        if self.first_month and other.first_month:
            return self.first_month != other.first_month
        both_by_calendar = bool(self.calendar_months and other.calendar_months)
        return both_by_calendar and set(self.calendar_months).isdisjoint(other.calendar_months)


def month_range(first: int, last: int | None) -> int | str:
    return first if first == last else f"{first}-{last or ''}"


def _month(written: str) -> str:
    if not (found := re.fullmatch(r"(?:\d\d/)?(0[1-9]|1[0-2])/(\d{4})", written)):
        raise LeftOut(f"{written!r} is not a month written as MM/YYYY")
    return f"{found[2]}-{found[1]}"
