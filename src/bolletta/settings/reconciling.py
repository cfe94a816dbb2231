"""The `[reconcile]` table: how to read another system's e-invoices."""

import re
from typing import Literal

from pydantic import Field, field_validator

from bolletta.settings.base import StrictModel

Section = Literal["sales", "network", "system", "network_and_system", "excise", "other"]


class Reconciling(StrictModel):
    sections: dict[Section, list[str]] = Field(
        default_factory=dict,
        description="Regular expressions that put an e-invoice's line in a section, by its description.",
        examples=[{"sales": ["materia energia", "^PCV"], "excise": ["imposte"]}],
    )
    kwh_lines: list[str] = Field(
        default_factory=list,
        description="Regular expressions for the lines whose quantities add up to the kWh billed.",
        examples=[["^energia attiva"]],
    )

    @field_validator("sections", "kwh_lines")
    @classmethod
    def _patterns_compile(cls, given: dict[Section, list[str]] | list[str]) -> dict[Section, list[str]] | list[str]:
        for patterns in given.values() if isinstance(given, dict) else [given]:
            for pattern in patterns:
                try:
                    re.compile(pattern)
                except re.error as error:
                    raise ValueError(f"{pattern!r} is not a regular expression: {error}") from None
        return given
