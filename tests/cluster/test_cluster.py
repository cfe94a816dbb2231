"""The topology of docker-compose.yaml, natively: a worker dies in mid-run and the month is still issued once."""

import csv
import io
from contextlib import contextmanager
from dataclasses import replace

import psycopg
import pytest

from bolletta.civil_time import add_months, today
from bolletta.home import Home
from bolletta.ingest.gme.fetch import missing_days
from tests.support.cluster import WORKERS, Cluster
from tests.support.documents import SELLER
from tests.support.gme_server import GmeServer
from tests.support.postgres import postgres_server
from tests.support.small_portfolio import delivery, fill_inbox, issued_invoices, small_retailer

pytestmark = pytest.mark.cluster

MONTH, INVOICE_DATE = "2026-05", "2026-06-10"
_SHARD_GATE = """
create function wait_at_gate() returns trigger language plpgsql as
    $$ begin perform pg_advisory_xact_lock_shared(1); return new; end $$;
create trigger gate before insert on run_files for each row when (new.shard is not null)
    execute function wait_at_gate();
select pg_advisory_lock(1);
"""


@pytest.fixture
def gme():
    with GmeServer() as server:
        yield server


@pytest.fixture
def cluster(tmp_path, gme):
    home = Home.open(tmp_path / "shared-home")
    (home.root / "bolletta.toml").write_text("points_per_shard = 2\n" + SELLER, "utf-8")
    # Half a year away, so that only the test starts runs.
    never_now = f"0 6 1 {add_months(today(), 6).month} *"
    variables = gme.environment | {"BOLLETTA_INGEST_SCHEDULE": never_now, "BOLLETTA_BILLING_SCHEDULE": never_now}
    with postgres_server() as postgres, Cluster(tmp_path / "cluster", home.root, postgres, variables) as services:
        services.start()
        yield services


@contextmanager
def shards_held_at_commit(ledger_url):
    """Yields a function that names the worker whose shard is computed and waits, uncommitted, in the ledger."""
    query = "select application_name from pg_stat_activity where wait_event = 'advisory' and query like '%run_files%'"
    with psycopg.connect(ledger_url, autocommit=True) as connection:
        connection.execute(_SHARD_GATE)
        yield lambda: next((name for (name,) in connection.execute(query)), None)


def test_a_month_is_loaded_billed_and_issued_once_though_a_worker_dies(cluster, cli, gme, tmp_path):
    ledger_url = cluster.environment("cli")["BOLLETTA_LEDGER_URL"]
    shared = Home.open(cluster.home)
    shared = replace(shared, settings=shared.settings.model_copy(update={"ledger_url": ledger_url}))

    fill_inbox(shared, delivery(MONTH))
    ingest = cluster.trigger("daily_ingest")
    cluster.wait_for("daily_ingest", lambda: cluster.has_succeeded(ingest))
    assert not list(shared.inbox.iterdir())
    assert not missing_days(shared, add_months(today(), -1), gme.today)
    reported = "/api/v2/dags/data_quality_report/dagRuns?run_type=asset_triggered&state=success"
    cluster.wait_for("data_quality_report", lambda: cluster.api("GET", reported)["dag_runs"])

    for name in ("redis", "api-server", "scheduler", "dag-processor", "triggerer", WORKERS[0]):
        cluster.wait_for(f"the health of {name}", lambda name=name: cluster.is_healthy(name))
    assert cluster.listening_addresses() == {("127.0.0.1", cluster.api_port), ("127.0.0.1", cluster.redis_port)}

    with shards_held_at_commit(ledger_url) as waiting_worker:
        billing = cluster.trigger("monthly_billing", {"month": MONTH, "invoice_date": INVOICE_DATE})
        # Each worker has one slot, so with both shards running each has one and no other task is lost.
        cluster.wait_for("both shards", lambda: _states(cluster, billing, "bill_shard") == ["running", "running"])
        victim = cluster.wait_for("a shard's commit", waiting_worker)
        cluster.kill(victim)
    cluster.wait_for("monthly_billing", lambda: cluster.has_succeeded(billing))

    tasks = cluster.tasks(billing)
    assert max(task["try_number"] for task in tasks if task["task_id"] == "bill_shard") >= 2
    assert issued_invoices(shared) == [(MONTH, 3)]

    small_retailer(tmp_path, MONTH)
    assert cli("bill", MONTH, "--date", INVOICE_DATE, "--issue").code == 3
    exports = {
        table: cluster.run("cli", ["bolletta", "export", table, MONTH]).stdout for table in ("lines", "invoices")
    }
    assert exports["lines"] == cli("export", "lines", MONTH).out
    numbers = sorted(row["number"] for row in csv.DictReader(io.StringIO(exports["invoices"])))
    assert numbers == ["2026/0000001", "2026/0000002", "2026/0000003"]
    for pattern in ("pdf/*.pdf", "fatturapa/*.xml"):
        assert len(list((shared.root / "documents" / MONTH).glob(pattern))) == 3

    logs = [path.read_text(errors="replace") for path in cluster.folder.glob("logs/**/*.log")]
    logs += [path.read_text(errors="replace") for path in cluster.folder.glob("*.log")]
    assert not any(gme.password in log or cluster.variables["LEDGER_DB_PASSWORD"] in log for log in logs)


def _states(cluster, run, task_id):
    return [task["state"] for task in cluster.tasks(run) if task["task_id"] == task_id]
