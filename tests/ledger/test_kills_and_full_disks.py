"""A killed process or a failed write at each step leaves the home as before or as after, and a retry finishes."""

import errno
from datetime import date
from functools import partial

import pytest

from bolletta.billing.issue import issue_run
from bolletta.billing.plan import plan_run
from bolletta.billing.shard import compute_shard
from bolletta.errors import BollettaError
from bolletta.ingest.loader import load_paths
from bolletta.ledger import Ledger, schema
from bolletta.maintenance.verification import verify
from tests.support.ledgers import (
    consecutive,
    die,
    drafted,
    full_database_disk,
    in_children,
    issued,
    killed_at,
    numbers,
    on_a_full_disk,
    runs_of,
    strike_at,
)
from tests.support.loading import reading, stored, write

pytestmark = pytest.mark.slow


def whole_ledger(home):
    """All but the arrival counter, in which a gap is harmless."""
    with Ledger(home).read() as connection:
        tables = [table for table in schema.metadata.sorted_tables if table is not schema.home]
        return [connection.execute(table.select().order_by(*table.primary_key)).all() for table in tables]


def no_space():
    raise OSError(errno.ENOSPC, "No space left on device")


def interrupt_then_finish(home, work, table, *, writes_files, commit=0):
    """Each attempt is the retry of the one before. The last is killed just after its commit, so it counts."""
    before = whole_ledger(home)
    if writes_files:
        assert killed_at("flush", work)
    if Ledger(home).is_sqlite:
        error = on_a_full_disk(work)
        assert isinstance(error, BollettaError) and str(home.root) in str(error), repr(error)
    else:
        with full_database_disk(home, table), pytest.raises(BollettaError, match=r"the ledger at .* No space left"):
            work()
    assert killed_at("before commit", work, skip=commit)
    assert whole_ledger(home) == before
    assert killed_at("after commit", work, skip=commit)
    assert whole_ledger(home) != before


def test_each_step_of_bill_and_issue(retailer, template):
    home = retailer.home
    issued(home, template.may)

    interrupt_then_finish(home, partial(plan_run, home, date(2026, 6, 1), date(2026, 7, 10)), "runs", writes_files=True)
    run = runs_of(home)[-1]
    assert (run.run_seq, run.status) == (4, "planned")
    steps = [
        (partial(compute_shard, home, run.run_id, 0), "run_files", "planned"),
        (partial(drafted, home, run), "runs", "draft"),
        (partial(issue_run, home, run.run_id), "runs", "issued"),
    ]
    for work, table, status in steps:
        interrupt_then_finish(home, work, table, writes_files=table == "run_files")
        # Whoever started the killed process cannot know that it got through, and repeats it.
        after = whole_ledger(home)
        work()
        assert (whole_ledger(home), runs_of(home)[-1].status) == (after, status)

    assert numbers(retailer, "2026-05", "2026-06") == consecutive(2026, 1, 8)
    # 720 hours of 0.25 kWh at three points, and 1350 - 1200 at the fourth.
    assert [row["kwh"] for row in retailer.export("invoices", "2026-06")] == [180, 180, 180, 150]
    assert verify(home).faults == []


def test_each_step_of_a_load(new_retailer, backend, tmp_path):
    home = new_retailer(backend).home
    load = partial(load_paths, home, [write(tmp_path / "given", {"a.xml": reading(1), "b.xml": reading(2)})])
    Ledger(home)
    for step in ("before commit", "after commit"):
        assert killed_at(step, load)  # as it reserves arrival numbers
    # The flushes of the originals, their folders and the part.
    for skip in (1, 3, 6):
        assert killed_at("flush", load, skip=skip)
    (error,) = in_children(lambda: (strike_at("flush", no_space), load()))
    assert isinstance(error, BollettaError) and "No space left" in str(error)
    assert stored(home, "registers") == []
    interrupt_then_finish(home, load, "sources", writes_files=True, commit=1)
    assert (load().skipped, len(stored(home, "registers")), verify(home).faults) == (2, 2, [])


def test_a_kill_while_the_ledger_is_made(new_retailer, backend, monkeypatch):
    home = new_retailer(backend).home
    with monkeypatch.context() as patch:
        patch.setattr(schema.alembic_version, "create", lambda _: die())
        assert in_children(partial(Ledger, home)) == ["killed"]
    assert runs_of(home) == []
