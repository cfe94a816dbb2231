"""Working an issued run out again from what it recorded, to show that it comes to the same bills."""

import re
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from pathlib import Path

import pyarrow.parquet as pq

from bolletta.billing.manifest import Manifest
from bolletta.billing.result_schemas import scan_result
from bolletta.billing.shard import write_shard
from bolletta.civil_time import parse_month
from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.ledger import Ledger
from bolletta.ledger.runs import Run, RunFile, files_of, get_run, issued_runs
from bolletta.maintenance.listing import Listed, Progress, damage, faults_by_path

AMOUNT_OF_COMPARED = {"lines": "amount_eur", "invoices": "total_eur"}


@dataclass(frozen=True)
class Difference:
    result: str
    invoice_id: str
    only_recorded: int  # rows
    only_replayed: int
    change_eur: Decimal  # replayed less recorded
    fields: list[str]
    holds: list[str]  # the reasons that hold its point now, and did not then

    def __str__(self) -> str:
        what = f"{self.only_recorded} only as issued, {self.only_replayed} only now"
        if self.only_recorded == self.only_replayed and self.fields:
            what = f"{self.only_recorded} changed in {', '.join(self.fields)}"
        if self.holds:
            what = f"the point is now held: {', '.join(self.holds)}"
        amount = f"{self.change_eur:+} EUR" if self.change_eur else "the same amount"
        return f"{self.invoice_id}, {self.result}: {amount}; {what}"


@dataclass(frozen=True)
class Replay:
    run: Run
    line_count: int
    differences: list[Difference]


def runs_to_replay(home: Home, run_or_month: str) -> list[Run]:
    """The run of that id, even if it has been taken back, or all the issued runs of that billing month."""
    with Ledger(home).read() as connection:
        if re.fullmatch(r".+-.+-.+", run_or_month):
            runs = [get_run(connection, run_or_month)]
        else:
            month = parse_month(run_or_month)
            runs = [run for run in issued_runs(connection) if run.billing_month == month]
    if not runs or runs[0].status not in ("issued", "unissued"):
        raise BollettaError(f"{run_or_month} has not been issued, so there is nothing to replay")
    return runs


def replay_run(home: Home, run: Run, progress: Progress | None = None) -> Replay:
    """Writes only to the home's scratch folder, a shard at a time."""
    with Ledger(home).read() as connection:
        recorded = files_of(connection, [run.run_id])
    listed = [Listed(file.path, file.sha256) for file in recorded]
    for fault in faults_by_path(listed, partial(damage, home.root), home.settings.threads, None).values():
        raise BollettaError(f"the run {run.run_id} cannot be replayed: {fault}")
    manifest = Manifest.read(home, run.run_id)
    home.scratch.mkdir(exist_ok=True)
    differences: list[Difference] = []
    for shard in range(run.shard_count):
        if progress:
            progress(shard, run.shard_count)
        with tempfile.TemporaryDirectory(prefix="replay-", dir=home.scratch) as folder:
            replayed = write_shard(home, manifest, shard, Path(folder))
            found = list(_compare(home, [file for file in recorded if file.shard == shard], replayed))
        # An invoice that comes or goes moves all those after it, which says nothing more.
        differences += [each for each in found if each.fields != ["ordinal"]] or found
    return Replay(run, sum(file.row_count for file in recorded if file.result == "lines"), differences)


def _compare(home: Home, recorded: Sequence[RunFile], replayed: Sequence[RunFile]) -> Iterator[Difference]:
    def paths_of(result: str) -> list[list[Path]]:
        return [[home.root / file.path for file in files if file.result == result] for files in (recorded, replayed)]

    with Session(home) as session:
        for view, paths in zip(("recorded_held", "replayed_held"), paths_of("held"), strict=True):
            session.db.define_view(view, f"from {scan_result('held', paths)}")
        for result, amount in AMOUNT_OF_COMPARED.items():
            then, today = paths_of(result)
            # A run of an older format is compared on the columns that it stored.
            columns = ", ".join(f'"{name}"' for name in pq.read_schema(then[0]).names)
            for view, paths in (("recorded", then), ("replayed", today)):
                scan = scan_result(result, paths)
                query = f"select {columns}, {amount} as compared_eur from {scan}"
                session.db.execute(f"create or replace view {view} as {query}")
            yield from (Difference(result, **row) for row in session.rows(sql_text("upkeep/differences")))
