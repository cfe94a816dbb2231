"""Which issued months the next run will price again, found by planning that run in a twin of the home."""

from collections import Counter, defaultdict
from collections.abc import Collection
from datetime import date

from bolletta.billing.manifest import Manifest, shard_buckets
from bolletta.billing.market import current_parts
from bolletta.billing.plan import plan_run
from bolletta.billing.shard import scoped
from bolletta.civil_time import add_months, today
from bolletta.home import Home
from bolletta.ingest.changes.record import Recalculation
from bolletta.lake.datasets import CONTRACTS
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.workflows.rehearsal import rehearsal_of


def recalculations(home: Home, last_issued_month: date, pods: Collection[str] | None) -> list[Recalculation]:
    """For these points, or for all."""
    if pods is not None:
        with Session(home) as session:
            session.bind(CONTRACTS, current_parts(home))
            pods = set(pods).intersection(session.column("select distinct pod from lake_contracts"))
        if not pods:
            return []
    counts: Counter[date] = Counter()
    causes: dict[date, set[str]] = defaultdict(set)
    with rehearsal_of(home) as twin:
        run = plan_run(twin, add_months(last_issued_month, 1), today(), pods)
        manifest = Manifest.read(twin, run.run_id)
        for shard in range(run.shard_count):
            with scoped(twin, manifest, shard_buckets(shard, run.shard_count)) as stages:
                stages.session.set(last_issued_month=last_issued_month)
                for row in stages.session.rows(sql_text("loading/recalculated_months")):
                    counts[row["month"]] += row["point_count"]
                    causes[row["month"]].update(row["causes"].split("+"))
    return [Recalculation(month, count, sorted(causes[month])) for month, count in sorted(counts.items())]
