"""The order of the SQL. Between folders, the lake is narrowed to the months that the next one needs."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import date

from bolletta.billing.manifest import IssuedFile
from bolletta.billing.result_schemas import scan_result
from bolletta.civil_time import add_months
from bolletta.lake import datasets
from bolletta.lake.curves import bind_curves
from bolletta.lake.session import Session
from bolletta.ledger.catalog import Part

# Steps that the checks and the reports run by themselves.
WITHDRAWALS_SQL = "billing/scope/supply/withdrawals"
STANDING_REGISTERS_SQL = "billing/consumption/readings/standing_registers"
# How far back an opening reading, a multiplier or a meter's digits are looked for.
_REGISTER_MEMORY_MONTHS = 60


@dataclass
class Stages:
    """Runs on a session that holds the shared tables and the run's variables."""

    session: Session
    parts: Sequence[Part]
    buckets: range
    issued_files: Sequence[IssuedFile] = field(default_factory=list)
    oldest_baseline_seq: int | None = None

    def find_contracts(self) -> None:
        for dataset in (datasets.CONTRACTS, datasets.CHARGES, datasets.RELEASES):
            self.session.bind(dataset, self.parts, buckets=self.buckets)
        for dataset in (datasets.OPENING_BALANCES, datasets.PAST_MONTHS):
            self.session.bind(dataset, self.parts, buckets=self.buckets)
        self.session.build("billing/scope/contracts")

    def find_scope(self) -> None:
        """Which point-months to price, and what was issued for them."""
        since = self.oldest_baseline_seq
        new_parts = [part for part in self.parts if since is not None and part.newest_data_seq > since]
        for dataset in datasets.METER_DATASETS:
            self.session.bind(dataset, new_parts, buckets=self.buckets, name=f"new_{dataset.name}")
        bind_issued(self.session, self.issued_files, self.buckets, "states")
        bind_issued(self.session, self.issued_files, self.buckets, "estimates")
        self.session.build("billing/scope/months")
        bind_issued(
            self.session,
            self.issued_files,
            self.buckets,
            "lines",
            self.session.column("select distinct unnest(billed_in_runs) from point_months"),
        )

    def measure(self) -> None:
        """From meter data to each segment's usage."""
        months = self.session.column("select distinct month from point_months")
        since = add_months(min(months, default=date.max.replace(day=1)), -_REGISTER_MEMORY_MONTHS)
        recent = {part.month for part in self.parts if part.month and part.month >= since}
        for dataset in (datasets.REGISTERS, datasets.CONSUMPTIONS, datasets.CANCELLATIONS):
            self.session.bind(dataset, self.parts, months=recent, buckets=self.buckets)
        self.session.build("billing/scope/supply")
        self.resolve_curves()
        self.session.build("billing/consumption/metered", "billing/consumption/readings")
        self.resolve_curves()
        self.session.build("billing/consumption/gaps", "billing/consumption/usage")

    def resolve_curves(self) -> None:
        """Make `current_curves` true of the point-months in `wanted_curves`."""
        quarters = bool(self.session.column("select 1 from segments where index_kind = 'quarter_hourly' limit 1"))
        reactive = bool(self.session.column("select 1 from reactive_spans limit 1"))
        bind_curves(self.session, self.parts, self.buckets, quarters=quarters, reactive=reactive)
        self.session.build("billing/consumption/curves")

    def reopen_curves(self) -> None:
        """Filling gaps left `current_curves` on the points that have them: widen it to every point again."""
        self.session.build("billing/scope/supply/wanted_curves")
        self.resolve_curves()

    def build_skipped(self) -> None:
        """Make every result of consumption readable, for the exports that look inside a run."""
        self.reopen_curves()

    def price(self) -> None:
        self.session.build("billing/pricing/supply", "billing/pricing/one_offs", "billing/holds")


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
    session.db.execute(f"create or replace view issued_{result} as from {scan_result(result, paths)} {where}")
