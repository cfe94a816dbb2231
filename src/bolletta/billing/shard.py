"""Computing one shard of a planned run. Shards share nothing, so any process on any machine can take one."""

import logging
import secrets
import shutil
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import asdict
from functools import partial
from pathlib import Path

import pyarrow as pa
from sqlalchemy import insert

from bolletta.billing.manifest import Manifest, shard_buckets
from bolletta.billing.recorded import RECORDED_TABLES, recorded_query
from bolletta.billing.result_schemas import RESULTS, stored_columns
from bolletta.billing.run_files import write_result
from bolletta.billing.stages import Stages
from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.lake.session import Session, parquet_scan
from bolletta.lake.sql_files import sql_text
from bolletta.lake.writer import bucket_of
from bolletta.ledger import Ledger, schema
from bolletta.ledger.runs import Run, RunFile, files_of

log = logging.getLogger(__name__)

_MEMORY_MB_A_SHARD = 750


def compute_shards(home: Home, run: Run, progress: Callable[[int, int], None] | None = None) -> None:
    """Several at a time, as far as memory allows: many of a shard's steps are too small to fill two cores."""
    settings = home.settings
    at_once = max(min(settings.threads, run.shard_count, settings.memory_mb // _MEMORY_MB_A_SHARD), 1)
    each = home.with_share(threads=settings.threads // at_once, memory_mb=settings.memory_mb // at_once)
    tell = progress or (lambda done, total: None)
    tell(0, run.shard_count)
    pool = ThreadPoolExecutor(at_once, "bolletta-shard")
    try:
        for done, _ in enumerate(pool.map(partial(compute_shard, each, run.run_id), range(run.shard_count)), 1):
            tell(done, run.shard_count)
    finally:
        pool.shutdown(cancel_futures=True)


def compute_shard(home: Home, run_id: str, shard: int) -> None:
    """Safe to repeat, even while an earlier attempt is still running: the first to finish counts."""
    ledger = Ledger(home)
    with ledger.read() as connection:
        if any(file.shard == shard for file in files_of(connection, [run_id])):
            return
    folder = home.runs / run_id / f"shard-{shard:04}-{secrets.token_hex(3)}"
    try:
        files = write_shard(home, Manifest.read(home, run_id), shard, folder)
    except Exception:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    with ledger.write() as connection:
        if not any(file.shard == shard for file in files_of(connection, [run_id])):
            connection.execute(insert(schema.run_files), [asdict(file) for file in files])
            return
    shutil.rmtree(folder)


def write_shard(home: Home, manifest: Manifest, shard: int, folder: Path) -> list[RunFile]:
    """Work a shard out from the run's recorded inputs into a folder of the home. The ledger is not touched."""
    if not 0 <= shard < manifest.shard_count:
        raise BollettaError(f"the run {manifest.run_id} has no shard {shard}")
    files = []
    with priced(home, manifest, shard_buckets(shard, manifest.shard_count)) as stages:
        session = stages.session
        stages.invoice()
        for result in RESULTS:
            started = time.perf_counter()
            path = folder / f"{result}.parquet"
            query = f"select {stored_columns(result)} from (\n{sql_text(f'billing/invoicing/results/{result}')}\n)"
            files.append(write_result(session, query, path, manifest.run_id, shard))
            session.db.define_view(f"written_{result}", f"from {parquet_scan([path])}")
            log.debug("results/%s: %.3f s", result, time.perf_counter() - started)
    return files


@contextmanager
def priced(home: Home, manifest: Manifest, buckets: range, pods: Sequence[str] | None = None) -> Iterator[Stages]:
    """A session in which the run's SQL has been run through pricing, for those buckets and points."""
    with scoped(home, manifest, buckets, pods) as stages:
        stages.measure()
        stages.price()
        yield stages


@contextmanager
def scoped(home: Home, manifest: Manifest, buckets: range, pods: Sequence[str] | None = None) -> Iterator[Stages]:
    """Likewise, as far as knowing which point-months to price."""
    with Session(home) as session:
        for name in RECORDED_TABLES:
            session.db.execute(f"create table {name} as {recorded_query(home, manifest.run_id, name)}")
        session.build("billing/market/calendar_days")
        session.set(**manifest.variables())
        if pods is not None:
            session.load("chosen_points", pa.table({"pod": pa.array(pods, pa.string())}))
            session.set(is_narrowed=True)
        stages = Stages(
            session, manifest.parts, buckets, manifest.issued_files, manifest.oldest_baseline_seq, manifest.reissues
        )
        stages.find_contracts()
        stages.find_scope()
        yield stages


def buckets_of(pod: str) -> range:
    return range(bucket_of(pod), bucket_of(pod) + 1)
