"""The `[documents]` table: how a bill is put together, and its standing notes."""

from typing import Annotated, Literal

from pydantic import Field

from bolletta.settings.base import StrictModel
from bolletta.settings.seller import Text

DayOfMonth = Annotated[int, Field(ge=1, le=31)]


class Documents(StrictModel):
    """How a bill is put together, and its standing notes."""

    details: Literal["included", "separate"] = Field(
        default="included", description="With separate, the elementi di dettaglio are rendered only on request."
    )
    details_at: Text | None = Field(
        default=None, description="Where a customer finds the separate details.", examples=["www.energia.example/area"]
    )
    conciliation: Text | None = Field(
        default=None, description="Replaces the note on conciliation.", examples=["Aderiamo alla conciliazione ARERA."]
    )
    self_reading: Text | None = Field(
        default=None, description="How to send a self-reading.", examples=["Inviala dall'area clienti."]
    )
    self_reading_from_day: DayOfMonth = Field(default=25, description="The first day of the self-reading window.")
    self_reading_to_day: DayOfMonth = Field(
        default=31, description="Its last day; an earlier one is in the next month."
    )
