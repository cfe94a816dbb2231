"""The `[holds]` table: beyond which figures a point is held for a person to look at."""

from decimal import Decimal

from pydantic import Field, PositiveInt

from bolletta.settings.base import StrictModel


class Plausibility(StrictModel):
    min_metered_kw: Decimal = Field(
        default=Decimal("0.5"), ge=0, description="The least power of a household, or in medium voltage."
    )
    max_household_kw: PositiveInt = Field(default=100, description="The highest power of a household.")
    max_low_voltage_kw: PositiveInt = Field(default=400, description="The highest power in low voltage.")
    max_medium_voltage_kw: PositiveInt = Field(default=20_000, description="The highest power in medium voltage.")
    max_household_item_eur: PositiveInt = Field(
        default=5_000, description="A household's largest deposit or one-off item, charged or credited."
    )
    max_business_item_eur: PositiveInt = Field(default=100_000, description="The same for a business.")
    max_times_usual: PositiveInt = Field(
        default=10, description="A month is held if it is this many times the point's usual one,"
    )
    max_above_usual_kwh: PositiveInt = Field(default=1500, description="and this much above it.")
    max_curve_gap_percent: PositiveInt = Field(
        default=20, description="A curve is held if it differs from its registers by this share,"
    )
    max_curve_gap_kwh: PositiveInt = Field(default=50, description="and by this much.")
    peak_billing_above_kw: PositiveInt = Field(
        default=30, description="Above it, billing contract power though a peak is known gets a warning."
    )
