"""What planning a run needs to know of a move from another billing system."""

from collections.abc import Sequence
from datetime import date

import pyarrow.parquet as pq
from sqlalchemy import Connection, func, select

from bolletta.billing.manifest import inputs_folder
from bolletta.civil_time import add_months
from bolletta.home import Home
from bolletta.lake import datasets
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.ledger import schema
from bolletta.ledger.catalog import Part
from bolletta.ledger.runs import Run

# Older supply is prescribed, and a mistyped year should not have every run work through a decade.
_LONGEST_CATCH_UP_MONTHS = 24


def reach_back(home: Home, parts: Sequence[Part], issued: Sequence[Run], earliest: date) -> date:
    """A run's first month: `earliest`, unless an opening balance leaves, or once left, older days to bill."""
    months = [earliest]
    for run in [run for run in issued if run.point_count][-1:]:
        recorded = pq.ParquetFile(inputs_folder(home, run.run_id) / "run_months.parquet").read(["month"])
        months += recorded["month"].to_pylist()
    if any(part.dataset == datasets.OPENING_BALANCES.name for part in parts):
        with Session(home) as session:
            session.bind(datasets.OPENING_BALANCES, parts)
            session.bind(datasets.CONTRACTS, parts)
            (unbilled,) = session.column(sql_text("runs/first_unbilled_month"))
        months.append(max(unbilled or earliest, add_months(earliest, 1 - _LONGEST_CATCH_UP_MONTHS)))
    return min(months)


def last_source_seen(connection: Connection, run: Run) -> int | None:
    table = schema.sources
    return connection.execute(select(func.max(table.c.source_id)).where(table.c.commit_seq <= run.watermark)).scalar()
