"""The schema of an offer file. docs/offers.md explains each field."""

from datetime import date
from itertools import pairwise
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import Field, ModelWrapValidatorHandler, PositiveInt, model_validator

from bolletta.settings.base import StrictModel
from bolletta.tariffs.charges import Charge, Deposit, Instalment, Item, OwnRate
from bolletta.tariffs.energy import BANDS, EVERY_BAND, Band, Formulation, Hours, Phase, for_band, week_of
from bolletta.tariffs.fields import DispatchingPart, Identifier, Number, PassThrough, Section, Text
from bolletta.tariffs.limits import Use
from bolletta.tariffs.terms import TermName, defaults_of, terms_in

__all__ = ["Item", "Offer"]

_DISPATCHING = ("cdispd", "pd", "dispatching", "dispatching_parts")
_CAPACITY = ("cdispd", "pd", "capacity_hourly", "capacity_monthly", "capacity_protected")
INCLUDED = Charge(
    component="included",
    description="Oneri di rete e di sistema compresi nel prezzo",
    price=-100,
    unit="percent",
    of=["network", "system"],
)


class SaleWindow(StrictModel):
    first_day: date | None = Field(default=None, alias="from")
    last_day: date | None = Field(default=None, alias="to")


class Eligibility(StrictModel):
    uses: list[Use] = ["resident", "non_resident", "business"]  # noqa: RUF012
    voltages: list[Literal["BT", "MT"]] = ["BT", "MT"]  # noqa: RUF012
    max_annual_kwh: PositiveInt | None = None
    min_annual_kwh: PositiveInt | None = None
    min_kw: Annotated[Number, Field(gt=0)] | None = None
    max_kw: Annotated[Number, Field(gt=0)] | None = None


class Renewal(StrictModel):
    after_months: Annotated[int, Field(ge=1, le=1200)]
    notice_months: Annotated[int, Field(ge=1, le=1200)]


