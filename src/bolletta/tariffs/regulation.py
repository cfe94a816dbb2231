"""The schema of the files of regulated values: rates, rules, holidays and common items."""

from datetime import date, timedelta
from typing import Annotated, Literal, Self

from dateutil.easter import easter
from pydantic import BeforeValidator, Field, PositiveInt, field_validator, model_validator

from bolletta.civil_time import FIRST_YEAR, LAST_YEAR
from bolletta.settings.base import StrictModel
from bolletta.tariffs.fields import Classes, Euros, Identifier, Month, Number, PassThrough, Section, Text, Unit
from bolletta.tariffs.offer import Item


class CatalogueEntry(StrictModel):
    """What a rate is and who owes it; include/tariffs/catalogue.yaml explains the fields."""

    description: Text
    unit: Unit
    classes: Classes
    section: Section | None = None
    measure: str | None = None
    pass_through: list[PassThrough] = Field(default_factory=list)
    last_resort: Literal["protected", "gradual", "safeguard"] | None = None
    people: tuple[int, int] | None = None
    credit: bool = False
    optional: bool = False
    monthly: bool = False
    yearly: bool = False
    seasonal: bool = False
    rare: bool = False
    at_most: Number | None = None
    stands_for: list[str] = Field(default_factory=list)
    first_month: Month | None = Field(default=None, alias="from")
    last_month: Month | None = Field(default=None, alias="to")


class Catalogue(StrictModel):
    catalogue: dict[str, CatalogueEntry]


class RateValue(StrictModel):
    classes: Classes
    first_month: Month = Field(alias="from")
    last_month: Month = Field(alias="to")
    value: Number
    unit: Unit | None = None
    source: Text
    derived: Text | None = None
    second_hand: bool = False

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.last_month < self.first_month:
            raise ValueError("`to` is before `from`")
        return self


def _unless_blank(written: object) -> object:
    return None if isinstance(written, dict) and written.get("value", "") is None else written


class SourceDate(StrictModel):
    """The parameter file that the shipped values of a quarter were read from, or checked against."""

    first_month: Month = Field(alias="from")
    last_month: Month = Field(alias="to")
    published_on: date


class RuleValue(StrictModel):
    first_month: Month = Field(alias="from")
    value: Annotated[Number, Field(ge=0)]
    source: Text


class Compensation(StrictModel):
    source: Text
    periodic: dict[PositiveInt, Euros]
    closing: dict[PositiveInt, Euros]


class Holiday(StrictModel):
    day: str
    from_year: Annotated[int, Field(ge=FIRST_YEAR)]
    to_year: Annotated[int, Field(le=LAST_YEAR)] = LAST_YEAR
    source: Text

    @field_validator("day")
    @classmethod
    def _is_a_day_of_every_year(cls, day: str) -> str:
        if day != "easter_monday":
            try:
                date.fromisoformat(f"2001-{day}")
            except ValueError:
                raise ValueError("write MM-DD or easter_monday") from None
        return day

    def dates(self) -> list[date]:
        years = range(self.from_year, self.to_year + 1)
        if self.day == "easter_monday":
            return [easter(year) + timedelta(days=1) for year in years]
        return [date.fromisoformat(f"{year}-{self.day}") for year in years]


class Regulation(StrictModel):
    # An entry of a template whose value is still blank is None.
    rates: dict[str, list[Annotated[RateValue | None, BeforeValidator(_unless_blank)]]] = Field(default_factory=dict)
    source_dates: list[SourceDate] = Field(default_factory=list)
    rules: dict[str, list[RuleValue]] = Field(default_factory=dict)
    compensation: Compensation | None = None
    holidays: list[Holiday] = Field(default_factory=list)
    items: dict[Identifier, Item] = Field(default_factory=dict)
