"""Planning a run: fixing what it sees, and working out once what its shards share."""

import math
import secrets
from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass
from datetime import date

import pyarrow as pa
from sqlalchemy import func, insert, select

from bolletta import __version__
from bolletta.billing.manifest import MANIFEST_FILE, IssuedFile, Manifest, inputs_folder, shard_buckets
from bolletta.billing.market import build_market, run_months_table
from bolletta.billing.moving_in import last_source_seen, reach_back
from bolletta.billing.rate_changes import find_rate_changes
from bolletta.billing.recorded import RECORDED_TABLES
from bolletta.billing.reissues import pending_reissues
from bolletta.billing.run_files import write_result
from bolletta.civil_time import add_months, month_range, now
from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.lake import datasets
from bolletta.lake.durable import seal
from bolletta.lake.session import Session, parquet_scan
from bolletta.ledger import Ledger, catalog, schema
from bolletta.ledger.runs import Run, RunFile, files_of, issued_runs

_RESULTS_THAT_LATER_RUNS_READ = ("states", "lines", "estimates", "usage", "warnings", "invoices")
# Airflow maps at most 1,024 tasks.
_MAX_SHARDS = 1024


@dataclass(frozen=True)
class _Coverage:
    """The months that an issued run looked at for every point."""

    run: Run
    first_month: date


def plan_run(home: Home, month: date, invoice_date: date, pods: Collection[str] | None = None) -> Run:
    """Record a run of `month` over what the home holds now; `pods` restricts it to those points."""
    ledger = Ledger(home)
    with ledger.read() as connection:
        watermark = catalog.watermark(connection)
        parts = catalog.parts_at(connection, watermark)
        issued = issued_runs(connection)
        issued_files = files_of(connection, [run.run_id for run in issued])
        reissues = pending_reissues(home, connection, month)
        coverage = _coverage(issued)
        first_month = min([month, *(covered.first_month for covered in coverage)])
        # One month earlier, for the first half of a two-month bill.
        earliest = add_months(min([first_month, *(run.billing_month for run in issued if run.point_count)]), -1)
        earliest = reach_back(home, parts, issued, earliest)
        first_issue_source_id = last_source_seen(connection, coverage[0].run) if coverage else None
        baselines = {day: _baseline(day, coverage) for day in month_range(earliest, month)}
        oldest_seq = min((run.watermark for run in baselines.values() if run), default=None)
        new_sources = [] if oldest_seq is None else catalog.sources_after(connection, oldest_seq)

    run_id = f"{month:%Y-%m}-{now():%Y%m%d%H%M%S}-{secrets.token_hex(3)}"
    months: list[dict[str, object]] = [
        {
            "month": day,
            "reprice_all": day == month or run is None or _never_billed(day, first_month, coverage),
            "baseline_order": run and run.issue_seq,
            "baseline_seq": run and run.watermark,
        }
        for day, run in baselines.items()
    ]
    with Session(home) as session:
        book = build_market(session, parts, run_months_table(months))
        session.load("new_sources", new_sources_table(new_sources))
        session.load("chosen_points", pa.table({"pod": pa.array(sorted(pods or ()), pa.string())}))
        _compare_with_baselines(session, {run for run in baselines.values() if run})
        manifest = Manifest(
            format_version=schema.FORMAT_VERSION,
            run_id=run_id,
            billing_month=month,
            invoice_date=invoice_date,
            first_month=first_month,
            first_issue_source_id=first_issue_source_id,
            settings=home.settings.for_billing(),
            run_order=len(issued) + 1,
            round=sum(run.billing_month == month for run in issued) + 1,
            is_restricted=pods is not None,
            shard_count=_shard_count(session, parts, pods),
            oldest_baseline_seq=oldest_seq,
            parts=parts,
            reissues=reissues,
            issued_files=_issued_files(issued, issued_files),
        )
        files = _record_inputs(session, manifest)

    with ledger.write() as connection:
        run = Run(
            run_id=run_id,
            run_seq=(connection.execute(select(func.max(schema.runs.c.run_seq))).scalar() or 0) + 1,
            status="planned",
            billing_month=month,
            invoice_date=invoice_date,
            restricted=manifest.is_restricted,
            shard_count=manifest.shard_count,
            watermark=watermark,
            predecessor_count=len(issued),
            tariffs_digest=book.digest,
            code_version=__version__,
            created_at=now(),
        )
        connection.execute(insert(schema.runs).values(asdict(run)))
        connection.execute(insert(schema.run_files), [asdict(file) for file in files])
    return run


