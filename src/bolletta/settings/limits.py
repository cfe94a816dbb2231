"""The `[limits]` table: how large an input may be."""

from pydantic import NonNegativeFloat, PositiveInt

from bolletta.settings.base import StrictModel


class Limits(StrictModel):
    file_mb: PositiveInt = 512
    unpacked_mb: PositiveInt = 8192
    zip_depth: PositiveInt = 4
    zip_members: PositiveInt = 100_000
    columns: PositiveInt = 1024
    inbox_quiet_seconds: NonNegativeFloat = 5  # how long a file must be unchanged to count as copied
