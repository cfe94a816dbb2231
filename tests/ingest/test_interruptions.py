"""A kill or a full disk at each step of a load, and two loaders at once."""

import errno
import itertools
import multiprocessing
import os
import resource
import shutil
import signal
import sys

import numpy as np
import pytest
from sqlalchemy import Engine, event

from bolletta.cli.main import run
from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.ingest import loader
from bolletta.ingest.archive import original_bytes
from bolletta.ingest.inbox import load_inbox
from bolletta.ingest.loader import load_paths
from bolletta.ingest.steps import storing
from bolletta.lake.durable import checksum
from bolletta.ledger import Ledger
from bolletta.samples import sii
from tests.support.loading import (
    CONTRACT_HEADER,
    DAY,
    configured,
    contract,
    exit_code,
    ledger_rows,
    parts,
    pod,
    reading,
    start_child,
    stored,
    write,
)

pytestmark = pytest.mark.slow

FILES = {
    "a.xml": sii.flow("PDO2G", [sii.curve_block(pod(1), DAY, [5] * 96, registers_wh=[1, 2, 3])]),
    "bad.xml": "<",
    "c.xml": reading(2),
}
# Sources, curves and registers: before the load, after its first batch of two files, and after its second.
WHOLE_STATES = [(0, 0, 0), (1, 1, 1), (2, 1, 2)]


@pytest.fixture
def fresh_home(home, tmp_path, monkeypatch):
    monkeypatch.setattr(loader, "BATCH_DOCUMENTS", 2)
    Ledger(configured(home))
    numbers = itertools.count()

    def make():
        copy = Home.open(shutil.copytree(home.root, tmp_path / str(next(numbers))))
        write(copy.inbox, FILES)
        return copy

    return make


def strike_at(step, strike, patch):
    """Call `strike` at the given one of a load's writes: a flush of a file, a commit or a move."""
    steps = itertools.count()

    def count(*_):
        if next(steps) == step:
            strike()

    def counted(function, when=lambda *_: True):
        return lambda *arguments: (when(*arguments) and count(), function(*arguments))[1]

    patch.setattr(os, "fsync", counted(os.fsync, lambda descriptor: os.path.isfile(descriptor)))  # noqa: PTH113
    patch.setattr(shutil, "move", counted(shutil.move))
    event.listen(Engine, "commit", count)
    return lambda: event.remove(Engine, "commit", count)


def state(home):
    for part in parts(home):
        assert checksum(home.root / part.path) == part.sha256
    sources = ledger_rows(home, "sources")
    assert all(original_bytes(home, source) for source in sources)
    return len(sources), *(
        sum(part.row_count for part in parts(home) if part.dataset == name) for name in ("curves", "registers")
    )


def check_that_a_retry_finishes(home):
    interrupted = state(home)
    load_inbox(home)
    assert state(home) == WHOLE_STATES[-1]
    assert list(home.inbox.iterdir()) == []
    assert sorted(path.name for path in (home.root / "refused").iterdir()) == ["bad.xml", "bad.xml.reason.txt"]
    assert [row.name for row in ledger_rows(home, "refusals")] == ["bad.xml"]
    return interrupted


def test_a_kill_at_each_step(fresh_home, monkeypatch):
    seen = set()
    for step in itertools.count():
        home = fresh_home()

        def load_until_killed(step=step, home=home):
            strike_at(step, lambda: os.kill(os.getpid(), signal.SIGKILL), monkeypatch)
            load_inbox(home)

        code = exit_code(start_child(load_until_killed))
        if code == 0:
            break
        assert code == -signal.SIGKILL
        seen.add(check_that_a_retry_finishes(home))
    assert sorted(seen) == WHOLE_STATES


def test_a_full_disk_at_each_step(fresh_home):
    struck = []

    def no_space():
        struck.append(True)
        raise OSError(errno.ENOSPC, "No space left on device")

    seen = set()
    for step in itertools.count():
        home = fresh_home()
        with pytest.MonkeyPatch.context() as patch:
            stop_counting = strike_at(step, no_space, patch)
            try:
                code = run(["--home", str(home.root), "ingest", "--inbox"])
            finally:
                stop_counting()
        if len(struck) == step:
            break
        # A file that cannot be moved out is loaded all the same, and only warns.
        assert code == 1 or (code == 3 and state(home) == WHOLE_STATES[-1])
        assert not list(home.archive.rglob("*.partial"))
        seen.add(check_that_a_retry_finishes(home))
    assert sorted(seen) == WHOLE_STATES


@pytest.mark.parametrize("most_bytes", [0, 100_000], ids=["the ledger", "a part"])
def test_a_write_that_the_system_denies(home, tmp_path, most_bytes):
    # Each file is small in the archive, but together they make a part of over 100 kB.
    noise = np.random.default_rng(0).integers(20_000, size=(30, 31 * 96))
    files = {f"{n}.xml": sii.flow("PDO", [sii.curve_block(pod(n), DAY.replace(day=1), noise[n])]) for n in range(30)}
    given = write(tmp_path / "given", files)
    Ledger(home)

    def load_with_small_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (most_bytes, most_bytes))
        try:
            load_paths(home, [given])
        except BollettaError:
            sys.exit(7)

    assert exit_code(start_child(load_with_small_files)) == 7
    assert (state(home), list(home.lake.rglob("*.parquet"))) == ((0, 0, 0), [])
    assert load_paths(home, [given]).rows == {"curves": 30 * 31}


def race(home, folders, monkeypatch):
    """Each loader writes its first parts, then waits for the other before it commits."""
    Ledger(home)
    barrier, write_parts = multiprocessing.get_context("fork").Barrier(2), storing._write

    def write_and_wait(*arguments):
        monkeypatch.setattr(storing, "_write", write_parts)
        written = write_parts(*arguments)
        barrier.wait(60)
        return written

    monkeypatch.setattr(storing, "_write", write_and_wait)
    children = [start_child(lambda folder=folder: load_paths(home, [folder])) for folder in folders]
    assert [exit_code(child) for child in children] == [0, 0]
    assert len(list(home.lake.rglob("*.parquet"))) == len(parts(home))


def test_two_loaders_never_load_the_same_bytes_twice(home, tmp_path, monkeypatch):
    race(home, [write(tmp_path / str(own), {"both": reading(0), "own": reading(own)}) for own in (1, 2)], monkeypatch)
    assert sorted(row["pod"] for row in stored(home, "registers")) == [pod(0), pod(1), pod(2)]


def test_two_loaders_never_let_in_contracts_that_overlap(home, tmp_path, monkeypatch):
    import bolletta.ingest.steps.contract_screening  # noqa: F401 (once, not in each child)

    files = [{"a.csv": CONTRACT_HEADER + contract(0, f"2026-0{own}-01") + contract(own)} for own in (1, 2)]
    race(home, [write(tmp_path / str(index), each) for index, each in enumerate(files)], monkeypatch)
    contracts = stored(home, "contracts")
    assert sorted(row["pod"] for row in contracts) == [pod(0), pod(1), pod(2)]
    # The file that committed second also ranks second.
    assert [source.commit_seq for source in ledger_rows(home, "sources")] == [1, 2]
    assert [row.scope for row in ledger_rows(home, "refusals")] == ["row"]
