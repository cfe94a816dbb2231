"""The schema of an offer's price for energy: its bands, its phases and their parts."""

from decimal import Decimal
from typing import Annotated, Literal, Self, get_args

from pydantic import BeforeValidator, Field, model_validator

from bolletta.settings.base import StrictModel
from bolletta.tariffs.fields import Identifier, Number, Text
from bolletta.tariffs.limits import LAST_MONTH, Condition, Kwh, Tier
from bolletta.tariffs.terms import Negotiable

Band = Literal["F0", "F1", "F2", "F3", "F23", "F13", "F12", "peak", "offpeak"]
Formulation = Literal["bands", "two_bands", "f2_f13", "f3_f12", "peak_offpeak", "mono", "own"]
BANDS: dict[Formulation, tuple[Band, ...]] = {
    "bands": ("F1", "F2", "F3"),
    "two_bands": ("F1", "F23"),
    "f2_f13": ("F2", "F13"),
    "f3_f12": ("F3", "F12"),
    "peak_offpeak": ("peak", "offpeak"),
    "mono": ("F0",),
}
EVERY_BAND = "all"
MONTHS_OF_INDEX = {"monthly": 1, "two_monthly": 2, "quarterly": 3}

Day = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun", "holiday"]
WEEKDAYS: tuple[Day, ...] = get_args(Day)[:7]


def _for_every_band(value: object) -> object:
    return value if isinstance(value, dict) else {EVERY_BAND: value}


# The bounds catch a price typed in EUR/MWh.
Price = Annotated[Number, Field(gt=-5, lt=5), Negotiable(-1, 1)]
Factor = Annotated[Decimal, Field(decimal_places=4, gt=0, le=10), Negotiable("0.0001", 10)]
Share = Annotated[Decimal, Field(decimal_places=6, ge=0, le=1), Negotiable(0, 1)]
BandPrices = Annotated[
    dict[str, Price], BeforeValidator(_for_every_band, json_schema_input_type=Price | dict[str, Price])
]
BandFactors = Annotated[
    dict[str, Factor], BeforeValidator(_for_every_band, json_schema_input_type=Factor | dict[str, Factor])
]


def for_band(values: dict[str, Decimal] | None, band: str) -> Decimal | None:
    return None if values is None else values.get(band, values.get(EVERY_BAND))


class Hours(StrictModel):
    """Some hours of the week, by the clock. A holiday counts as its weekday unless the offer names `holiday`."""

    days: Annotated[list[Day], Field(min_length=1)] = list(get_args(Day))  # noqa: RUF012
    first_hour: Annotated[int, Field(ge=0, le=23)] = Field(default=0, alias="from")
    end_hour: Annotated[int, Field(ge=1, le=24)] = Field(default=24, alias="to")

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.end_hour <= self.first_hour:
            raise ValueError("`to` must be after `from`: write hours across midnight as two entries")
        return self


def week_of(own_bands: dict[str, list[Hours]]) -> list[str | None]:
    """The band of each hour of seven plain days, then of seven holidays. The first band that has an hour takes it."""
    entries = [(band, hours) for band, listed in own_bands.items() for hours in listed]
    names_holidays = any("days" in hours.model_fields_set and "holiday" in hours.days for _, hours in entries)
    holidays = ("holiday",) * len(WEEKDAYS) if names_holidays else WEEKDAYS
    return [
        next((band for band, hours in entries if day in hours.days and hours.first_hour <= hour < hours.end_hour), None)
        for day in (*WEEKDAYS, *holidays)
        for hour in range(24)
    ]


class Priced(StrictModel):
    before_losses: BandPrices = Field(
        default={EVERY_BAND: Decimal(0)}, description="EUR/kWh, on which losses are due: one number, or one a band."
    )
    after_losses: BandPrices = Field(
        default={EVERY_BAND: Decimal(0)}, description="EUR/kWh, losses included: one number, or one a band."
    )

    @property
    def states_a_price(self) -> bool:
        return bool({"before_losses", "after_losses"} & self.model_fields_set)


