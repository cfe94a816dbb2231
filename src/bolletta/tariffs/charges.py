"""The schema of what an offer bills beside energy: charges, discounts, items, the deposit and the instalment."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from bolletta.settings.base import StrictModel
from bolletta.tariffs.energy import Band
from bolletta.tariffs.fields import (
    ChargeUnit,
    Euros,
    Identifier,
    Month,
    Number,
    Percent,
    Section,
    Text,
    without_thousands_mark,
)
from bolletta.tariffs.limits import Condition, Tier
from bolletta.tariffs.terms import Negotiable, Term

_PLAIN_CONDITIONS = {"option", "payment", "paperless", "curve"}
_HIGHEST_PRICES = {"EUR/kWh": 1, "EUR/kWh_with_losses": 1, "percent": 100}


class Charge(StrictModel):
    """A fee or, with a negative price, a discount. Of those with one component, the last that holds is billed."""

    component: Identifier = Field(description="The id in exports.")
    description: Text = Field(description="The Italian text on the bill.")
    price: Annotated[Number, Negotiable(-100_000, 100_000)]
    unit: Literal[ChargeUnit, "EUR", "percent"]
    section: Section = "sales"
    when: Condition = Field(default_factory=Condition)
    band: Band | None = Field(default=None, description="Only the kWh, or the energy lines, of this band.")
    kwh: Tier | None = None
    of: Annotated[list[Identifier], Field(min_length=1)] = Field(
        default=["energy"], description="For a percentage: `energy`, sections of the bill, or components."
    )
    due: Literal["month_start", "exit"] = Field(
        default="month_start", description="For EUR: as each month of `when.months` starts, or on leaving."
    )
    after_vat: bool = Field(default=False, description="It comes off, or is added to, the total with VAT.")
    vat_rate: Percent | None = None
    vat_included: bool = False
    term_months: Annotated[int, Field(ge=1, le=120)] | None = None
    renews: bool = Field(default=True, description="Whether a new term follows one that has run out.")

    @property
    def billed_section(self) -> Section:
        return "other" if self.after_vat and "section" not in self.model_fields_set else self.section

    @property
    def is_plain(self) -> bool:
        """Whether it is one price on one measure, in every month alike."""
        return (
            self.unit not in ("EUR", "percent")
            and not isinstance(self.price, Term)
            and not (self.band or self.kwh or self.after_vat)
            and self.renews
            and self.when.model_fields_set <= _PLAIN_CONDITIONS
        )

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        if self.component in ("energy", "energy_losses"):
            raise ValueError(f"the component {self.component} is reserved for the lines of `energy`")
        if self.vat_rate and self.vat_rate < 1:
            raise ValueError(
                f"vat_rate is in percent: for {self.vat_rate:%}, write {(self.vat_rate * 100).normalize():f}"
            )
        if self.vat_included and self.vat_rate is None:
            raise ValueError("vat_included needs vat_rate")
        if self.after_vat and self.vat_rate is not None:
            raise ValueError("after_vat is outside VAT, so it takes no vat_rate")
        if self.term_months and not (self.when.option and self.unit in ("EUR/year", "EUR/month")):
            raise ValueError("term_months needs when.option and a price in EUR/year or EUR/month")
        if not (self.renews or self.term_months):
            raise ValueError("renews needs term_months")
        return self

    @model_validator(mode="after")
    def _fits_its_unit(self) -> Self:
        is_on_kwh = self.unit.startswith("EUR/kWh")
        for field, fits, units in (
            ("kwh", is_on_kwh, "EUR/kWh"),
            ("band", is_on_kwh or (self.unit == "percent" and self.of == ["energy"]), "EUR/kWh, or percent of energy"),
            ("of", self.unit == "percent", "percent"),
            ("due", self.unit == "EUR", "EUR"),
        ):
            if field in self.model_fields_set and getattr(self, field) is not None and not fits:
                raise ValueError(f"{field} needs a price in {units}")
        if self.unit == "percent" and (abs(self.price) > 100 or self.vat_included):
            raise ValueError("a percentage is from -100 to 100, and includes no VAT")
        if (highest := _HIGHEST_PRICES.get(self.unit)) and abs(self.price) > highest:
            raise ValueError(f"{self.price} is too large for {self.unit}; is it in cents, or in another unit?")
        if isinstance(self.price, Term):
            is_discount = self.price < 0 or (self.price == 0 and self.price.sign < 0)
            self.price.narrow(highest, is_discount=is_discount)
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


class Instalment(StrictModel):
    """The customer pays the same each month, and the difference from the real cost is settled later."""

    eur: Annotated[Euros, Field(gt=0), AfterValidator(without_thousands_mark), Negotiable("0.01", 1_000_000)] = Field(
        description="For a whole month."
    )
    vat_included: bool = True
    settled: Literal["yearly", "at_exit"] = "yearly"


class OwnRate(StrictModel):
    """The offer's own value of a regulated rate. In other months the regulated value applies."""

    first_month: Month = Field(alias="from")
    last_month: Month | None = Field(default=None, alias="to")
    value: Number
    unit: ChargeUnit | None = None

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.last_month and self.last_month < self.first_month:
            raise ValueError("`to` is before `from`")
        return self
