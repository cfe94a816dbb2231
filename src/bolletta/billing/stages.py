"""Runs the chapters of `sql/billing` on a shard. Their folders give the order; this binds what they read."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import pyarrow as pa

from bolletta.billing.manifest import IssuedFile
from bolletta.billing.reissues import Reissue
from bolletta.billing.result_schemas import scan_result
from bolletta.billing.settlements import price_settlements
from bolletta.billing.steps import StepRunner
from bolletta.billing.undone import bind_undone
from bolletta.civil_time import add_months
from bolletta.lake import datasets
from bolletta.lake.curves import CurveFinder
from bolletta.lake.session import Session
from bolletta.ledger.catalog import Part

# Steps that the checks and the reports run by themselves.
WITHDRAWALS_SQL = "billing/scope/meters/withdrawals"
STANDING_REGISTERS_SQL = "billing/scope/meters/standing_registers"
# How far before the home's first month a meter's series starts. It does not move as months go by.
_REGISTER_MEMORY_MONTHS = 60
_QUARTER_HOUR_ROWS = "select 1 from contracts join offer_phases using (offer) where index_kind = 'quarter_hourly'"


@dataclass
class Stages:
    """Runs on a session that holds the shared tables and the run's variables."""

    session: Session
    parts: Sequence[Part]
    buckets: range
    issued_files: Sequence[IssuedFile] = field(default_factory=list)
    oldest_baseline_seq: int | None = None
    reissues: Sequence[Reissue] = ()
    _curves: CurveFinder = field(init=False)

    @cached_property
    def _steps(self) -> StepRunner:
        return StepRunner(self.session)

    def find_contracts(self) -> None:
        for dataset in (datasets.CONTRACTS, datasets.CHARGES, datasets.RELEASES):
            self.session.bind(dataset, self.parts, buckets=self.buckets)
        for dataset in (datasets.OPENING_BALANCES, datasets.PAST_MONTHS):
            self.session.bind(dataset, self.parts, buckets=self.buckets)
        self._steps.run("billing/scope/contracts")

    def find_scope(self) -> None:
        """Which point-months to price, and what was issued for them."""
        self._bind_meter_data()
        for result in ("states", "estimates", "usage"):
            bind_issued(self.session, self.issued_files, self.buckets, result)
        bind_undone(self.session, self.parts, self.buckets, self.issued_files, self.reissues)
        self._steps.run(
            *(f"billing/scope/{part}" for part in ("changes", "meters", "series", "months")),
            after={"supplied_months": self._open_curves},
        )
        runs = self.session.column("select distinct unnest(billed_in_runs) from point_months")
        needs_all = self.session.column("select 1 from offers where counts_earlier_months limit 1")
        bind_issued(self.session, self.issued_files, self.buckets, "lines", None if needs_all else runs)

    def measure(self) -> None:
        """From meter data to each segment's usage."""
        narrowing = {
            "segments": lambda: self._curves.bind("priced_curves", "segments"),
            "wanted_curves": lambda: self._curves.bind("lake_curves", "wanted_curves"),
        }
        self._steps.run("billing/scope/supply", "billing/consumption", after=narrowing)

    def price(self) -> None:
        self._steps.run("billing/pricing/supply", "billing/pricing/one_offs")
        price_settlements(self.session)
        self._steps.run("billing/holds")

    def invoice(self) -> None:
        for result in ("warnings", "invoices"):
            bind_issued(self.session, self.issued_files, self.buckets, result)
        self.session.bind(datasets.UNPAID, self.parts)
        self.session.bind(datasets.CONTRACTS, self.parts, name="home_contracts")
        self._steps.run("billing/invoicing/balance", "billing/invoicing/warnings")

    def build_skipped(self) -> None:
        """Make every result readable, for the exports that look inside a run."""
        self._steps.build_skipped()

    def _bind_meter_data(self) -> None:
        session, since = self.session, self.oldest_baseline_seq
        new_parts = [part for part in self.parts if since is not None and part.newest_data_seq > since]
        (first_month,) = session.column("select min(month) from run_months")
        horizon = add_months(first_month, -_REGISTER_MEMORY_MONTHS)
        months = {part.month for part in self.parts if part.month and part.month >= horizon}
        for dataset in datasets.METER_DATASETS:
            session.bind(dataset, new_parts, buckets=self.buckets, name=f"new_{dataset.name}")
            if dataset is not datasets.CURVES:
                session.bind(dataset, self.parts, months=months, buckets=self.buckets)
        curve_months = {part.month for part in self.parts if part.dataset == datasets.CURVES.name}
        session.load("curve_months", pa.table({"month": pa.array(list(curve_months), pa.date32())}))

    def _open_curves(self) -> None:
        quarters = bool(self.session.column(f"{_QUARTER_HOUR_ROWS} limit 1"))
        reactive = bool(self.session.column("select 1 from reactive_points limit 1"))
        self._curves = CurveFinder(self.session, self.parts, self.buckets, quarters=quarters, reactive=reactive)
        self._curves.bind("supplied_curves", "supplied_months")


def bind_issued(
    session: Session,
    files: Sequence[IssuedFile],
    buckets: range,
    result: str,
    run_orders: Collection[int] | None = None,
) -> None:
    """Expose a result of the earlier issued runs, or of some of them, as `issued_<result>`."""
    paths = [
        session.home.root / file.path
        for file in files
        if file.result == result
        and (run_orders is None or file.run_order in run_orders)
        and file.first_bucket <= buckets[-1]
        and file.last_bucket >= buckets[0]
    ]
    # An earlier run may have had other shards. The other results are reached through the states.
    where = f"where bucket between {buckets[0]} and {buckets[-1]}" if result == "states" else ""
    session.db.define_view(f"issued_{result}", f"from {scan_result(result, paths)} {where}")
