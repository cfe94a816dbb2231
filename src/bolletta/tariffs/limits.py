"""What limits a price or a charge of an offer: `when` it holds, and on which kWh."""

import re
from datetime import date
from functools import partial
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, WithJsonSchema, model_validator

from bolletta.civil_time import last_day
from bolletta.settings.base import StrictModel
from bolletta.tariffs.fields import Identifier, Number, without_thousands_mark
from bolletta.tariffs.terms import Negotiable

LAST_MONTH = 1200

Use = Literal["resident", "non_resident", "business"]
Threshold = Annotated[Number, Field(ge=0), AfterValidator(without_thousands_mark)]
Kwh = Annotated[Threshold, Negotiable(0, 10**7)]


def _month_numbers(value: object, highest: int) -> list[tuple[int, int]]:
    """`3`, `1-12`, `13-` or a list of those, as ordered ranges that do not touch."""
    ranges = []
    for written in value if isinstance(value, list) and value else [value]:
        if not (found := re.fullmatch(r"(\d+)(-(\d*))?", str(written))):
            raise ValueError("write months as 3, 1-12 or 13-, or as a list of those")
        first, last = int(found[1]), int(found[3] or (highest if found[2] else found[1]))
        if not 1 <= first <= last <= highest:
            raise ValueError(f"{written} does not run upwards between 1 and {highest}")
        ranges.append((first, last))
    merged: list[tuple[int, int]] = []
    for first, last in sorted(ranges):
        if merged and first <= merged[-1][1] + 1:
            merged[-1] = (merged[-1][0], max(last, merged[-1][1]))
        else:
            merged.append((first, last))
    return merged


def _day_or_month(value: object, *, is_end: bool) -> object:
    if isinstance(value, str) and re.fullmatch(r"\d{4}-\d\d", value):
        first = date.fromisoformat(f"{value}-01")
        return last_day(first) if is_end else first
    return value


_ONE_RANGE = {"anyOf": [{"type": "integer"}, {"type": "string", "pattern": r"^\d+(-\d*)?$"}]}
_RANGES = WithJsonSchema({"anyOf": [_ONE_RANGE, {"type": "array", "items": _ONE_RANGE}]})
_DAY_OR_MONTH = WithJsonSchema({"type": "string", "pattern": r"^\d{4}-\d\d(-\d\d)?$"})
ContractMonths = Annotated[list[tuple[int, int]], PlainValidator(partial(_month_numbers, highest=LAST_MONTH)), _RANGES]
CalendarMonths = Annotated[list[tuple[int, int]], PlainValidator(partial(_month_numbers, highest=12)), _RANGES]
FirstDay = Annotated[date, BeforeValidator(partial(_day_or_month, is_end=False)), _DAY_OR_MONTH]
LastDay = Annotated[date, BeforeValidator(partial(_day_or_month, is_end=True)), _DAY_OR_MONTH]


class Range(StrictModel):
    """More than `above`, and no more than `up_to`."""

    above: Threshold | None = None
    up_to: Threshold | None = None

    @model_validator(mode="after")
    def _holds_something(self) -> Self:
        if self.above is None and self.up_to is None:
            raise ValueError("give above, up_to or both")
        # A term without a default stands for 0.
        if self.above and self.up_to and self.up_to <= self.above:
            raise ValueError("up_to must be more than above")
        return self


class Tier(Range):
    """The kWh between two thresholds, which are shared among the months as a yearly or monthly fee is."""

    above: Kwh | None = None
    up_to: Kwh | None = None
    per: Literal["month", "year"]


class Condition(StrictModel):
    """Everything that is stated must hold."""

    option: Identifier | None = Field(default=None, description="The contract lists this option.")
    payment: Literal["sdd", "other"] | None = None
    paperless: bool | None = None
    curve: bool | None = Field(default=None, description="The month is billed on a curve.")
    first_day: FirstDay | None = Field(default=None, alias="from", description="The first day, or month.")
    last_day: LastDay | None = Field(default=None, alias="to", description="The last day, or month.")
    months: ContractMonths | None = Field(default=None, description="Months of the contract: 3, 1-12, 13-.")
    calendar_months: CalendarMonths | None = Field(default=None, description="Months of the year, from 1 to 12.")
    uses: Annotated[list[Use], Field(min_length=1)] | None = None
    power_kw: Range | None = Field(default=None, description="The contract's power.")
    annual_kwh: Range | None = Field(default=None, description="The contract's declared yearly consumption.")

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.first_day and self.last_day and self.last_day < self.first_day:
            raise ValueError("`to` is before `from`")
        return self

    @property
    def is_always(self) -> bool:
        return all(value is None for value in vars(self).values())

    @property
    def month_edges(self) -> list[int]:
        """The months of the contract in which it starts and stops holding, in turn."""
        return [edge for first, last in self.months or () for edge in (first, last + 1)]
