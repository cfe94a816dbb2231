"""What a load changed, and the record of it that the data quality report shows."""

import uuid
from dataclasses import dataclass, field
from datetime import date, datetime
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from bolletta import civil_time
from bolletta.home import Home
from bolletta.ingest.changes.replacement import Replacement

_LOADS_KEPT = 1000


@dataclass(frozen=True)
class Recalculation:
    month: date
    point_count: int
    causes: list[str]

    def __str__(self) -> str:
        points = f"{self.point_count:,} point{'s' * (self.point_count != 1)}"
        causes = ", ".join(self.causes).replace("_", " ")
        return f"the issued month {self.month:%Y-%m} will be recalculated for {points} ({causes})"


@dataclass(frozen=True)
class Changes:
    replaced: list[Replacement] = field(default_factory=list)
    recalculated: list[Recalculation] = field(default_factory=list)
    loaded_at: datetime = field(default_factory=civil_time.now)

    def lines(self) -> list[str]:
        replaced = [line for each in self.replaced for line in (str(each), *(f"  {text}" for text in each.examples))]
        return [*replaced, *map(str, self.recalculated)]


def keep_changes(home: Home, changes: Changes) -> None:
    """A file for each load, since several may run at once."""
    path = _folder(home) / f"{changes.loaded_at:%Y%m%d%H%M%S%f}-{uuid.uuid4().hex[:8]}.json"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(TypeAdapter(Changes).dump_json(changes))
    for old in sorted(_folder(home).glob("*.json"))[:-_LOADS_KEPT]:
        old.unlink(missing_ok=True)


def latest_changes(home: Home, count: int) -> list[Changes]:
    """Of the last loads that changed anything, the latest first."""
    found, adapter = [], TypeAdapter(Changes)
    for path in sorted(_folder(home).glob("*.json"), reverse=True)[:count]:
        try:
            found.append(adapter.validate_json(path.read_bytes()))
        except (FileNotFoundError, ValidationError):  # dropped, or still being written, by another load
            continue
    return found


def _folder(home: Home) -> Path:
    return home.reports / "loads"
