"""The `[limits]` table: how large an input may be."""

from pydantic import Field, NonNegativeFloat, PositiveInt

from bolletta.settings.base import StrictModel


class Limits(StrictModel):
    file_mb: PositiveInt = Field(default=512, description="One file, zip or member of a zip.")
    unpacked_mb: PositiveInt = Field(default=8192, description="All that one zip unpacks to.")
    zip_depth: PositiveInt = Field(default=4, description="Zips inside zips.")
    zip_members: PositiveInt = Field(default=100_000, description="The members of one zip.")
    columns: PositiveInt = Field(default=1024, description="The columns of a table.")
    inbox_quiet_seconds: NonNegativeFloat = Field(
        default=5, description="How long a file must be unchanged to count as copied."
    )
