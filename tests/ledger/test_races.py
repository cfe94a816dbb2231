"""Real processes at the ledger at once."""

import multiprocessing
import shutil
import time
from dataclasses import replace
from functools import partial

import pytest

from bolletta.billing import issue, shard
from bolletta.billing.issue import issue_run
from bolletta.errors import BollettaError
from bolletta.ingest.loader import load_paths
from bolletta.ledger import Ledger, catalog
from bolletta.ledger.runs import Run, files_of
from bolletta.maintenance.verification import verify
from tests.support.ledgers import consecutive, drafted, in_children, numbers, runs_of
from tests.support.loading import ledger_rows, pod, reading, stored, write

pytestmark = pytest.mark.slow


def linger_before_numbering(monkeypatch):
    """Without the ledger's lock, both issuers would find their draft fresh."""
    update_run = issue.update_run
    monkeypatch.setattr(issue, "update_run", lambda *given, **values: time.sleep(0.3) or update_run(*given, **values))


def test_of_two_drafts_only_one_is_issued(retailer, template, monkeypatch):
    home = retailer.home
    drafts = [drafted(home, run) for run in (template.may, template.june)]
    linger_before_numbering(monkeypatch)
    outcomes = in_children(*(partial(issue_run, home, run.run_id) for run in drafts))
    assert {type(outcome) for outcome in outcomes} == {Run, BollettaError}
    assert any("has been issued since it was drafted" in str(outcome) for outcome in outcomes)
    assert numbers(retailer, "2026-05", "2026-06") == consecutive(2026, 1, 4)


def test_one_draft_is_issued_once(retailer, template, monkeypatch):
    run = drafted(retailer.home, template.may)
    linger_before_numbering(monkeypatch)
    first, second = in_children(*[partial(issue_run, retailer.home, run.run_id)] * 2)
    assert first == second
    assert (first.issue_seq, first.first_number) == (1, 1)


def test_two_runs_that_finish_together_leave_one_draft(retailer, template):
    in_children(*(partial(drafted, retailer.home, run) for run in (template.early_may, template.may)))
    assert [run.status for run in runs_of(retailer.home)] == ["superseded", "draft", "planned"]


def test_two_workers_on_one_shard_count_once(retailer, template, monkeypatch):
    home, run_id = retailer.home, template.june.run_id
    (folder,) = (home.runs / run_id).glob("shard-*")
    with Ledger(home).write() as connection:
        files = [file for file in files_of(connection, [run_id]) if file.shard == 0]
        connection.exec_driver_sql(f"delete from run_files where run_id = '{run_id}' and shard is not null")
    priced, both_done = folder.rename(retailer.folder / "priced"), multiprocessing.get_context("fork").Barrier(2)

    def write_shard(home, manifest, number, own_folder):
        shutil.copytree(priced, own_folder)
        both_done.wait(60)
        return [replace(file, path=file.path.replace(folder.name, own_folder.name)) for file in files]

    monkeypatch.setattr(shard, "write_shard", write_shard)
    assert in_children(*[partial(shard.compute_shard, home, run_id, 0)] * 2) == [None, None]
    assert drafted(home, template.june).invoice_count == 4
    verdict = verify(home)
    assert (verdict.faults, verdict.unlisted) == ([], [])


def test_writers_that_make_the_ledger_together_lose_no_update(new_retailer, backend):
    home = new_retailer(backend).home
    taken = in_children(*[lambda: [catalog.reserve_arrivals(Ledger(home), 1)[0] for _ in range(4)]] * 3)
    assert sorted(number for each in taken for number in each) == list(range(1, 13))


def test_two_loaders_store_the_same_bytes_once(new_retailer, backend, tmp_path):
    home = new_retailer(backend).home
    folders = [write(tmp_path / f"given-{own}", {"both": reading(0), "own": reading(own)}) for own in (1, 2)]
    reports = in_children(*(partial(load_paths, home, [folder]) for folder in folders))
    assert sum(report.loaded for report in reports) == len(ledger_rows(home, "sources")) == 3
    assert sorted(row["pod"] for row in stored(home, "registers")) == [pod(0), pod(1), pod(2)]
