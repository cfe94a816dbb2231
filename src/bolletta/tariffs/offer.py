"""The schema of an offer file. docs/offers.md explains each field."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Literal, Self, get_args

from pydantic import BeforeValidator, Field, PositiveInt, model_validator

from bolletta.settings.base import StrictModel
from bolletta.tariffs.fields import ChargeUnit, Euros, Identifier, Number, PassThrough, Percent, Section, Text

Band = Literal["F0", "F1", "F2", "F3", "F23", "peak", "offpeak"]
Formulation = Literal["bands", "two_bands", "peak_offpeak", "mono"]
BANDS: dict[Formulation, tuple[Band, ...]] = {
    "bands": ("F1", "F2", "F3"),
    "two_bands": ("F1", "F23"),
    "peak_offpeak": ("peak", "offpeak"),
    "mono": ("F0",),
}


def _for_every_band(value: object) -> object:
    return value if isinstance(value, dict) else dict.fromkeys(get_args(Band), value)


# The bound catches a price typed in EUR/MWh.
BandPrices = Annotated[dict[Band, Annotated[Number, Field(gt=-5, lt=5)]], BeforeValidator(_for_every_band)]


def _zero_prices() -> dict[Band, Decimal]:
    return dict.fromkeys(get_args(Band), Decimal(0))


class Phase(StrictModel):
    """A metered kWh costs (index_factor × index + before_losses) × (1 + λ) + after_losses."""

    from_month: Annotated[int, Field(ge=1, le=1200)] = 1
    index: Literal["none", "monthly", "hourly", "quarter_hourly"]
    index_factor: Annotated[Decimal, Field(decimal_places=4, gt=0, le=10)] = Decimal(1)
    before_losses: BandPrices = Field(default_factory=_zero_prices)
    after_losses: BandPrices = Field(default_factory=_zero_prices)
    formulation: Formulation | None = None

    @model_validator(mode="after")
    def _has_a_price(self) -> Self:
        if self.index == "none" and not {"before_losses", "after_losses"} & self.model_fields_set:
            raise ValueError("a phase without an index needs before_losses or after_losses")
        return self


class Condition(StrictModel):
    option: Identifier | None = None
    payment: Literal["sdd", "other"] | None = None
    paperless: bool | None = None
    curve: bool | None = None


class Charge(StrictModel):
    component: Identifier
    description: Text
    price: Number
    unit: ChargeUnit
    section: Section = "sales"
    when: Condition = Field(default_factory=Condition)
    vat_rate: Percent | None = None
    vat_included: bool = False
    term_months: Annotated[int, Field(ge=1, le=120)] | None = None

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        if self.component in ("energy", "energy_losses"):
            raise ValueError(f"the component {self.component} is reserved for the lines of `energy`")
        if self.vat_included and self.vat_rate is None:
            raise ValueError("vat_included needs vat_rate")
        if self.term_months and not (self.when.option and self.unit in ("EUR/year", "EUR/month")):
            raise ValueError("term_months needs when.option and a price in EUR/year or EUR/month")
        return self


class Item(StrictModel):
    """A one-off item that the charges table may name."""

    description: Text
    amount_eur: Euros | None = None
    rate: str | None = None
    credit: bool = False
    vat_nature: Literal["N1", "N2.2", "N4"] | None = None
    adds: Identifier | None = None


class Deposit(StrictModel):
    eur: Annotated[Euros, Field(ge=0)] | None = None
    eur_per_kw: Annotated[Euros, Field(ge=0)] | None = None
    up_to_kw: Annotated[Number, Field(gt=0)] | None = None

    @model_validator(mode="after")
    def _has_one_amount(self) -> Self:
        if self.eur is not None and self.eur_per_kw is not None:
            raise ValueError("give eur or eur_per_kw, not both")
        return self


class SaleWindow(StrictModel):
    first_day: date | None = Field(default=None, alias="from")
    last_day: date | None = Field(default=None, alias="to")


class Eligibility(StrictModel):
    uses: list[Literal["resident", "non_resident", "business"]] = ["resident", "non_resident", "business"]  # noqa: RUF012
    voltages: list[Literal["BT", "MT"]] = ["BT", "MT"]  # noqa: RUF012
    max_annual_kwh: PositiveInt | None = None


class Renewal(StrictModel):
    after_months: Annotated[int, Field(ge=1, le=1200)]
    notice_months: Annotated[int, Field(ge=1, le=1200)]


class Offer(StrictModel):
    schema_version: Literal[1] = 1
    name: Text
    code: Annotated[str, Field(coerce_numbers_to_str=True)] | None = None
    source: Text
    sold: SaleWindow = Field(default_factory=SaleWindow)
    eligibility: Eligibility = Field(default_factory=Eligibility)
    formulations: Annotated[list[Formulation], Field(min_length=1)]
    losses: Literal["in_price", "in_quantity", "own_line"] = "in_price"
    whole_units: bool = False
    f23: Literal["weighted", "hours"] = "weighted"
    energy: Annotated[list[Phase], Field(min_length=1)]
    meter_change_cutoff_day: Annotated[int, Field(ge=1, le=31)] | None = None
    estimate_from: Literal["history", "declared"] = "history"
    billing_months: Literal[1, 2] = 1
    renewal: Renewal | None = None
    pass_through: list[PassThrough] = Field(default_factory=list)
    charges: list[Charge] = Field(default_factory=list)
    items: dict[Identifier, Item] = Field(default_factory=dict)
    deposit: Deposit | None = None

    def formulations_of(self, phase: Phase) -> list[Formulation]:
        """Mono is always among them, because a single-register meter falls back to it."""
        return [phase.formulation] if phase.formulation else list(dict.fromkeys([*self.formulations, "mono"]))

    @model_validator(mode="after")
    def _prices_every_band(self) -> Self:
        starts = [phase.from_month for phase in self.energy]
        if starts[0] != 1 or starts != sorted(set(starts)):
            raise ValueError("energy: from_month must start at 1 and grow from phase to phase")
        for number, phase in enumerate(self.energy, 1):
            bands = {band for formulation in self.formulations_of(phase) for band in BANDS[formulation]}
            for field in ("before_losses", "after_losses"):
                if missing := sorted(bands - getattr(phase, field).keys()):
                    raise ValueError(f"energy.{number}.{field}: no price for {', '.join(missing)}")
        return self

    @model_validator(mode="after")
    def _bills_nothing_twice(self) -> Self:
        passed = set(self.pass_through)
        if "cdispd" in passed and passed & {"dispatching", "capacity_hourly", "capacity_monthly"}:
            raise ValueError("pass_through: cdispd already contains dispatching and capacity")
        if {"capacity_hourly", "capacity_monthly"} <= passed:
            raise ValueError("pass_through: choose capacity_hourly or capacity_monthly")
        components = [charge.component for charge in self.charges]
        if repeated := sorted({name for name in components if components.count(name) > 1}):
            raise ValueError(f"charges: the component {repeated[0]} is given twice")
        for name, item in self.items.items():
            if item.adds and (item.adds not in self.items or self.items[item.adds].amount_eur is None):
                raise ValueError(f"items.{name}.adds: this offer has no item {item.adds} with an amount")
        return self
