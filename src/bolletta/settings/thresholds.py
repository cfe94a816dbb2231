"""The `[checks]` table: when a data quality check complains."""

from bolletta.settings.base import StrictModel


class Thresholds(StrictModel):
    pass
