"""A load stores only the contract rows that change something. So a later file's row may rest on a withdrawn one."""

from collections.abc import Sequence

from sqlalchemy import select

from bolletta.ingest.archive import original_bytes
from bolletta.ingest.document import Document, Refused
from bolletta.ingest.recognition import read_document
from bolletta.lake.datasets import CONTRACTS
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.ledger import Ledger, schema
from bolletta.ledger.catalog import Part, Source
from bolletta.undo.sources import ListedSource


def find_heirs(
    session: Session, parts: Sequence[Part], targets: Sequence[ListedSource], counting: Sequence[ListedSource]
) -> list[str]:
    """Builds `withdrawn_contracts`, in which `heir_id` is the first later file that repeats the row. Returns notes."""
    session.bind(CONTRACTS, parts)
    session.build("upkeep/undo/withdrawn_contracts")
    notes, leaving = [], set(targets)
    # A column that the release of the day did not read is NULL in the stored row alone.
    alike = " and ".join(
        f'(stored."{name}" is null or stored."{name}" = later."{name}")' for name in CONTRACTS.content.names
    )
    for source in (each for each in counting if each.kind == CONTRACTS.name and each not in leaving):
        session.set(later_id=source.source_id)
        if not session.column(sql_text("upkeep/undo/rows_without_heir")):
            continue
        try:
            parsed = read_document(_original(session, source))
        except Refused as refusal:
            notes.append(f"{source.name} came later, and no longer reads ({refusal}): load its contracts again")
            continue
        session.load("later", parsed.tables[CONTRACTS.name])
        (count,) = session.column(
            "update withdrawn_contracts as stored set heir_id = getvariable('later_id') from later "
            "where stored.pod = later.pod and stored.start_date = later.start_date and stored.heir_id is null "
            f"and getvariable('later_id') between stored.source_id and stored.stood_until_id and {alike}"
        )
        if count:
            notes.append(f"{source.name} came later and repeats {count:,} of the contract rows, so those stay")
    return notes


def _original(session: Session, listed: ListedSource) -> Document:
    home, table = session.home, schema.sources
    with Ledger(home).read() as connection:
        path = connection.scalar(select(table.c.archive_path).where(table.c.source_id == listed.source_id))
    source = Source(listed.source_id, listed.sha256, "", listed.name, listed.kind, path, 0, listed.loaded_at)
    return Document(listed.name, original_bytes(home, source), limits=home.settings.limits)
