"""The ledger's record of where issued runs' documents have been written."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from sqlalchemy import Connection, func, insert, select

from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.ledger import schema
from bolletta.ledger.connection import Ledger
from bolletta.ledger.runs import Run, get_run
from bolletta.ledger.schema import renderings

SET_ASIDE_SUFFIX = ".unissued"  # of a document whose run was taken back


@dataclass(frozen=True)
class Rendering:
    format: str
    folder: Path | None  # None where a version that kept no such record may have written them


def note_rendering(home: Home, runs: Sequence[Run], format: str, folder: Path) -> None:
    """Call it before the first file is written, so that `unissue` knows of every document that may exist."""
    folder = folder.resolve()
    stored = str(folder.relative_to(home.root) if folder.is_relative_to(home.root) else folder)
    with Ledger(home).write() as connection:
        for run in (run for run in runs if run.numbers):
            if get_run(connection, run.run_id).status != "issued":
                raise BollettaError(f"the run {run.run_id} has just been taken back")
            row = {"run_id": run.run_id, "format": format, "folder": stored.encode(errors="replace").decode()}
            if not connection.execute(select(renderings).filter_by(**row)).first():
                connection.execute(insert(renderings).values(row))


def billed_under_format_1(connection: Connection, source_ids: Collection[int]) -> set[int]:
    """Those of the sources that a run issued under format 1 saw. The migration gave such runs an empty folder."""
    runs, sources = schema.runs, schema.sources
    last_seen = select(func.max(runs.c.watermark)).select_from(runs.join(renderings)).where(renderings.c.folder == "")
    query = select(sources.c.source_id).where(
        sources.c.source_id.in_(source_ids), sources.c.commit_seq <= last_seen.scalar_subquery()
    )
    return set(connection.execute(query).scalars())


def renderings_of(home: Home, connection: Connection, run_id: str) -> list[Rendering]:
    query = select(renderings).where(renderings.c.run_id == run_id).order_by(*renderings.primary_key)
    return [Rendering(row.format, home.root / row.folder if row.folder else None) for row in connection.execute(query)]
