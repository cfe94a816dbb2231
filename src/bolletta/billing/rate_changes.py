"""Comparing the regulated values with those that issued months were priced on."""

from collections.abc import Collection

from bolletta.billing.manifest import inputs_folder
from bolletta.lake.session import Session, parquet_scan
from bolletta.ledger.runs import Run


def find_rate_changes(session: Session, baselines: Collection[Run]) -> None:
    """Build `rate_changes`. The baselines' tables are read as recorded, so what they did not know is NULL."""
    if not baselines:
        session.db.execute("create table rate_changes as select month from run_months where false")
        return
    for table in ("catalogue", "rate_card", "month_rules", "holidays"):
        queries = [f"select *, 0 as run_order from {table} where false"]
        for run in baselines:
            recorded = parquet_scan([inputs_folder(session.home, run.run_id) / f"{table}.parquet"])
            queries.append(f"select *, {run.issue_seq} as run_order from {recorded}")
        session.db.execute(f"create view issued_{table} as {' union all by name '.join(queries)}")
    session.build("billing/scope/shared_inputs/rate_changes")
