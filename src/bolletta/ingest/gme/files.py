"""GME's daily XML, which is read with the other formats."""

from bolletta.ingest.formats.gme_daily_xml import read_xml

__all__ = ["read_xml"]
