"""Which supplied days have meter data, shard by shard. The daily check and the data quality report share it."""

import math
from collections.abc import Iterator, Sequence
from datetime import date

import pyarrow as pa

from bolletta.billing.manifest import shard_buckets
from bolletta.billing.stages import WITHDRAWALS_SQL
from bolletta.civil_time import add_months
from bolletta.lake import datasets
from bolletta.lake.curves import bind_curves
from bolletta.lake.session import Session
from bolletta.ledger.catalog import Part


def covered_shards(session: Session, parts: Sequence[Part], month: date, through: date) -> Iterator[range]:
    """Builds `contracts` and `point_coverage` for each shard, and yields its buckets. Needs the market's tables."""
    session.set(billing_month=month, through=through, is_narrowed=False)
    session.load("chosen_points", pa.table({"pod": pa.array([], pa.string())}))
    session.bind(datasets.CONTRACTS, parts)
    (points,) = session.column("select count(distinct pod) from lake_contracts")
    shard_count = min(max(math.ceil(points / session.home.settings.points_per_shard), 1), datasets.BUCKET_COUNT)
    for shard in range(shard_count):
        buckets = shard_buckets(shard, shard_count)
        session.bind(datasets.CONTRACTS, parts, buckets=buckets)
        session.bind(datasets.CURVES, parts, months=[add_months(month, -1)], buckets=buckets, name="earlier_curves")
        bind_month(session, parts, month, buckets)
        session.build("billing/scope/contracts/contracts", "checks/coverage")
        bind_curves(session, parts, buckets)
        session.build("billing/consumption/curves", "checks/point_coverage")
        yield buckets


def bind_month(session: Session, parts: Sequence[Part], month: date, buckets: range) -> None:
    """A month's curves in every version, and what withdraws any of them."""
    session.bind(datasets.CURVES, parts, months=[month], buckets=buckets)
    since = {part.month for part in parts if part.month and part.month >= month}
    for dataset in (datasets.CANCELLATIONS, datasets.CONSUMPTIONS):
        session.bind(dataset, parts, months=since, buckets=buckets)
    session.build(WITHDRAWALS_SQL)
