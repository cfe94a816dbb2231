"""Binding the curves, which are nearly all of the lake, so that no more of them is read than is wanted."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

from bolletta.lake.datasets import BUCKET_COUNT, CURVES
from bolletta.lake.session import Session, literal, parquet_scan
from bolletta.ledger.catalog import Part

# A month is searched for its wanted points when they are this few. The parts' Bloom filters then skip the rest.
_FEW_POINTS, _FEW_SHARE = 2000, 0.05


def bind_curves(
    session: Session, parts: Sequence[Part], buckets: range, *, quarters: bool = False, reactive: bool = False
) -> None:
    """Expose at least the point-months of the table `wanted_curves` as `lake_curves`.

    The lists take several times as long to read as the hours, so they are NULL unless asked for.
    """
    unread = ["quarters_wh"] * (not quarters) + ["reactive_varh", "injected_varh"] * (not reactive)
    columns = f"* replace ({', '.join(f'null::integer[] as {name}' for name in unread)})" if unread else "*"
    parts = [part for part in parts if part.dataset == CURVES.name]
    shard_points: Counter[date | None] = Counter()
    for part in parts:
        shard_points[part.month] += part.row_count * len(buckets) // (BUCKET_COUNT * 30)

    session.load("found_curves", CURVES.stored.empty_table())
    session.db.execute("set parquet_metadata_cache = false")
    whole_months = []
    for wanted in session.rows("select month, count(*) as points from wanted_curves group by month"):
        month = wanted["month"]
        if wanted["points"] > min(_FEW_POINTS, shard_points[month] * _FEW_SHARE):
            whole_months.append(month)
            continue
        pods = ", ".join(map(literal, session.column("select pod from wanted_curves where month = ?", [month])))
        scan = parquet_scan(session.home.root / part.path for part in parts if part.month == month)
        session.db.execute(f"insert into found_curves select {columns} from {scan} where pod in ({pods})")
    # Unlike the months searched above, these are scanned several times, and a large month's footers are slow to parse.
    session.db.execute("set parquet_metadata_cache = true")
    session.bind(CURVES, parts, months=whole_months, buckets=buckets, name="whole_month_curves")
    session.db.execute(
        f"create or replace view lake_curves as select {columns} from whole_month_curves union all from found_curves"
    )