def new_sources_table(sources: Sequence[tuple[int, int]]) -> pa.Table:
    ids, commits = zip(*sources, strict=True) if sources else ((), ())
    return pa.table({"source_id": pa.array(ids, pa.int64()), "commit_seq": pa.array(commits, pa.int64())})


def _coverage(issued: Sequence[Run]) -> list[_Coverage]:
    """A run for chosen points, or for a month without any, does not open the home's history."""
    coverage: list[_Coverage] = []
    for run in issued:
        if run.point_count and not run.restricted:
            coverage.append(_Coverage(run, min([run.billing_month, *(past.first_month for past in coverage[-1:])])))
    return coverage


def _baseline(month: date, coverage: Sequence[_Coverage]) -> Run | None:
    """A run that did not reach back to the month has no fingerprints for it, so it all counts as changed."""
    return next((past.run for past in reversed(coverage) if month <= past.run.billing_month), None)


def _never_billed(month: date, first_month: date, coverage: Sequence[_Coverage]) -> bool:
    return month >= first_month and not any(past.first_month <= month <= past.run.billing_month for past in coverage)


def _compare_with_baselines(session: Session, baselines: Collection[Run]) -> None:
    session.build("billing/scope/shared_inputs/facts", "billing/scope/shared_inputs/fingerprints")
    paths = {run.issue_seq: inputs_folder(session.home, run.run_id) / "fingerprints.parquet" for run in baselines}
    earlier = [f"select *, {run_order} from {parquet_scan([path])}" for run_order, path in paths.items()]
    nothing = "select *, 0 as run_order from fingerprints where false"
    session.db.execute(f"create table issued_fingerprints as {' union all '.join([nothing, *earlier])}")
    find_rate_changes(session, baselines)
    session.build("billing/scope/shared_inputs/shared_changes")


def _shard_count(session: Session, parts: Sequence[catalog.Part], pods: Collection[str] | None) -> int:
    session.bind(datasets.CONTRACTS, parts)
    if unknown := session.column(
        "select pod from chosen_points anti join lake_contracts using (pod) order by pod limit 5"
    ):
        raise BollettaError(f"no contract is loaded for {', '.join(unknown)}")
    points = len(pods) if pods is not None else session.column("select count(distinct pod) from lake_contracts")[0]
    return min(max(math.ceil(points / session.home.settings.points_per_shard), 1), _MAX_SHARDS)


def _issued_files(issued: Sequence[Run], files: Sequence[RunFile]) -> list[IssuedFile]:
    runs = {run.run_id: run for run in issued}
    found = []
    for file in files:
        run = runs[file.run_id]
        if file.shard is not None and file.row_count and file.result in _RESULTS_THAT_LATER_RUNS_READ:
            buckets = shard_buckets(file.shard, run.shard_count)
            found.append(IssuedFile(file.path, file.result, run.predecessor_count + 1, buckets[0], buckets[-1]))
    return found


def _record_inputs(session: Session, manifest: Manifest) -> list[RunFile]:
    home, run_id = session.home, manifest.run_id
    folder = inputs_folder(home, run_id)
    files = [write_result(session, f"from {name}", folder / f"{name}.parquet", run_id) for name in RECORDED_TABLES]
    path = folder / MANIFEST_FILE
    path.write_text(manifest.model_dump_json(), "utf-8")
    return [*files, RunFile(path.relative_to(home.root).as_posix(), run_id, "manifest", None, 1, seal(path, home.root))]
