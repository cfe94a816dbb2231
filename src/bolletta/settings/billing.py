"""The settings that bear on amounts or holds. A run records them, and a change makes a draft stale."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import BaseModel, Field, field_validator

from bolletta.settings.base import StrictModel
from bolletta.settings.plausibility import Plausibility


class BillingSettings(StrictModel):
    flat_profile_from: date = Field(
        default=date(2027, 1, 1), description="The first day that is profiled flat instead of by the PRA."
    )
    deposit_with_direct_debit: bool = Field(
        default=False, description="A contract's own deposit_eur is due even if it pays by direct debit."
    )
    deposit_interest_percent: dict[date, Annotated[Decimal, Field(ge=0, le=20, decimal_places=4)]] = Field(
        default_factory=dict,
        description="The yearly legal interest on a returned deposit, by the day from which each rate runs.",
        examples=[{"2025-01-01": 2.0}],
    )
    credits: Literal["refund", "carry"] = Field(default="refund", description="What becomes of a bill below zero.")
    provisional_rates_months: int = Field(
        default=0, ge=0, le=24, description="For how many months a missing rate takes its last known value."
    )
    holds: Plausibility = Field(default_factory=Plausibility)

    @field_validator("flat_profile_from")
    @classmethod
    def _first_of_a_month(cls, day: date) -> date:
        if day.day != 1:
            raise ValueError("must be the first day of a month")
        return day

    def for_billing(self) -> "BillingSettings":
        return BillingSettings(**{name: getattr(self, name) for name in BillingSettings.model_fields})

    def variables(self) -> dict[str, object]:
        """What the SQL reads with `getvariable`: each key by its name, and a table's keys by theirs."""
        values: dict[str, object] = {}
        for name, value in self.for_billing():
            values |= dict(value) if isinstance(value, BaseModel) else {name: value}
        return values
