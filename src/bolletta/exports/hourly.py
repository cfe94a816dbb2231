"""The hour-by-hour export. Hours are not stored: each run is worked out again from its recorded inputs."""

from collections.abc import Sequence
from pathlib import Path

from bolletta.billing.manifest import Manifest, shard_buckets
from bolletta.billing.results import bind_results
from bolletta.billing.shard import buckets_of, priced
from bolletta.lake.datasets import BUCKET_COUNT
from bolletta.lake.session import Session, literal, parquet_scan
from bolletta.ledger.runs import Run

# A point is some 730 rows, so this keeps a slice's windows within a few hundred megabytes.
_POINTS_AT_A_TIME = 1500
_NO_ROWS = """(select null::varchar as pod, null::timestamptz as starts_at, null::varchar as band, null::decimal as kwh,
    null::decimal as pun_eur_mwh, null::decimal as amount_eur, null::varchar as basis where false)"""


def bind_hourly_rows(session: Session, runs: Sequence[Run], pod: str | None) -> None:
    """Expose the hours of the supply that those runs charged, as `hourly_rows`."""
    paths: list[Path] = []
    for run in (run for run in runs if run.invoice_count):
        manifest = Manifest.read(session.home, run.run_id)
        count = min((run.point_count or 0) // _POINTS_AT_A_TIME + 1, BUCKET_COUNT)
        for buckets in [buckets_of(pod)] if pod else [shard_buckets(index, count) for index in range(count)]:
            with priced(session.home, manifest, buckets, [pod] if pod else None) as stages:
                stages.build_skipped()
                bind_results(stages.session, runs, pod=pod)
                stages.session.set(run_id=run.run_id)
                stages.session.build("exports/hourly_costs")
                paths.append(session.scratch_file(f"hourly-{len(paths)}.parquet"))
                stages.session.db.execute(f"copy hourly_costs to {literal(paths[-1])}")
    session.db.execute(f"create or replace view hourly_rows as from {parquet_scan(paths) if paths else _NO_ROWS}")
