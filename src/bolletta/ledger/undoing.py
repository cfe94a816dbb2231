"""The ledger's record of what operators have undone. Each undo is a source, so it has its place among the loads."""

import getpass
import hashlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal, TypedDict, Unpack

from sqlalchemy import Connection, Select, insert, select

from bolletta.civil_time import now
from bolletta.errors import UsageError
from bolletta.ledger import catalog
from bolletta.ledger.catalog import Part, Source
from bolletta.ledger.schema import sources, undos

Kind = Literal["withdrawal", "resend", "reissue", "unissue"]


@dataclass(frozen=True)
class Reason:
    by: str
    why: str

    @classmethod
    def of(cls, by: str | None, why: str) -> "Reason":
        """By default, by the user who is logged in."""
        try:
            return cls(getpass.getuser() if by is None else by, why)
        except (KeyError, OSError):
            raise UsageError("this user has no name: say who you are with --by") from None

    def __post_init__(self) -> None:
        if not self.by.strip() or not self.why.strip():
            raise UsageError("an undo records who and why: neither may be empty")


@dataclass(frozen=True)
class Undo:
    """A row of `undos`, with its source's."""

    source_id: int
    done_by: str
    why: str
    run_id: str | None
    invoice_id: str | None
    sdi_place: int | None
    removed_row_count: int | None
    kind: Kind
    name: str
    commit_seq: int
    done_at: datetime

    def __str__(self) -> str:
        return f"on {self.done_at:%Y-%m-%d} by {self.done_by}: {self.why}"


class _Details(TypedDict, total=False):
    run_id: str
    invoice_id: str
    sdi_place: int
    removed_row_count: int


def record_undo(
    connection: Connection,
    source_id: int,
    kind: Kind,
    name: str,
    reason: Reason,
    *,
    row_count: int = 0,
    parts: Sequence[Part] = (),
    **details: Unpack[_Details],
) -> Undo:
    """Inside `Ledger.write`. `details` are columns of `undos`."""
    sha256 = hashlib.sha256(f"{kind} {source_id}".encode()).hexdigest()
    catalog.commit(connection, [Source(source_id, sha256, "", name, kind, None, row_count, now())], parts)
    connection.execute(insert(undos).values(source_id=source_id, done_by=reason.by, why=reason.why, **details))
    return Undo(**connection.execute(_undos().where(undos.c.source_id == source_id)).mappings().one())


def undos_of(connection: Connection, *kinds: Kind) -> list[Undo]:
    """Oldest first, without those that have been withdrawn in their turn."""
    query = _undos().where(sources.c.kind.in_(kinds), sources.c.withdrawn_seq == 0)
    return [Undo(**row) for row in connection.execute(query).mappings()]


def withdrawals_of(connection: Connection, checksums: Collection[str]) -> dict[str, Undo]:
    """By checksum, the last withdrawal of each of those that has had one. It may have been loaded again since."""
    by_commit = {undo.commit_seq: undo for undo in undos_of(connection, "withdrawal")}
    if not by_commit:
        return {}
    wanted = set(checksums)
    query = select(sources.c.sha256, sources.c.withdrawn_seq).where(sources.c.withdrawn_seq > 0)
    rows = connection.execute(query.order_by(sources.c.withdrawn_seq))
    return {sha256: by_commit[commit_seq] for sha256, commit_seq in rows if sha256 in wanted}


def _undos() -> Select[Any]:
    of_source = (sources.c.kind, sources.c.name, sources.c.commit_seq, sources.c.loaded_at.label("done_at"))
    return select(undos, *of_source).join(sources).order_by(sources.c.commit_seq)
