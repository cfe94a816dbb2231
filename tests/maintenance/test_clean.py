import shutil

import pytest
from sqlalchemy import update

from bolletta.billing import plan
from bolletta.billing.shard import compute_shard
from bolletta.civil_time import parse_day, parse_month
from bolletta.ingest import archive
from bolletta.ledger import Ledger, schema
from bolletta.ledger.catalog import reserve_arrivals
from bolletta.maintenance import cleaning
from bolletta.maintenance.cleaning import clean
from bolletta.maintenance.compaction import compact
from bolletta.maintenance.verification import verify
from tests.support.ledgers import drafted, issued, killed_at, let_two_days_pass, runs_of
from tests.support.loading import ledger_rows, parts, write
from tests.support.retailer import pod

LEFTOVERS = {
    "lake/curves/2026-05/killed.parquet": "",
    "archive/ab/killed.partial": "",
    "runs/2026-05-20260601000000-abcdef/inputs/hours.parquet": "",
    "tmp/duckdb-killed/spill": "",
}


def files(home):
    return {path.relative_to(home.root).as_posix() for path in home.root.rglob("*") if path.is_file()}


def a_correction_for_may(retailer):
    """May's fourth file of curves, which makes them worth merging."""
    retailer.table([{"pod": pod(1), "start": "2026-05-01T10:00:00+02:00", "kwh": 1}])


def test_what_goes_at_once_and_what_goes_when_it_is_old(retailer, template, command):
    home, early, june = retailer.home, template.early_may.run_id, template.june.run_id
    drafted(home, template.early_may)
    issued(home, template.may)
    kept = {"tmp/inbox-batches/list.json": "", "reports/runs/index.html": "", "inbox/waiting.csv": "", "notes.txt": ""}
    write(home.root, LEFTOVERS | kept | {f"reports/runs/{run.run_id}/index.html": "" for run in runs_of(home)})
    before = files(home)

    code, said = command(home, "clean", "--dry-run")
    assert (code, files(home), len(runs_of(home))) == (0, before, 3)
    assert f"superseded draft: runs/{early}" in said and "Would remove 1 superseded draft:" in said
    assert command(home, "clean")[0] == 0
    assert files(home) == {path for path in before if early not in path}

    let_two_days_pass(home)
    command(home, "clean", "--dry-run")
    assert [run.status for run in runs_of(home)] == ["issued", "planned"]
    assert "Removed 1 abandoned run, 3 orphans, 1 scratch item:" in command(home, "clean")[1]
    assert files(home) == {path for path in before - set(LEFTOVERS) if early not in path and june not in path}
    assert [run.run_id for run in runs_of(home)] == [template.may.run_id]
    verdict = verify(home)
    assert (verdict.faults, verdict.unlisted, clean(home)) == ([], [], [])


def test_a_replaced_part_stays_while_a_run_reads_it(retailer, template):
    home = retailer.home
    read_by_the_draft = {part.path for part in parts(home)}
    drafted(home, template.may)
    a_correction_for_may(retailer)
    (never_read,) = {part.path for part in parts(home)} - read_by_the_draft
    compact(home)
    assert clean(home) == []
    let_two_days_pass(home)
    assert [each.path for each in clean(home) if each.kind == "replaced part"] == [home.root / never_read]
    assert read_by_the_draft <= files(home) and verify(home).faults == []

    with Ledger(home).write() as connection:
        connection.execute(update(schema.runs).values(status="superseded"))
    assert sum(each.kind == "replaced part" for each in clean(home)) == 3
    assert len(ledger_rows(home, "parts")) == len(parts(home)) == len(list(home.lake.rglob("*.parquet")))


def test_a_run_that_is_being_planned_loses_nothing(new_retailer, template, monkeypatch):
    retailer = new_retailer("sqlite", template.home)
    home, seal = retailer.home, plan.seal
    a_correction_for_may(retailer)
    let_two_days_pass(home)

    def seal_then_tidy(*arguments):
        assert compact(home).parts_read == 4
        assert {each.kind for each in clean(home)} == {"abandoned run"}
        return seal(*arguments)

    monkeypatch.setattr(plan, "seal", seal_then_tidy)
    run = plan.plan_run(home, parse_month("2026-05"), parse_day("2026-06-10"))
    # Planned long ago, but a worker has just written to it.
    let_two_days_pass(home)
    compute_shard(home, run.run_id, 0)
    assert clean(home) == []
    assert issued(home, run).invoice_count == 4


def test_an_original_that_a_load_stores_again_meanwhile_stays(home, monkeypatch):
    reserve_arrivals(Ledger(home), 1)
    path = home.root / archive.store(home, "ab12", b"flow")
    let_two_days_pass(home)
    remove = cleaning._remove
    monkeypatch.setattr(cleaning, "_remove", lambda *given: (archive.store(home, "ab12", b"flow"), remove(*given)))
    assert [each.path for each in clean(home)] == [path]
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize("backend", ["sqlite"])
def test_a_killed_clean_up_is_finished_by_the_next(retailer, template):
    home = retailer.home
    for run in (template.early_may, template.may):
        drafted(home, run)
    assert killed_at("before commit", lambda: clean(home), skip=1)
    assert verify(home).faults == []
    clean(home)
    assert [run.status for run in runs_of(home)] == ["draft", "planned"]


@pytest.mark.parametrize("wrong", ["lost", "another home's", "out of date"])
def test_a_wrong_ledger_removes_nothing(new_retailer, template, command, wrong):
    home = new_retailer("sqlite", template.home).home
    if wrong == "lost":
        (home.root / "ledger.sqlite").unlink()
    elif wrong == "another home's":
        other = new_retailer("sqlite")
        a_correction_for_may(other)
        shutil.copyfile(other.home.root / "ledger.sqlite", home.root / "ledger.sqlite")
    else:
        with Ledger(home).write() as connection:
            cleaning.forget_runs(connection, [template.may.run_id])
    let_two_days_pass(home, ledger_too=False)
    before = files(home)
    code, said = command(home, "clean")
    assert (code, "Check ledger_url" in said) == (1, True)
    assert files(home) >= before
    assert command(home, "verify")[0] == 1
