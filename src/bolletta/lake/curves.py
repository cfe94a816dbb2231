"""Binding the curves, which are nearly all of the lake, so that no more of them is read than is wanted."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date

from bolletta.lake.datasets import BUCKET_COUNT, CURVES
from bolletta.lake.session import Session, literal, parquet_scan
from bolletta.ledger.catalog import Part

# A month is searched for its wanted points when they are this few. The parts' Bloom filters then skip the rest.
_FEW_POINTS, _FEW_SHARE = 2000, 0.05


class CurveFinder:
    """Binds views of one shard's curves. A point-month is searched for once, however many views want it.

    The lists take several times as long to read as the hours, so they are NULL unless asked for.
    """

    def __init__(
        self, session: Session, parts: Sequence[Part], buckets: range, *, quarters: bool = False, reactive: bool = False
    ) -> None:
        unread = ["quarters_wh"] * (not quarters) + ["reactive_varh", "injected_varh"] * (not reactive)
        self._columns = f"* replace ({', '.join(f'null::integer[] as {name}' for name in unread)})" if unread else "*"
        self._session, self._buckets = session, buckets
        self._parts = [part for part in parts if part.dataset == CURVES.name]
        self._searched: defaultdict[date, set[str]] = defaultdict(set)
        self._shard_points: Counter[date | None] = Counter()
        for part in self._parts:
            self._shard_points[part.month] += part.row_count * len(buckets) // (BUCKET_COUNT * 30)
        session.load("found_curves", CURVES.stored.empty_table())

    def bind(self, name: str, wanted: str) -> None:
        """Expose at least the point-months of the table `wanted` as the view `name`."""
        session = self._session
        whole_months, searched_months = [], []
        for row in session.rows(f"select month, count(distinct pod) as points from {wanted} group by month"):
            month = row["month"]
            if row["points"] > min(_FEW_POINTS, self._shard_points[month] * _FEW_SHARE):
                whole_months.append(month)
            else:
                self._search(month, set(session.column(f"select pod from {wanted} where month = ?", [month])))
                searched_months.append(f"date '{month}'")
        # Unlike the searched months, these are scanned several times, and a large month's footers are slow to parse.
        session.db.execute("set parquet_metadata_cache = true")
        session.bind(CURVES, self._parts, months=whole_months, buckets=self._buckets, name=f"{name}_in_whole_months")
        found = f"union all from found_curves where month_of(day) in ({', '.join(searched_months)})"
        session.db.define_view(
            name, f"select {self._columns} from {name}_in_whole_months {found if searched_months else ''}"
        )

    def _search(self, month: date, pods: set[str]) -> None:
        if new_pods := pods - self._searched[month]:
            self._searched[month] |= new_pods
            scan = parquet_scan(self._session.home.root / part.path for part in self._parts if part.month == month)
            listed = ", ".join(map(literal, new_pods))
            self._session.db.execute("set parquet_metadata_cache = false")
            self._session.db.execute(
                f"insert into found_curves select {self._columns} from {scan} where pod in ({listed})"
            )


def bind_curves(session: Session, parts: Sequence[Part], buckets: range) -> None:
    """Expose at least the point-months of the table `wanted_curves` as `lake_curves`."""
    CurveFinder(session, parts, buckets).bind("lake_curves", "wanted_curves")
