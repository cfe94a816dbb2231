"""The `[numbering]` table: what invoice numbers look like, and where each year's begin."""

import re
from dataclasses import dataclass
from typing import Annotated

from pydantic import Field, field_validator

from bolletta.settings.base import StrictModel

DEFAULT_PATTERN = "{year}/{number:07}"
HIGHEST_NUMBER = 9_999_999
_MOST_CHARACTERS = 20  # FatturaPA's Numero
_COUNTER = re.compile(r"\{number(?::0([1-9]))?\}")


@dataclass(frozen=True)
class Series:
    """A pattern in one year."""

    prefix: str
    digits: int
    suffix: str

    @classmethod
    def of(cls, pattern: str, year: int) -> "Series":
        prefix, digits, suffix = _COUNTER.split(pattern.replace("{year}", str(year)).replace("{yy}", str(year)[2:]))
        return cls(prefix, int(digits or 1), suffix)

    def text(self, number: int) -> str:
        return f"{self.prefix}{number:0{self.digits}}{self.suffix}"

    def number_in(self, text: str) -> int | None:
        """None if the text is not one of this series."""
        counter = text.removeprefix(self.prefix).removesuffix(self.suffix)
        return int(counter) if counter.isdecimal() and self.text(int(counter)) == text else None


_Year = Annotated[int, Field(ge=2000, le=2099)]
_Number = Annotated[int, Field(ge=1, le=HIGHEST_NUMBER)]


class Numbering(StrictModel):
    """Invoice numbers. Issued invoices keep theirs, and a change that would repeat one is refused."""

    pattern: str = Field(
        default=DEFAULT_PATTERN, description="Any prefix or series around {year} or {yy}, and {number} or {number:05}."
    )
    start: dict[_Year, _Number] = Field(
        default_factory=dict, description="By year, the first number to use.", examples=[{2026: 4812}]
    )

    @field_validator("pattern")
    @classmethod
    def _fit_for_an_invoice(cls, pattern: str) -> str:
        if len(_COUNTER.findall(pattern)) != 1:
            raise ValueError("needs {number} once, or such as {number:05} for five digits")
        if "{year}" not in pattern and "{yy}" not in pattern:
            raise ValueError("needs {year} or {yy}, or each year would repeat the numbers of the last")
        longest = Series.of(pattern, 2000).text(HIGHEST_NUMBER)
        if not re.fullmatch(r"[A-Za-z0-9/._-]+", longest):
            raise ValueError("may hold only {year}, {yy}, {number}, letters, digits and / . _ -")
        if len(longest) > _MOST_CHARACTERS:
            raise ValueError(f"can give {longest}, and an e-invoice's number has at most {_MOST_CHARACTERS} characters")
        return pattern
