"""The `[holds]` table: beyond which figures a point is held for a person to look at."""

from decimal import Decimal

from pydantic import Field, PositiveInt

from bolletta.settings.base import StrictModel


class Plausibility(StrictModel):
    min_metered_kw: Decimal = Field(default=Decimal("0.5"), ge=0)  # for households and medium voltage
    max_household_kw: PositiveInt = 100
    max_low_voltage_kw: PositiveInt = 400
    max_medium_voltage_kw: PositiveInt = 20_000
    max_household_item_eur: PositiveInt = 5_000  # a deposit or a one-off item, charged or credited
    max_business_item_eur: PositiveInt = 100_000
    max_times_usual: PositiveInt = 10  # a month is held if it is this many times the point's usual one,
    max_above_usual_kwh: PositiveInt = 1500  # and this much above it
    max_curve_gap_percent: PositiveInt = 20  # a curve is held if it differs from its registers by this share,
    max_curve_gap_kwh: PositiveInt = 50  # and by this much
    peak_billing_above_kw: PositiveInt = 30  # above it, billing contract power though a peak is known gets a warning