class Part(Priced):
    """Some of the kWh, at a price of their own. What no part takes is at the phase's price."""

    name: Identifier = Field(description="Its lines have the component energy_NAME.")
    description: Text = Field(description="The Italian text on the bill.")
    indexed: bool = Field(default=False, description="The phase's index is added to this price too.")
    band: str | None = Field(default=None, description="Only the kWh of this band.")
    share: Share | None = Field(default=None, description="This share of the kWh, such as 0.5.")
    kwh: Tier | None = None
    allowance_kwh: Kwh | None = Field(default=None, description="The first so many kWh of each year of the contract.")

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        if self.name.endswith("losses"):
            raise ValueError("a name that ends in losses is reserved")
        if not (self.indexed or self.states_a_price):
            raise ValueError("a part that is not indexed needs before_losses or after_losses")
        measures = sum(limit is not None for limit in (self.share, self.kwh, self.allowance_kwh))
        if measures > 1 or not (measures or self.band):
            raise ValueError("give a band, or one of share, kwh and allowance_kwh, or a band and one of those")
        return self


class Phase(Priced):
    """A metered kWh costs (index_factor × index + before_losses) × (1 + λ) + after_losses.

    Of the phases that hold on a day, the last one listed prices it.
    """

    from_month: Annotated[int, Field(ge=1, le=LAST_MONTH)] = 1
    when: Condition = Field(default_factory=Condition)
    index: Literal["none", "monthly", "two_monthly", "quarterly", "hourly", "quarter_hourly"]
    lag_months: Annotated[int, Field(ge=0, le=24)] = Field(default=0, description="How far back the index is taken.")
    index_factor: BandFactors = {EVERY_BAND: Decimal(1)}  # noqa: RUF012
    factor_without_curve: BandFactors | None = Field(
        default=None, description="Under an hourly index, a month without a curve pays the monthly mean times this."
    )
    cap: Price | None = Field(default=None, description="The most that the index counts for, in EUR/kWh.")
    floor: Price | None = Field(default=None, description="The least that the index counts for, in EUR/kWh.")
    formulation: Formulation | None = None
    parts: list[Part] = Field(default_factory=list)

    @property
    def index_kind(self) -> str:
        return "monthly" if self.index in MONTHS_OF_INDEX else self.index

    @property
    def months_looked_at(self) -> range:
        """The months whose prices the index may take, counted from the month of supply."""
        spread = MONTHS_OF_INDEX.get(self.index, 1) - 1
        return range(-self.lag_months - spread, spread - self.lag_months + 1)

    def by_band(self) -> dict[str, dict[str, Decimal]]:
        """Each field that may differ by band, by its place in the file."""
        fields = {"before_losses": self.before_losses, "after_losses": self.after_losses}
        fields |= {"index_factor": self.index_factor}
        return fields | ({"factor_without_curve": self.factor_without_curve} if self.factor_without_curve else {})

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        if self.index == "none" and not self.states_a_price:
            raise ValueError("a phase without an index needs before_losses or after_losses")
        needs_index = self.cap is not None or self.floor is not None or any(part.indexed for part in self.parts)
        if self.index == "none" and needs_index:
            raise ValueError("cap, floor and an indexed part need an index")
        if self.lag_months and self.index not in MONTHS_OF_INDEX:
            raise ValueError("lag_months needs a monthly, two_monthly or quarterly index")
        if self.factor_without_curve and self.index not in ("hourly", "quarter_hourly"):
            raise ValueError("factor_without_curve needs an hourly or quarter_hourly index")
        if self.cap and self.floor and self.cap < self.floor:
            raise ValueError("the cap is below the floor")
        if self.when.curve is not None:
            raise ValueError("when.curve is for charges; for energy, see factor_without_curve")
        if len({part.name for part in self.parts}) < len(self.parts):
            raise ValueError("two parts have one name")
        if sum(part.share or 0 for part in self.parts if part.band is None) > 1:
            raise ValueError("the parts' shares add up to more than 1")
        return self
