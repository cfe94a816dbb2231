"""Tables in CSV, Excel or JSON, recognised by their columns."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from bolletta.ingest.document import Document, Parsed


def read_table(document: "Document") -> "Parsed":
    """Read any table that bolletta knows, or raise `Refused`."""
    # Imported late, so that `pods` alone stays light.
    from bolletta.ingest.tables.recognise import read

    return read(document)
