"""Made-up homes on either kind of ledger. Pricing takes a second, so each is built once and then copied."""

import itertools
import multiprocessing
import os
import resource
import secrets
import shutil
import signal
import time
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import cache

import pytest

from bolletta.billing.drafts import close_draft
from bolletta.billing.issue import issue_run
from bolletta.billing.plan import plan_run
from bolletta.billing.shard import compute_shard
from bolletta.civil_time import now, parse_day, parse_month
from bolletta.cli.main import run as run_command
from bolletta.home import Home
from bolletta.ledger import Ledger, schema
from bolletta.ledger.runs import Run, all_runs
from bolletta.maintenance.backups import copy_rows
from tests.support.loading import exit_code, start_child
from tests.support.postgres import postgres_server
from tests.support.retailer import Retailer, pod

CURVE_POINTS, READ_POINT = [pod(1), pod(2), pod(3)], pod(4)
POINT_COUNT = 4


@dataclass
class Template:
    """Four points, May and June 2026 loaded, and three runs that are computed but not yet drafts."""

    home: Home
    early_may: Run
    may: Run  # in two shards
    june: Run


def computed(home, month, date, **settings):
    home = replace(home, settings=home.settings.model_copy(update=settings))
    run = plan_run(home, parse_month(month), parse_day(date))
    for shard in range(run.shard_count):
        compute_shard(home, run.run_id, shard)
    return run


@cache
def _template(base):
    retailer = Retailer(base / "ledger-template", "threads = 1\n")
    retailer.contracts(*({"pod": point, "start_date": "2026-05-01"} for point in (*CURVE_POINTS, READ_POINT)))
    retailer.prices("2026-05", "2026-06")
    retailer.pra("2026-05", "2026-06")
    for point in CURVE_POINTS:
        retailer.curves({point: 0.25}, "2026-05", "2026-06")
    retailer.readings(
        (READ_POINT, "2026-04-30", 1000), (READ_POINT, "2026-05-31", 1200), (READ_POINT, "2026-06-30", 1350)
    )
    home = retailer.home
    early_may = computed(home, "2026-05", "2026-06-09")
    may = computed(home, "2026-05", "2026-06-10", points_per_shard=2)
    return Template(home, early_may, may, computed(home, "2026-06", "2026-07-10"))


@pytest.fixture
def template(tmp_path_factory):
    return _template(tmp_path_factory.getbasetemp())


@pytest.fixture(scope="session")
def postgres():
    with postgres_server() as server:
        yield server


@pytest.fixture(params=["sqlite", pytest.param("postgresql", marks=pytest.mark.slow)])
def backend(request):
    return request.param


@pytest.fixture
def new_retailer(request, tmp_path):
    """Makes a retailer with an empty home, or a copy of a home, on that kind of ledger."""
    numbers = itertools.count()

    def make(backend, like=None):
        folder, settings = tmp_path / str(next(numbers)), "threads = 1\n"
        if backend == "postgresql":
            settings += f'ledger_url = "{request.getfixturevalue("postgres").url(f"t{secrets.token_hex(6)}")}"\n'
        if like:
            shutil.copytree(like.root, folder / "home", ignore=shutil.ignore_patterns("ledger.sqlite"))
        made = Retailer(folder, settings)
        if like:
            with Ledger(like).read() as source, Ledger(made.home, is_being_copied=True).write() as target:
                copy_rows(source, target)
        return made

    return make


@pytest.fixture
def retailer(new_retailer, backend, template):
    """A copy of the template."""
    return new_retailer(backend, template.home)


@pytest.fixture
def command(capfd):
    """Runs `bolletta` in this process, and returns its exit code and all that it printed."""

    def call(home, *arguments):
        capfd.readouterr()
        code = run_command(["--home", str(home.root), *map(str, arguments)])
        return code, "".join(capfd.readouterr())

    return call


def drafted(home, run):
    return close_draft(home, run, passed_checks=True)


def issued(home, run):
    return issue_run(home, drafted(home, run).run_id)


def runs_of(home):
    with Ledger(home).read() as connection:
        return all_runs(connection)


def numbers(retailer, *months):
    return sorted(row["number"] for month in months for row in retailer.export("invoices", month) if row["number"])


def consecutive(year, first, last):
    return [f"{year}/{number:07}" for number in range(first, last + 1)]


def let_two_days_pass(home, *, ledger_too=True):
    then = time.time() - 2 * 86_400
    for path in home.root.rglob("*"):
        os.utime(path, (then, then))
    if ledger_too:
        with Ledger(home).write() as connection:
            for column in (schema.runs.c.created_at, schema.parts.c.replaced_at):
                aged = column.table.update().where(column.is_not(None))
                connection.execute(aged.values({column: now() - timedelta(days=2)}))


def in_children(*works):
    """Run each in its own process, all at once. Returns what each returned or raised, or "killed"."""
    context = multiprocessing.get_context("fork")
    barrier, started = context.Barrier(len(works)), []
    for work in works:
        receiver, sender = context.Pipe(duplex=False)

        def report(work=work, sender=sender):
            barrier.wait(60)
            try:
                sender.send(work())
            except Exception as error:
                sender.send(error)

        started.append((start_child(report), receiver))
    codes = [exit_code(child) for child, _ in started]
    assert set(codes) <= {0, -signal.SIGKILL}
    return ["killed" if code else receiver.recv() for code, (_, receiver) in zip(codes, started, strict=True)]


def die():
    os.kill(os.getpid(), signal.SIGKILL)


def strike_at(step, strike, *, skip=0):
    """In a child: call `strike` at a "flush" of a file, "before commit" or "after commit", passing over `skip` such."""
    reached, write, fsync = itertools.count(), Ledger.write, os.fsync

    def reach(place):
        if place == step and next(reached) == skip:
            strike()

    @contextmanager
    def struck_write(ledger):
        with write(ledger) as connection:
            yield connection
            reach("before commit")
        reach("after commit")

    Ledger.write = struck_write
    os.fsync = lambda descriptor: (reach("flush"), fsync(descriptor))[1]


def killed_at(step, work, *, skip=0):
    """Whether `work` reached that step, where its process was killed."""

    def doomed():
        strike_at(step, die, skip=skip)
        work()

    (outcome,) = in_children(doomed)
    assert outcome in ("killed", None), outcome
    return outcome == "killed"


def on_a_full_disk(work):
    """What `work` raises in a process that the system lets write no byte to any file."""
    (outcome,) = in_children(lambda: (resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0)), work()))
    return outcome


@contextmanager
def full_database_disk(home, table):
    """PostgreSQL answers the commit of any change to that table with its own "disk full"."""
    with Ledger(home).write() as connection:
        connection.exec_driver_sql(
            "create function fail() returns trigger language plpgsql as "
            "$$ begin raise disk_full using message = 'No space left on device'; end $$"
        )
        connection.exec_driver_sql(
            f"create constraint trigger fail after insert or update on {table} "
            "initially deferred for each row execute function fail()"
        )
    yield
    with Ledger(home).write() as connection:
        connection.exec_driver_sql("drop function fail cascade")