class Offer(StrictModel):
    """An electricity offer, as bolletta bills it."""

    schema_version: Literal[1] = 1
    name: Text = Field(description="As printed on the bill.")
    code: Annotated[str, Field(coerce_numbers_to_str=True)] | None = None
    source: Text = Field(description="Where the terms come from.")
    sold: SaleWindow = Field(default_factory=SaleWindow)
    eligibility: Eligibility = Field(default_factory=Eligibility)
    terms: dict[TermName, Number | None] = Field(
        default_factory=dict, description="The default of each number written as term_NAME. A contract may set its own."
    )
    formulations: Annotated[list[Formulation], Field(min_length=1)] = Field(description="The first is the default.")
    own_bands: dict[Identifier, Annotated[list[Hours], Field(min_length=1)]] = Field(default_factory=dict)
    losses: Literal["in_price", "in_quantity", "own_line"] = "in_price"
    whole_units: bool = Field(default=False, description="Round losses and reactive energy to whole units.")
    whole_kwh: bool = Field(default=False, description="Bill each band's energy in whole kWh.")
    index_decimals: Annotated[int, Field(ge=3, le=10)] = Field(default=5, description="Of a mean index, in EUR/kWh.")
    excise_thresholds: Literal["monthly", "by_days"] = "monthly"
    f23: Literal["weighted", "hours"] = "weighted"
    energy: Annotated[list[Phase], Field(min_length=1)]
    meter_change_cutoff_day: Annotated[int, Field(ge=1, le=31)] | None = None
    estimate_from: Literal["history", "declared"] = "history"
    billing_months: Literal[1, 2] = 1
    renewal: Renewal | None = None
    pass_through: list[PassThrough] = Field(default_factory=list)
    rates: dict[str, list[OwnRate]] = Field(default_factory=dict)
    all_inclusive: bool = Field(default=False, description="The prices include the network and system charges.")
    charges: list[Charge] = Field(default_factory=list)
    instalment: Instalment | None = None
    items: dict[Identifier, Item] = Field(default_factory=dict)
    deposit: Deposit | None = None

    @property
    def billed_charges(self) -> list[Charge]:
        return [*self.charges, INCLUDED] if self.all_inclusive else self.charges

    def bands_of(self, formulation: Formulation) -> tuple[str, ...]:
        return tuple(self.own_bands) if formulation == "own" else BANDS[formulation]

    def formulations_of(self, phase: Phase) -> list[Formulation]:
        """Mono is among them if it has a price, because a single-register meter falls back to it."""
        if phase.formulation:
            return [phase.formulation]
        has_mono = not self._lacking_prices(phase, {"F0"})
        return list(dict.fromkeys([*self.formulations, "mono"])) if has_mono else self.formulations

    def _lacking_prices(self, phase: Phase, bands: set[str]) -> list[str]:
        fields = [(name, values, bands) for name, values in phase.by_band().items()]
        for number, part in enumerate(phase.parts, 1):
            is_across = part.band is None or (part.band in self.own_bands and part.band not in bands)
            needed = bands if is_across else bands & {part.band}
            fields += [(f"parts.{number}.before_losses", part.before_losses, needed)]
            fields += [(f"parts.{number}.after_losses", part.after_losses, needed)]
        return [
            f"{name}: no price for {', '.join(missing)}"
            for name, values, needed in fields
            if (missing := sorted(band for band in needed if for_band(values, band) is None))
        ]

    @model_validator(mode="wrap")
    @classmethod
    def _with_its_terms(cls, content: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        with defaults_of(content.get("terms") if isinstance(content, dict) else None):
            offer = validate(content)
        if offer.terms and (unused := offer.terms.keys() - {term.name for term in terms_in(offer)}):
            raise ValueError(f"terms.{min(unused)}: nothing is written as term_{min(unused)}")
        return offer

    @model_validator(mode="after")
    def _prices_every_band(self) -> Self:
        starts = [phase.from_month for phase in self.energy if phase.when.is_always]
        if self.energy[0].from_month != 1 or starts != sorted(set(starts)):
            raise ValueError(
                "energy: from_month must start at 1 and grow from phase to phase, but for those with `when`"
            )
        known = {EVERY_BAND, *get_args(Band), *self.own_bands}
        for number, phase in enumerate(self.energy, 1):
            if number > 1 and phase.from_month == 1 and phase.when.is_always:
                raise ValueError(f"energy.{number}: it always holds, so it hides the phases before it: put it first")
            by_band = [*phase.by_band().values(), *(part.before_losses | part.after_losses for part in phase.parts)]
            if unknown := {band for values in by_band for band in values} - known:
                raise ValueError(f"energy.{number}: no band is called {min(unknown)}")
            for formulation in self.formulations_of(phase):
                if lacking := self._lacking_prices(phase, set(self.bands_of(formulation))):
                    raise ValueError(f"energy.{number}.{lacking[0]}")
            billed = {band for formulation in self.formulations_of(phase) for band in self.bands_of(formulation)}
            if strays := {part.band for part in phase.parts if part.band} - billed - self.own_bands.keys():
                raise ValueError(f"energy.{number}.parts: {min(strays)} is not a band of this offer")
        return self

    @model_validator(mode="after")
    def _has_its_own_bands(self) -> Self:
        if reserved := self.own_bands.keys() & {EVERY_BAND, *get_args(Band)}:
            raise ValueError(f"own_bands: the name {min(reserved)} is reserved")
        if self.own_bands and any(phase.index == "quarter_hourly" for phase in self.energy):
            raise ValueError("own_bands go by the hour, so they cannot take a quarter_hourly index")
        has_formulation = "own" in (*self.formulations, *(phase.formulation for phase in self.energy))
        week = week_of(self.own_bands) if self.own_bands or has_formulation else []
        if hidden := self.own_bands.keys() - set(week):
            raise ValueError(f"own_bands.{min(hidden)}: the bands before it take all its hours")
        if has_formulation and None in week:
            raise ValueError("own_bands: the formulation `own` needs a band for every hour; end with one that is [{}]")
        return self

    @model_validator(mode="after")
    def _bills_nothing_twice(self) -> Self:
        passed = set(self.pass_through)
        if "cdispd" in passed and passed & {"dispatching", "capacity_hourly", "capacity_monthly"}:
            raise ValueError("pass_through: cdispd already contains dispatching and capacity")
        for kind in (_CAPACITY, *((*_DISPATCHING, part) for part in get_args(DispatchingPart))):
            if len(chosen := [name for name in kind if name in passed]) > 1:
                raise ValueError(f"pass_through: choose {' or '.join(chosen)}")
        seen = set()
        for charge in self.billed_charges:
            if charge.component in seen and charge.when.is_always:
                raise ValueError(f"charges: the component {charge.component} is given twice: give the later a `when`")
            seen.add(charge.component)
        if taken := seen & {f"energy_{part.name}" for phase in self.energy for part in phase.parts}:
            raise ValueError(f"charges: the component {min(taken)} is that of a part of `energy`")
        for name, values in self.rates.items():
            for earlier, later in pairwise(sorted(values, key=lambda value: value.first_month)):
                if earlier.last_month is None or earlier.last_month >= later.first_month:
                    raise ValueError(f"rates.{name}: two values hold in {later.first_month:%Y-%m}")
        return self

    @model_validator(mode="after")
    def _names_what_it_has(self) -> Self:
        for name, item in self.items.items():
            if item.adds and (item.adds not in self.items or self.items[item.adds].amount_eur is None):
                raise ValueError(f"items.{name}.adds: this offer has no item {item.adds} with an amount")
        bases = {
            "energy",
            *get_args(Section),
            *(charge.component for charge in self.charges if charge.unit != "percent"),
        }
        for number, charge in enumerate(self.charges, 1):
            if unknown := set(charge.of) - bases:
                raise ValueError(f"charges.{number}.of: {min(unknown)} is not energy, a section or another charge")
        return self
