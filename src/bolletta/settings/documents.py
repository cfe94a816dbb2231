"""The `[documents]` table: how a bill is put together, and its standing notes."""

from typing import Annotated, Literal

from pydantic import Field

from bolletta.settings.base import StrictModel
from bolletta.settings.seller import Text

DayOfMonth = Annotated[int, Field(ge=1, le=31)]


class Documents(StrictModel):
    details: Literal["included", "separate"] = "included"
    details_at: Text | None = None  # where a customer finds the separate details
    conciliation: Text | None = None  # in place of the default note
    self_reading: Text | None = None  # how to send one, in place of the default words
    # A day that a month lacks stands for its last. A window that ends on an earlier day ends in the next month.
    self_reading_from_day: DayOfMonth = 25
    self_reading_to_day: DayOfMonth = 31
