"""The ledger's list of what the lake holds."""

from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass, fields
from datetime import date, datetime

from sqlalchemy import Connection, func, insert, or_, select, update

from bolletta.civil_time import now
from bolletta.ledger import schema
from bolletta.ledger.connection import Ledger

# A source id is its file's arrival number times this, plus its position inside the file (a zip).
SOURCES_PER_ARRIVAL = 1_000_000


@dataclass(frozen=True)
class Source:
    source_id: int
    sha256: str
    pod: str
    name: str
    kind: str
    archive_path: str | None
    row_count: int
    loaded_at: datetime


@dataclass(frozen=True)
class Part:
    path: str  # relative to the home
    dataset: str
    month: date | None
    first_day: date | None
    last_day: date | None
    row_count: int
    size_bytes: int
    sha256: str
    newest_data_seq: int = 0


def reserve_arrivals(ledger: Ledger, count: int) -> range:
    """Arrival numbers for files about to be read. One that is never committed leaves a harmless gap."""
    with ledger.write() as connection:
        last = int(connection.execute(select(schema.home.c.last_arrival)).scalar_one())
        connection.execute(update(schema.home).values(last_arrival=last + count))
    return range(last + 1, last + count + 1)


def reserve_source_id(ledger: Ledger) -> int:
    return reserve_arrivals(ledger, 1)[0] * SOURCES_PER_ARRIVAL


def watermark(connection: Connection) -> int:
    return int(connection.execute(select(schema.home.c.last_commit)).scalar_one())


def last_load(connection: Connection) -> int:
    """The last commit that brought data. Unlike the watermark, a compaction does not move it."""
    return connection.execute(select(func.max(schema.sources.c.commit_seq))).scalar() or 0


def commit(connection: Connection, sources: Sequence[Source], parts: Sequence[Part]) -> int:
    """List flushed parts and their sources, inside `Ledger.write`. Returns the commit's number."""
    commit_seq = watermark(connection) + 1
    connection.execute(update(schema.home).values(last_commit=commit_seq))
    if sources:
        connection.execute(insert(schema.sources), [asdict(source) | {"commit_seq": commit_seq} for source in sources])
    if parts:
        connection.execute(
            insert(schema.parts),
            [
                asdict(part) | {"commit_seq": commit_seq, "newest_data_seq": part.newest_data_seq or commit_seq}
                for part in parts
            ],
        )
    return commit_seq


def replace_parts(connection: Connection, old: Sequence[Part], merged: Part) -> bool:
    """List `merged` in place of `old`, inside `Ledger.write`. False if one of them has been replaced already."""
    if not all_count(connection, old):
        return False
    retire_parts(connection, old, commit(connection, [], [merged]))
    return True


def all_count(connection: Connection, parts: Sequence[Part]) -> bool:
    table = schema.parts
    counting = table.c.path.in_([part.path for part in parts]) & table.c.replaced_seq.is_(None)
    return connection.execute(select(func.count()).where(counting)).scalar_one() == len(parts)


def retire_parts(connection: Connection, parts: Sequence[Part], commit_seq: int) -> None:
    """From that commit on they count only for the runs that saw them."""
    chosen = schema.parts.c.path.in_([part.path for part in parts])
    connection.execute(update(schema.parts).where(chosen).values(replaced_seq=commit_seq, replaced_at=now()))


def parts_at(connection: Connection, commit_seq: int) -> list[Part]:
    """The parts that counted right after that commit."""
    table = schema.parts
    rows = connection.execute(
        select(*(table.c[field.name] for field in fields(Part)))
        .where(table.c.commit_seq <= commit_seq, or_(table.c.replaced_seq.is_(None), table.c.replaced_seq > commit_seq))
        .order_by(table.c.commit_seq, table.c.path)
    )
    return [Part(*row) for row in rows]


def sources_after(connection: Connection, commit_seq: int) -> list[tuple[int, int]]:
    """The id and the commit of each source that came after that commit."""
    table = schema.sources
    query = select(table.c.source_id, table.c.commit_seq).where(table.c.commit_seq > commit_seq)
    return [(source_id, seq) for source_id, seq in connection.execute(query)]


def source_names(connection: Connection, source_ids: Collection[int]) -> dict[int, str]:
    table = schema.sources
    query = select(table.c.source_id, table.c.name).where(table.c.source_id.in_(source_ids))
    return {row.source_id: row.name for row in connection.execute(query)}
