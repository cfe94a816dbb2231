"""Taking sources out of the lake. The parts that hold their rows are written again without them.

So no reader has anything to filter. The originals stay in the archive, and an issued run keeps the parts that it saw.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
from sqlalchemy import Connection, bindparam, delete, func, select, update

from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.lake import datasets
from bolletta.lake.datasets import CONTRACTS, DATASETS, REOPENINGS
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.lake.writer import ROW_GROUP_ROWS, write_parts
from bolletta.ledger import Ledger, catalog, schema
from bolletta.ledger.catalog import Part
from bolletta.ledger.undoing import Reason, record_undo
from bolletta.maintenance.rewriting import discard, rewrite
from bolletta.undo.reissuing import refuse_if_carried_out
from bolletta.undo.repeated_contracts import find_heirs
from bolletta.undo.sources import ListedSource, all_sources, choose_sources

# sql/upkeep/undo/reopenings.sql knows which days a row of these bears on. A row of any other reopens all its point's.
_DATED = (*datasets.METER_DATASETS, CONTRACTS, datasets.CHARGES, datasets.RELEASES)
_WAY_BACK = {
    "withdrawal": "load the file again with `bolletta ingest`",
    "unissue": "bill and issue the month again",
    "resend": "its file name is spent; leave the file unsent, or `bolletta resend` once more",
}
_LEFT_WITH = {
    "no_contract": "no contract: the next run credits all that was billed",
    "overlap": "contract rows that overlap: billing waits until you end or cancel one",
}


@dataclass(frozen=True)
class Withdrawal:
    withdrawn: list[ListedSource]  # none if all had been already
    row_count: int = 0
    point_count: int = 0
    notes: list[str] = field(default_factory=list)


def withdraw(home: Home, named: Iterable[Path | str | int], reason: Reason) -> Withdrawal:
    """All or nothing. Safe to repeat, and beside loads, runs and compactions."""
    ledger, chosen = Ledger(home), choose_sources(home, named)
    for source in chosen.sources:
        if source.kind in _WAY_BACK:
            raise BollettaError(f"{source} cannot be withdrawn: {_WAY_BACK[source.kind]}")
    while True:
        if done := _try_to_withdraw(ledger, {source.source_id for source in chosen.sources}, reason):
            return replace(done, notes=[*chosen.notes, *done.notes])


def _try_to_withdraw(ledger: Ledger, source_ids: set[int], reason: Reason) -> Withdrawal | None:
    """None if another writer got in between, in which case nothing was committed."""
    home = ledger.home
    with ledger.read() as connection:
        counting = [source for source in all_sources(connection) if not source.is_withdrawn]
        parts, seen = catalog.parts_at(connection, catalog.watermark(connection)), _rivals(connection)
    targets = [source for source in counting if source.source_id in source_ids]
    if not targets:
        return Withdrawal([])
    own_id, ids = catalog.reserve_source_id(ledger), [source.source_id for source in targets]
    old = [part for part in parts if _holds_any(home, part, ids)]
    has_contracts = any(part.dataset == CONTRACTS.name for part in old)
    written: list[Part] = []
    try:
        with Session(home) as session:
            session.load("withdrawn_sources", pa.table({"source_id": pa.array(ids, pa.int64())}))
            notes = find_heirs(session, parts if has_contracts else [], targets, counting)
            notes += _contracts_left(session) if has_contracts else []
            reopened = _reopenings(session, old)
            written.extend(_without_the_withdrawn(session, part) for part in old)
            (point_count,) = session.column("select count(distinct pod) from reopenings")
        removed_row_count = sum(part.row_count for part in old) - sum(part.row_count for part in written)
        stamp = pa.array([own_id] * reopened.num_rows, pa.int64())
        written += write_parts(home, REOPENINGS, reopened.append_column("source_id", stamp))
    except BaseException:
        discard(home, written)
        raise
    discard(home, (part for part in written if not part.row_count))
    with ledger.write() as connection:
        # Contracts that were loaded meanwhile may have been left out as repeats of the withdrawn ones.
        compared = 2 if has_contracts else 1
        if not catalog.all_count(connection, old) or _rivals(connection)[:compared] != seen[:compared]:
            discard(home, written)
            return None
        refuse_if_carried_out(home, connection, targets)
        name = f"withdrawal of {targets[0].name}" + f" and {len(targets) - 1:,} more" * (len(targets) > 1)
        new = [part for part in written if part.row_count]
        commit_seq = record_undo(
            connection,
            own_id,
            "withdrawal",
            name,
            reason,
            row_count=reopened.num_rows,
            parts=new,
            removed_row_count=removed_row_count,
        ).commit_seq
        catalog.retire_parts(connection, old, commit_seq)
        _mark_withdrawn(connection, targets, commit_seq)
    return Withdrawal(targets, sum(source.row_count for source in targets), point_count, notes)


def _rivals(connection: Connection) -> tuple[int, int]:
    """The last commits that withdrew anything, and that loaded contracts."""
    table = schema.sources.c
    kinds = ("withdrawal", CONTRACTS.name)
    first, second = (connection.scalar(select(func.max(table.commit_seq)).where(table.kind == kind)) for kind in kinds)
    return first or 0, second or 0


def _holds_any(home: Home, part: Part, source_ids: Sequence[int]) -> bool:
    try:
        found = pq.read_table(
            home.root / part.path,
            columns=["source_id"],
            filters=[("source_id", ">=", min(source_ids)), ("source_id", "in", source_ids)],
            partitioning=None,
        )
    except (OSError, pa.ArrowException):
        raise BollettaError(f"{home.root / part.path} is missing or damaged: run `bolletta verify`") from None
    return bool(found.num_rows)


def _contracts_left(session: Session) -> list[str]:
    notes = []
    for row in session.rows(sql_text("upkeep/undo/contracts_left")):
        others = row["point_count"] - 1
        points = f"{row['first_pod']} and {others:,} more are" if others else f"{row['first_pod']} is"
        notes.append(f"{points} left with {_LEFT_WITH[row['fault']]}")
    return notes


def _reopenings(session: Session, parts: Sequence[Part]) -> pa.Table:
    others = ["select null::varchar as pod, null::bigint as source_id where false"]
    for dataset in (dataset for dataset in DATASETS.values() if dataset.by_point):
        session.bind(dataset, parts, name=f"touched_{dataset.name}")
        if dataset not in _DATED:
            others.append(f"select pod, source_id from touched_{dataset.name}")
    session.db.execute(f"create view touched_others as {' union all '.join(others)}")
    session.build("upkeep/undo/reopenings")
    return session.db.table("reopenings").to_arrow_table()


def _without_the_withdrawn(session: Session, part: Part) -> Part:
    is_contracts = part.dataset == CONTRACTS.name

    def batches() -> Iterator[pa.RecordBatch]:
        session.bind(DATASETS[part.dataset], [part], name="rewritten")
        query = sql_text("upkeep/undo/remaining_contracts" if is_contracts else "upkeep/undo/remaining_rows")
        yield from session.db.sql(query).to_arrow_reader(ROW_GROUP_ROWS)

    new = rewrite(session.home, [part], batches())
    # As new data, it makes a load that is screening contracts look again.
    return replace(new, newest_data_seq=0) if is_contracts else new


def _mark_withdrawn(connection: Connection, targets: Sequence[ListedSource], commit_seq: int) -> None:
    sources, refusals = schema.sources, schema.refusals
    rows = [{"target": source.source_id, "checksum": source.sha256} for source in targets]
    marking = update(sources).where(sources.c.source_id == bindparam("target")).values(withdrawn_seq=commit_seq)
    connection.execute(marking, rows)
    # Nobody has to mend its refused rows any more.
    connection.execute(delete(refusals).where(refusals.c.sha256 == bindparam("checksum")), rows)
