"""A document on its way through the steps of a load."""

from dataclasses import dataclass, field
from datetime import datetime

from bolletta import civil_time
from bolletta.ingest.document import Parsed, Refused
from bolletta.ingest.formats.parameters import date_in_name
from bolletta.ingest.formats.sii.names import Stamp, stamp_in_name
from bolletta.lake.datasets import PARAMETERS
from bolletta.ledger.catalog import SOURCES_PER_ARRIVAL


@dataclass
class Arrival:
    """A document on its way in. Once read it is parsed, refused, or neither: loaded before."""

    names: tuple[str, ...]  # the file, then each member of a zip down to the document
    source_id: int
    origin: str = ""  # the name of the file on disk, exactly as the caller gave it
    pod: str | None = None
    arrived_at: datetime = field(default_factory=civil_time.now)
    whole_name: str = ""
    sha256: str = ""
    archive_path: str | None = None
    parsed: Parsed | None = None
    refused: Refused | None = None

    @property
    def name(self) -> str:
        return "/".join(self.names)

    @property
    def file_number(self) -> int:
        return self.source_id // SOURCES_PER_ARRIVAL

    @property
    def date_in_name(self) -> str:
        return str(date_in_name(self.name) or "")

    @property
    def identity(self) -> tuple[str, str]:
        """What may be loaded only once: the bytes, with whatever the reader had to take from the name."""
        if self.parsed and PARAMETERS.name in self.parsed.tables:
            return self.sha256, self.date_in_name
        return self.sha256, (self.pod or "") if self.parsed and self.parsed.used_pod else ""

    @property
    def stamp(self) -> Stamp:
        """From the member's name, else from a zip around it, else the time of the load."""
        return next(filter(None, map(stamp_in_name, reversed(self.names))), Stamp(self.arrived_at))

    def refuse(self, refusal: Refused) -> None:
        # A fresh exception, since a raised one keeps the reader's frames and the document alive.
        self.parsed, self.refused = None, type(refusal)(refusal.place, refusal.cause)
