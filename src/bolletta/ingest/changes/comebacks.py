"""A withdrawn file that is loaded again is the latest arrival, so it may undo the corrections that followed it."""

from collections import defaultdict

from sqlalchemy import select

from bolletta.ingest.report import printable
from bolletta.lake.session import Session
from bolletta.ledger import Ledger
from bolletta.ledger.schema import sources

_MOST_NAMED = 10


def overridden_corrections(session: Session) -> list[str]:
    """A warning for each such file, from the table `differences`."""
    pairs = session.rows(
        "select new_source_id, old_source_id, count(*) as row_count from differences "
        "where outcome = 'replaced' and old_source_id > 0 group by all order by all"
    )
    with Ledger(session.home).read() as connection:
        withdrawn = select(sources.c.sha256).where(sources.c.withdrawn_seq > 0)
        if not pairs or not connection.execute(withdrawn.limit(1)).first():
            return []
        query = select(sources.c.source_id, sources.c.sha256, sources.c.pod, sources.c.name)
        known = connection.execute(query.order_by(sources.c.source_id)).all()
    firsts: dict[tuple[str, str], int] = {}
    first_id = {row.source_id: firsts.setdefault((row.sha256, row.pod), row.source_id) for row in known}
    names = {row.source_id: row.name for row in known}
    overridden: dict[int, dict[int, int]] = defaultdict(dict)
    for pair in pairs:
        new, old = pair["new_source_id"], pair["old_source_id"]
        if first_id[new] < min(new, first_id[old]):
            overridden[new][old] = pair["row_count"]
    return [_warning(names[new], counts, names) for new, counts in overridden.items()]


def _warning(name: str, row_counts: dict[int, int], names: dict[int, str]) -> str:
    count, more = sum(row_counts.values()), len(row_counts) - _MOST_NAMED
    later = ", ".join(f"{source_id} ({names[source_id]})" for source_id in list(row_counts)[:_MOST_NAMED])
    return printable(
        f"{name} had been withdrawn. It now overrides {count:,} row{'s' * (count != 1)} of what had come after it: "
        f"{later}{f' and {more:,} more' * (more > 0)}. To keep those, withdraw them and load them again, in that order"
    )
