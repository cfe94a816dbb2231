"""Numbers in Italian or English notation, read as exact decimals."""

from dataclasses import dataclass
from decimal import Decimal

import pyarrow as pa
import pyarrow.compute as pc

from bolletta.ingest.tables.cells import Cells
from bolletta.ingest.tables.grid import Mask, mask

OTHER_MARK = {".": ",", ",": "."}
EXACT = pa.decimal128(37, 18)
_SPACERS = " '’\xa0\u2009\u202f"


def _pattern(mark: str) -> str:
    grouped = "|".join(rf"[1-9]\d{{0,2}}(?:[{group}]\d{{3}}){{1,5}}" for group in (OTHER_MARK[mark], _SPACERS))
    plain = rf"(?:\d{{1,18}}|{grouped})(?:[{mark}]\d+)?|[{mark}]\d+"
    scientific = rf"\d(?:[{mark}]\d+)?[eE](?:-\d{{1,3}}|\+?(?:0?\d|1[0-7]))"
    return rf"^[-+]?(?:{plain}|{scientific})$"


@dataclass(frozen=True)
class Notation:
    """Which decimal marks each of a column's values can be read with."""

    cells: Cells
    text: pa.Array
    readable: dict[str, Mask]
    doubtful: dict[str, Mask]  # like 1.234: the mark could as well separate thousands

    @classmethod
    def of(cls, cells: Cells, unit: str = "") -> "Notation":
        text = pc.replace_substring(cells.values, "−", "-")
        if unit:
            text = pc.replace_substring_regex(text, rf"(?i)^([-+]?)(?:{unit})[ \xa0]*|[ \xa0]*(?:{unit})$", r"\1")
        readable = {mark: mask(pc.match_substring_regex(text, _pattern(mark))) for mark in OTHER_MARK}
        both = readable["."] & readable[","] & ~cells.is_number
        return cls(cells, text, readable, {mark: both & mask(pc.match_substring(text, mark)) for mark in OTHER_MARK})

    def votes(self, mark: str) -> int:
        """How many rows can be read with this decimal mark alone."""
        return int(
            self.cells.counts[self.readable[mark] & ~self.readable[OTHER_MARK[mark]] & ~self.cells.is_number].sum()
        )

    def doubts(self, mark: str) -> Mask:
        """The rows like 1.234 (or 1,234)."""
        return self.doubtful[mark][self.cells.codes]

    def exact(self, mark: str) -> pa.Array:
        """Each value read with this decimal mark; NULL where it cannot be."""
        is_number = pa.array(self.cells.is_number)
        plain = pc.replace_substring_regex(self.text, f"[{OTHER_MARK[mark]}{_SPACERS}]|^\\+", "")
        plain = pc.if_else(is_number, self.text, pc.replace_substring(plain, mark, "."))
        plain = pc.if_else(pc.if_else(is_number, self.readable["."], self.readable[mark]), plain, None)
        is_long = mask(pc.match_substring_regex(plain, r"[eE]|\.\d{19}"))
        if is_long.any():
            short = [f"{Decimal(text):.18f}" for text in plain.filter(is_long).to_pylist()]
            plain = pc.replace_with_mask(plain, pa.array(is_long), pa.array(short))
        return plain.cast(EXACT)
