"""What a load replaces, in words."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, Literal

from bolletta.ingest.report import printable

Outcome = Literal["replaced", "cancelled", "outranked", "withdrawn"]

_NOUNS = {
    "curves": ("day of curves", "days of curves"),
    "registers": ("reading", "readings"),
    "consumptions": ("period's consumption", "periods' consumptions"),
    "prices": ("price", "prices"),
    "pra": ("hour of PRA", "hours of PRA"),
    "peak_hours": ("year of peak hours", "years of peak hours"),
    "rates": ("monthly rate", "monthly rates"),
    "parameters": ("parameter", "parameters"),
    "contracts": ("contract row", "contract rows"),
    "charges": ("charge", "charges"),
    "opening_balances": ("opening balance", "opening balances"),
    "past_months": ("past month", "past months"),
}
_VERBS = {"replaced": "replaces", "cancelled": "cancels", "outranked": "does not replace", "withdrawn": "does not use"}
_FIELDS_SHOWN, _LONGEST_VALUE = 4, 60


@dataclass(frozen=True)
class Replacement:
    """Rows of one dataset that differ from those loaded before."""

    dataset: str
    outcome: Outcome  # outranked: the new rows are stored, but a correction or a later flow still counts
    row_count: int
    point_count: int
    first_day: date | None
    last_day: date | None
    fields: dict[str, int]  # for contracts and the like, in how many rows each differs
    examples: list[str]

    def __str__(self) -> str:
        text = f"{_VERBS[self.outcome]} {self.row_count:,} {_NOUNS[self.dataset][self.row_count != 1]}"
        if self.point_count:
            text += f" of {self.point_count:,} point{'s' * (self.point_count != 1)}"
        if self.first_day:
            text += f", dated {self.first_day}" + f" to {self.last_day}" * (self.last_day != self.first_day)
        if self.outcome == "outranked":
            text += ": what was loaded before differs, and ranks higher"
            if self.dataset in ("curves", "registers"):
                text += ". To overrule it, load the new rows together with a cancelled row for that day"
        if self.outcome == "withdrawn":
            text += ": a cancellation is later than the time in the flow's name"
        if self.fields:
            text += ": " + ", ".join(f"{name} ({count:,})" for name, count in self.fields.items())
        return text


def example_text(example: dict[str, Any], names: dict[int, str]) -> str:
    """One row of `differences`, with the names of its two files."""
    what = " ".join(str(part) for part in (example["pod"], example["day"], example["subject"]) if part)
    fields = [
        f"{field['name'].removesuffix('_wh')} "
        f"{_shown(field['name'], field['was'])} -> {_shown(field['name'], field['now'])}"
        for field in example["fields"]
        if field["name"] != "is_withdrawn"
    ]
    if any(field["name"] == "is_withdrawn" and field["was"] == "true" for field in example["fields"]):
        fields.insert(0, "in place of a cancelled one")
    fields = [text for text in fields if text.startswith("cancelled ") and text.endswith("true")] or fields
    changes = ", ".join(fields[:_FIELDS_SHOWN] + ["..."] * (len(fields) > _FIELDS_SHOWN))
    files = names[example["new_source_id"]]
    if example["old_source_id"]:
        files += f", against {names[example['old_source_id']]}"
        changes = changes or "the same total, in other hours"
    return printable(f"{what}{': ' * bool(changes)}{changes} ({files})")


def _shown(name: str, value: str | None) -> str:
    if value is None:
        return "empty"
    if name.endswith("_wh"):  # stored in Wh, and given in kWh
        return f"{Decimal(value).scaleb(-3).normalize():f}"
    return f"{value[:2]}...{value[-4:]}" if name == "iban" else value[:_LONGEST_VALUE]
