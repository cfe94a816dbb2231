"""Running the checks' SQL, one shard at a time."""

from collections import Counter
from collections.abc import Collection, Sequence
from datetime import date

import pyarrow as pa

from bolletta.billing.manifest import Manifest, shard_buckets
from bolletta.billing.market import build_market, current_parts, months_table
from bolletta.billing.result_schemas import scan_result
from bolletta.billing.results import bind_input
from bolletta.billing.stages import bind_issued
from bolletta.checks import catalogue
from bolletta.checks.catalogue import CURVES_BILLED_WHOLE, CURVES_COMPLETE, MARKET_CHECKS, OUTPUT_CHECKS, PRA_POSITIVE
from bolletta.checks.coverage import covered_shards
from bolletta.checks.findings import Findings
from bolletta.civil_time import last_day
from bolletta.home import Home
from bolletta.lake import datasets
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.ledger import Ledger
from bolletta.ledger.runs import Run, RunFile, files_of


def measure_run(home: Home, run: Run) -> Findings:
    manifest = Manifest.read(home, run.run_id)
    with Ledger(home).read() as connection:
        files = files_of(connection, [run.run_id])
    estimated, held = catalogue.estimated_share(home.settings.checks), catalogue.held_share(home.settings.checks)
    findings = Findings([*OUTPUT_CHECKS, *MARKET_CHECKS, CURVES_BILLED_WHOLE, estimated, held])
    counts: Counter[str] = Counter()
    areas: set[str] = set()
    with Session(home) as session:
        session.set(**manifest.variables(), through=last_day(run.billing_month))
        for shard in range(run.shard_count):
            with findings.crashing(*OUTPUT_CHECKS, CURVES_BILLED_WHOLE, PRA_POSITIVE, estimated, held):
                bind_input(session, run, "chosen_points")
                _prepare_shard(session, manifest, files, shard)
                for check in (*OUTPUT_CHECKS, CURVES_BILLED_WHOLE):
                    findings.measure(session, check)
                counts.update(session.rows(sql_text("checks/shard_counts"))[0])
                areas.update(session.column(sql_text("checks/areas_profiled")))
        with findings.crashing(*MARKET_CHECKS):
            bind_input(session, run, "hours")
            bind_input(session, run, "priced_days")
            session.bind(datasets.PRA, manifest.parts, months=[run.billing_month])
            _measure_market(session, findings, areas)
    for check, part, whole in ((estimated, "estimated_count", "priced_count"), (held, "held_count", "point_count")):
        if counts[part]:
            share = round(100 * counts[part] / max(counts[whole], 1), 2)
            findings.add(check, [(f"{counts[part]:,} of {counts[whole]:,} points", share)], 1)
    return findings


def measure_inputs(home: Home, month: date, through: date) -> Findings:
    parts = current_parts(home)
    findings = Findings([*MARKET_CHECKS, CURVES_COMPLETE])
    areas: set[str] = set()
    with Session(home) as session, findings.crashing(*MARKET_CHECKS, CURVES_COMPLETE):
        build_market(session, parts, months_table([month]))
        for _ in covered_shards(session, parts, month, through):
            findings.measure(session, CURVES_COMPLETE)
            areas.update(session.column(sql_text("checks/areas_to_profile")))
        _measure_market(session, findings, areas)
    return findings


def build_pra_coverage(session: Session, areas: Collection[str]) -> None:
    session.load("profiled_areas", pa.table({"area": pa.array(sorted(areas), pa.string())}))
    session.build("checks/pra_coverage")


def bind_shard(session: Session, files: Sequence[RunFile], shard: int, results: Collection[str]) -> None:
    """Expose some results of one shard as `run_<result>`."""
    for result in results:
        paths = [session.home.root / file.path for file in files if (file.shard, file.result) == (shard, result)]
        session.db.define_view(f"run_{result}", f"from {scan_result(result, paths)}")


def _measure_market(session: Session, findings: Findings, areas: Collection[str]) -> None:
    build_pra_coverage(session, areas)
    for check in MARKET_CHECKS:
        findings.measure(session, check)


def _prepare_shard(session: Session, manifest: Manifest, files: Sequence[RunFile], shard: int) -> None:
    buckets = shard_buckets(shard, manifest.shard_count)
    session.set(first_bucket=buckets[0], last_bucket=buckets[-1])
    session.bind(datasets.CONTRACTS, manifest.parts, buckets=buckets)
    session.bind(datasets.OPENING_BALANCES, manifest.parts, buckets=buckets)
    bind_shard(session, files, shard, ("lines", "invoices", "states", "held", "usage", "readings", "warnings"))
    session.bind(datasets.CONSUMPTIONS, manifest.parts, buckets=buckets)
    bind_issued(session, manifest.issued_files, buckets, "states")
    session.build("checks/shard")
    bind_issued(
        session, manifest.issued_files, buckets, "lines", session.column("select distinct run_order from billed_before")
    )
    session.build("checks/issued_items")
    run_orders = session.column("select distinct run_order from interval_months")
    bind_issued(session, manifest.issued_files, buckets, "usage", run_orders)
