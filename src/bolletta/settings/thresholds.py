"""The `[checks]` table: when a data quality check complains."""

from pydantic import Field, NonNegativeInt

from bolletta.settings.base import StrictModel


class Thresholds(StrictModel):
    max_estimated_percent: float = Field(default=10, ge=0, le=100, description="Of the points priced for the month.")
    max_held_percent: float = Field(default=2, ge=0, le=100, description="Of the run's points.")
    meter_delay_days: NonNegativeInt = Field(
        default=2, description="How long after a day its meter data may arrive without being late."
    )
