"""What the ledger remembers of earlier loads: the checksums loaded, and the refusals."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import datetime

from sqlalchemy import ColumnElement, Connection, delete, exists, func, insert, select

from bolletta.ingest.report import Refusal
from bolletta.lake.datasets import CONTRACTS
from bolletta.ledger.schema import parts, refusals, sources
from bolletta.ledger.undoing import Undo, withdrawals_of

_VALUES_IN_A_QUERY = 500


def loaded(connection: Connection, checksums: Iterable[str]) -> set[tuple[str, str]]:
    """Each (checksum, POD) under which these checksums are loaded."""
    return _identities(connection, checksums, sources.c.withdrawn_seq == 0)


def withdrawn(connection: Connection, checksums: Collection[str]) -> dict[tuple[str, str], Undo]:
    """Each (checksum, POD) that has been withdrawn, whether or not it was loaded again."""
    undos = withdrawals_of(connection, checksums)
    return {identity: undos[identity[0]] for identity in _identities(connection, undos, sources.c.withdrawn_seq > 0)}


def _identities(connection: Connection, checksums: Iterable[str], state: ColumnElement[bool]) -> set[tuple[str, str]]:
    query = select(sources.c.sha256, sources.c.pod).where(state)
    return {
        (sha256, pod)
        for some in _in_groups(checksums)
        for sha256, pod in connection.execute(query.where(sources.c.sha256.in_(some)))
    }


def refused_rows(connection: Connection, checksums: Iterable[str]) -> dict[str, dict[tuple[str, str], None]]:
    """By checksum, the places and causes of the rows left out of loaded files, in order."""
    found: dict[str, dict[tuple[str, str], None]] = {}
    for some in _in_groups(checksums):
        query = select(refusals).where(refusals.c.sha256.in_(some), refusals.c.scope == "row")
        for row in connection.execute(query.order_by(refusals.c.refusal_id)):
            found.setdefault(row.sha256, {})[row.place, row.cause] = None
    return found


def forget_refusals(connection: Connection, names: Collection[str], checksums: Collection[str]) -> None:
    """Drop the refusals of whole files that are now mended, or now accepted as they are."""
    # A file that lost every row was never loaded.
    is_of_whole_file = (refusals.c.scope != "row") | ~exists().where(sources.c.sha256 == refusals.c.sha256)
    for column, values in ((refusals.c.name, names), (refusals.c.sha256, checksums)):
        for some in _in_groups(values):
            connection.execute(delete(refusals).where(column.in_(some), is_of_whole_file))


def record_refusals(connection: Connection, new: Sequence[Refusal], read: Collection[str], now: datetime) -> None:
    """The latest verdict on a file replaces the earlier ones. `read` has the checksums just read in full."""
    for some in _in_groups(read):
        connection.execute(delete(refusals).where(refusals.c.sha256.in_(some), refusals.c.scope == "row"))
    forget_refusals(connection, {refusal.file for refusal in new}, ())
    rows = dict.fromkeys((each.sha256, each.file, each.scope, each.place, each.cause) for each in new)
    if rows:
        columns = ("sha256", "name", "scope", "place", "cause")
        connection.execute(insert(refusals), [dict(zip(columns, row, strict=True), refused_at=now) for row in rows])


def contracts_version(connection: Connection) -> int:
    """A number that changes whenever contracts are loaded or withdrawn."""
    query = select(func.max(parts.c.commit_seq)).where(parts.c.dataset == CONTRACTS.name)
    return connection.execute(query).scalar() or 0


def newest_source_id(connection: Connection, kind: str) -> int:
    return connection.execute(select(func.max(sources.c.source_id)).where(sources.c.kind == kind)).scalar() or 0


def _in_groups(values: Iterable[str]) -> Iterator[list[str]]:
    distinct = sorted(set(values))
    for start in range(0, len(distinct), _VALUES_IN_A_QUERY):
        yield distinct[start : start + _VALUES_IN_A_QUERY]
