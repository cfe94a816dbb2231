"""What a reader takes and gives."""

import re
from dataclasses import dataclass, field

import pyarrow as pa

from bolletta.errors import BollettaError
from bolletta.settings.limits import Limits


@dataclass(frozen=True)
class Document:
    """One file, or one member of a zip."""

    name: str  # as shown to the operator, with its folders and enclosing zips; never used as a path
    content: bytes
    pod: str | None = None  # from --pod, else from the name: for exports that name no point
    limits: Limits = field(default_factory=Limits)
    whole_name: str = ""  # the name from the root of the disk, where `name` is relative

    @property
    def names_outwards(self) -> list[str]:
        """Its own name, then that of each zip and folder around it."""
        return re.split(r"[/\\]", self.whole_name or self.name)[::-1]


@dataclass(frozen=True)
class Rejection:
    """A row left out of a file that loads otherwise."""

    place: str
    cause: str


@dataclass
class Parsed:
    kind: str  # a short label for the ledger, such as "SII PDO2G" or "contracts"
    tables: dict[str, pa.Table]  # by dataset name, shaped like `Dataset.content`
    used_pod: bool = False  # `Document.pod` named the point, so the same bytes may load for another
    rejections: list[Rejection] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


class Refused(BollettaError):
    """The whole document is refused."""

    def __init__(self, place: str, cause: str) -> None:
        super().__init__(place, cause)
        self.place = place
        self.cause = cause

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause


class SetAside(Refused):
    """A sound document of a kind that billing does not use."""
