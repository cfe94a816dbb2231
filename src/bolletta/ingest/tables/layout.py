"""A kind of table: the columns that identify it, under every heading that they go by."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from bolletta.ingest.document import Refused

HEADER_SEARCH_ROWS = 50
_FILLER_WORDS = {"di", "del", "della", "dell", "in"}

POD_HEADINGS = "codice pod, cod pod, punto di prelievo, ?punto"
DATE_HEADINGS = "data, giorno, day"


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Text without case, accents, spaces or punctuation: `Data di inizio` and `DATA_INIZIO` fold alike."""
    plain = unicodedata.normalize("NFKD", text.casefold().replace("€", " eur ").replace("euro", "eur"))
    words = re.findall(r"[^\W_]+", "".join(letter for letter in plain if not unicodedata.combining(letter)))
    return "".join(word for word in words if word not in _FILLER_WORDS)


_COMMON_HEADINGS = frozenset(map(fold, f"pod, date, hour, ora, {POD_HEADINGS}, {DATE_HEADINGS}".split(", ")))


@dataclass(frozen=True)
class Layout:
    kind: str
    # A column's other headings, joined by commas. One marked `?` counts only if no other heading gives the column.
    columns: Mapping[str, str]
    required: Sequence[Sequence[str]]  # any one of these sets
    numeric: Sequence[str] = ()
    decimal_mark: str | None = None  # the one that the publisher writes
    has_other_columns: bool = False  # a publisher's file, with columns that billing does not use
    prefix: str = ""  # any heading that starts so is a column too, under its own name
    unread: Sequence[str] = ()  # the headings of such columns, where all are known and any other deserves a warning
    rejects_rows: bool = False  # a bad row is left out, instead of refusing the file
    in_thousands: Sequence[str] = ()  # columns in which 12.345 is more often twelve thousand than twelve
    # From the headings and the columns that they lack, a cause that says more than their names do.
    explain_lack: Callable[[Sequence[str], Sequence[str]], str | None] = lambda headings, missing: None

    @cached_property
    def _names(self) -> tuple[dict[str, list[str]], dict[str, list[str]]]:
        sure: dict[str, list[str]] = {}
        fallback: dict[str, list[str]] = {}
        for name, others in self.columns.items():
            for heading in filter(None, [name, *others.split(", ")]):
                names = (fallback if heading.startswith("?") else sure).setdefault(fold(heading), [])
                if name not in names:
                    names.append(name)
        return sure, fallback

    def _prefixed(self, heading: str) -> list[str]:
        name = re.sub(r"[ .-]+", "_", heading.lower())
        return [name] if self.prefix and re.fullmatch(rf"{self.prefix}[a-z][a-z0-9_]*", name) else []

    def match(self, headings: Sequence[str]) -> "Header":
        header = Header(self, list(headings))
        sure, fallback = self._names
        for position, heading in enumerate(headings):
            for name in sure.get(fold(heading)) or self._prefixed(heading):
                if header.positions.setdefault(name, position) != position:
                    header.repeated[name] = position
        for position, heading in enumerate(headings):
            if free := [name for name in fallback.get(fold(heading), ()) if name not in header.positions]:
                header.positions[free[0]] = position
        return header


@dataclass
class Header:
    layout: Layout
    headings: list[str]
    positions: dict[str, int] = field(default_factory=dict)
    repeated: dict[str, int] = field(default_factory=dict)
    line: int = 0

    @property
    def missing(self) -> list[str]:
        """What the required set that is closest to whole still lacks."""
        lacks = [([name for name in names if name not in self.positions], len(names)) for names in self.layout.required]
        return min(lacks, key=lambda lack: len(lack[0]) / lack[1])[0]

    @property
    def is_plausible(self) -> bool:
        """Enough of the columns are there to say which are missing."""
        return len(self.missing) <= len(self.positions)

    @property
    def width(self) -> int:
        """The number of columns up to the last one with a heading."""
        return max((position + 1 for position, heading in enumerate(self.headings) if heading), default=0)

    @property
    def fit(self) -> tuple[int, int]:
        """A point, a date and an hour are in many tables, and alone they speak for none."""
        is_telling = any(fold(self.headings[at]) not in _COMMON_HEADINGS for at in self.positions.values())
        return len(self.positions) * is_telling, -len(self.missing)


class Unrecognised(Refused):
    """No row resembles the header of a known table."""


def match_row(layouts: Sequence[Layout], cells: Sequence[str], line: int) -> Header | None:
    """The layout that a row fits best, if it has a fair part of that layout's columns."""
    headings = [" ".join(cell.replace("\ufeff", "").split())[:200] for cell in cells]
    header = max((layout.match(headings) for layout in layouts), key=lambda header: header.fit)
    header.line = line
    return header if len(header.positions) >= 2 and header.is_plausible else None


def accept(header: Header | None, sheet: str = "") -> Header:
    """The header if it is whole, else a refusal that says what is wrong with it."""
    if header is None:
        raise Unrecognised(
            sheet,
            f"not a table that bolletta knows: none of the first {HEADER_SEARCH_ROWS} lines names the columns of "
            "contracts, readings, curves, prices, PRA, peak hours, charges or a known export",
        )
    place = f"{sheet}, line {header.line}".removeprefix(", ")
    if missing := header.missing:
        names = ", ".join(missing[:8]) + (", ..." if len(missing) > 8 else "")
        plain = f"this looks like a table of {header.layout.kind}, but it has no column for {names}"
        raise Refused(place, header.layout.explain_lack(header.headings, missing) or plain)
    for name, position in header.repeated.items():
        first, second = header.headings[header.positions[name]], header.headings[position]
        raise Refused(place, f"the columns {first!r} and {second!r} both mean {name}: remove or rename one")
    return header


def check_width(width: int, limit: int, place: str) -> None:
    if width > limit:
        raise Refused(place, f"{width} columns, above the limit of {limit} (limits.columns)")
