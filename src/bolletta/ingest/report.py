"""What a load tells its caller."""

from dataclasses import dataclass, field
from typing import Literal

from bolletta.ledger.catalog import Part

Scope = Literal["file", "row", "set_aside"]
_LABELS = {"file": "refused", "row": "row refused", "set_aside": "set aside"}


def printable(text: str) -> str:
    """Names and values come from outside: keep control characters and undecodable bytes out of logs and the ledger."""
    if text.isprintable():
        return text
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


@dataclass(frozen=True)
class Refusal:
    file: str
    place: str
    cause: str
    scope: Scope = "file"
    sha256: str = ""  # empty when the file could not be read at all
    origin: str = ""  # the file on disk: the outermost zip, for a member

    def __str__(self) -> str:
        return ": ".join(filter(None, (_LABELS[self.scope], self.file, self.place, self.cause)))


@dataclass
class LoadReport:
    """Counts are of documents: each member of a zip is one."""

    loaded: int = 0
    skipped: int = 0  # their bytes were loaded before
    rows: dict[str, int] = field(default_factory=dict)  # by dataset
    refusals: list[Refusal] = field(default_factory=list)
    set_aside: list[Refusal] = field(default_factory=list)  # sound files that billing does not use
    warnings: list[str] = field(default_factory=list)
    source_ids: list[int] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)

    def add(self, other: "LoadReport") -> None:
        self.loaded += other.loaded
        self.skipped += other.skipped
        for dataset, count in other.rows.items():
            self.rows[dataset] = self.rows.get(dataset, 0) + count
        self.refusals += other.refusals
        self.set_aside += other.set_aside
        self.warnings += other.warnings
        self.source_ids += other.source_ids
        self.parts += other.parts

    def summary(self) -> str:
        scopes = [refusal.scope for refusal in self.refusals]
        counts = [f"files loaded: {self.loaded}", f"already loaded: {self.skipped}", f"refused: {scopes.count('file')}"]
        if self.set_aside:
            counts.append(f"set aside: {len(self.set_aside)}")
        if rows := len({(each.file, each.place) for each in self.refusals if each.scope == "row"}):
            counts.append(f"rows refused: {rows}")
        return ", ".join(counts)
