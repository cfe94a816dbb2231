"""The DAGs and the plugin, run for real. They share one file, and so one Airflow process, also under xdist."""

import csv
import io
import json
import re
from datetime import UTC, datetime
from urllib.parse import urlencode

import pyarrow.parquet as pq
import pytest

from bolletta.civil_time import add_months, today
from bolletta.ingest.gme.fetch import missing_days
from bolletta.ledger import Ledger
from bolletta.ledger.runs import all_runs
from tests.support.documents import SELLER
from tests.support.small_portfolio import (
    BILLED,
    NO_WAITING,
    delivery,
    fill_inbox,
    issued_invoices,
    small_retailer,
)

pytestmark = pytest.mark.slow

MAY = {"month": "2026-05", "invoice_date": "2026-06-10"}
APRIL_AND_MAY = {"first_month": "2026-04", "last_month": "2026-05", "invoice_date": "2026-06-10"}
APPROVAL = "require_approval = true\n"
ALL_BUT_PLAN = "(?!plan$).*"


def runs_of(home):
    with Ledger(home).read() as connection:
        return all_runs(connection)


def reports_tab(airflow, run):
    """The text of each page that the run's Reports tab links to, by title."""
    _, tab, _ = airflow.request("GET", f"/bolletta/dag-run?{urlencode({'dag_id': run.dag_id, 'run_id': run.run_id})}")
    pages = {}
    for link, title in re.findall(r'<a href="(.*?)" target="report">(.*?)</a>', tab):
        status, pages[title], _ = airflow.request("GET", f"/bolletta/{link}")
        assert status == 200, link
    return pages


def test_the_dag_ids_and_parameters_are_the_promised_ones(airflow):
    dags, import_errors = airflow.describe()
    assert not import_errors
    assert dags == {
        "daily_ingest": {},
        "monthly_billing": {"month": None, "invoice_date": None, "issue": True},
        "billing_backfill": {
            "first_month": None,
            "last_month": None,
            "pods": None,
            "fetch_prices": False,
            "invoice_date": None,
            "issue": False,
        },
        "data_quality_report": {"month": None},
    }


def test_monthly_billing_issues_the_lines_of_the_cli_once_whatever_is_cleared(airflow, cli, home, tmp_path, mailbox):
    small_retailer(tmp_path, "2026-05", settings="points_per_shard = 2\n" + SELLER)
    assert cli("bill", "2026-05", "--date", "2026-06-10").code == 3
    by_cli = cli("export", "lines", "2026-05").out
    assert all(point in by_cli for point in BILLED)

    run = airflow.run_dag("monthly_billing", MAY)

    assert run.state == "success", run.log
    assert run.tasks["bill_shard[0]"] == run.tasks["bill_shard[1]"] == "success"
    assert run.tasks["approve"] == "skipped"
    assert [each.status for each in runs_of(home)] == ["superseded", "issued"]
    assert cli("export", "lines", "2026-05").out == by_cli
    assert "1 of 4 points held" in mailbox.bodies["[bolletta] Points are held"]
    assert "no-such-offer" in reports_tab(airflow, run)["Run report 2026-05"]

    invoices = cli("export", "invoices", "2026-05").out
    mailbox.is_down = True
    for task_id in ("bill_shard", "plan"):
        run = airflow.clear(run, [task_id])
        assert (run.state, run.tasks["issue"]) == ("success", "success"), run.log
        assert cli("export", "invoices", "2026-05").out == invoices
    assert issued_invoices(home) == [("2026-05", 3)]
    for pattern in ("pdf/*.pdf", "fatturapa/*.xml"):
        assert len(list((home.root / "documents" / "2026-05").glob(pattern))) == 3


def test_the_month_is_the_one_before_the_run_in_rome(airflow, home):
    june_in_rome = datetime(2026, 5, 31, 22, 30, tzinfo=UTC)
    first_day = today()
    airflow.run_dag("monthly_billing", logical_date=june_in_rome, mark_success=ALL_BUT_PLAN)
    new_year = datetime(2026, 1, 10, 5, tzinfo=UTC)
    airflow.run_dag("monthly_billing", logical_date=None, run_after=new_year, mark_success=ALL_BUT_PLAN)
    assert [f"{run.billing_month:%Y-%m}" for run in runs_of(home)] == ["2026-05", "2025-12"]
    assert all(first_day <= run.invoice_date <= today() for run in runs_of(home))


def test_a_failed_check_fails_the_run_and_issues_nothing(airflow, home, tmp_path, mailbox):
    small_retailer(tmp_path, "2026-05")
    run = airflow.run_dag("monthly_billing", MAY, mark_success="(?!plan$|bill_shard$).*")
    (path,) = home.runs.glob("*/shard-*/lines.parquet")
    pq.write_table(pq.read_table(path).slice(1), path)

    run = airflow.clear(run, ["check"])

    assert (run.state, run.tasks["check"], run.tasks["issue"]) == ("failed", "failed", "upstream_failed")
    assert run.log.count("starting task_id=check") == 1
    assert [each.status for each in runs_of(home)] == ["failed"]
    assert re.search(
        "adds up from its lines[^<]*does not hold", mailbox.bodies["[bolletta] monthly_billing failed at check"]
    )
    assert "Checks 2026-05" in reports_tab(airflow, run)


def test_only_an_approval_of_the_present_draft_issues_it(airflow, home, tmp_path, mailbox):
    retailer = small_retailer(tmp_path, "2026-05", settings=APPROVAL)

    run = airflow.run_dag("monthly_billing", MAY, mark_success="approve")
    assert run.state == "failed"
    assert "Nobody has approved this draft" in run.log

    run = airflow.clear(run, ["approve"], answer="Reject")
    assert (run.state, run.tasks["issue"]) == ("success", "skipped"), run.log
    assert "Issue the bills of 2026-05?\n2026-05: drafted 3 invoices" in run.questions[0]
    assert "drafted 3 invoices" in mailbox.bodies["[bolletta] Approval needed: Issue the bills of 2026-05?"]
    assert airflow.clear(run, ["issue"]).tasks["issue"] == "skipped"

    correction = retailer.curves({BILLED[0]: "0.9"}, "2026-05")
    run = airflow.clear(run, ["approve"], answer="Approve")
    assert (run.state, run.tasks["issue"]) == ("failed", "failed")
    assert run.log.count("starting task_id=issue") == 1
    assert f"{correction.name} has been loaded since" in mailbox.bodies["[bolletta] monthly_billing failed at issue"]

    run = airflow.clear(run, ["plan", "bill_shard", "check", "issue"], downstream=False)
    assert run.state == "failed"
    assert "The approval is older than the draft" in run.log
    assert issued_invoices(home) == []

    run = airflow.clear(run, ["decide"], answer="Approve")
    assert run.state == "success", run.log
    assert issued_invoices(home) == [("2026-05", 3)]


def test_a_backfill_fetches_prices_and_by_default_only_drafts(airflow, cli, home, tmp_path, gme):
    small_retailer(tmp_path, "2026-05", prices=False)
    conf = APRIL_AND_MAY | {"first_month": "2026-05", "fetch_prices": True, "pods": [BILLED[1].lower()]}
    run = airflow.run_dag("billing_backfill", conf)
    assert run.state == "failed"
    assert "there are no GME credentials" in run.log

    airflow.environment |= gme.environment
    run = airflow.clear(run, ["fetch_prices"])

    assert run.state == "success", run.log
    assert gme.password not in run.log
    invoices = csv.DictReader(io.StringIO(cli("export", "invoices", "2026-05").out))
    assert [(row["pod"], row["status"]) for row in invoices] == [(BILLED[1], "draft")]


def test_a_backfill_waits_for_approval_issues_in_order_and_resumes(airflow, home, tmp_path):
    small_retailer(tmp_path, "2026-04", "2026-05", settings=APPROVAL)
    run = airflow.run_dag("billing_backfill", APRIL_AND_MAY | {"issue": True}, answer="Reject")
    assert (run.state, issued_invoices(home)) == ("success", []), run.log
    assert {"Run report 2026-04", "Run report 2026-05"} < set(reports_tab(airflow, run))

    run = airflow.clear(run, ["approve"], answer="Approve")
    assert (run.state, issued_invoices(home)) == ("success", [("2026-04", 3), ("2026-05", 3)]), run.log

    before = runs_of(home)
    (home.root / "bolletta.toml").write_text("")
    run = airflow.run_dag("billing_backfill", APRIL_AND_MAY | {"issue": True})
    assert (run.state, run.tasks["approve"], run.tasks["issue"]) == ("success", "skipped", "success"), run.log
    assert runs_of(home) == before


def test_daily_ingest_loads_the_inbox_without_credentials(airflow, home, gme, mailbox):
    (home.root / "bolletta.toml").write_text(NO_WAITING)
    fill_inbox(home, delivery("2026-05") | {"<b>{{ 7 * 7 }}.xml": b"<cut short"})

    run = airflow.run_dag("daily_ingest", logical_date=datetime(2026, 6, 3, 12, tzinfo=UTC))

    assert run.state == "success", run.log
    assert (run.tasks["fetch_prices"], gme.calls) == ("skipped", [])
    assert "there are no GME credentials" in run.log
    assert run.tasks["load_batch[0]"] == run.tasks["load_batch[1]"] == "success"
    assert not list(home.inbox.iterdir())
    assert run.asset_events == {"bolletta_prices": {"days_fetched": 0}, "bolletta_inputs": {"files_loaded": 3}}
    assert "&lt;b&gt;{{ 7 * 7 }}.xml" in mailbox.bodies["[bolletta] Files were refused"]
    assert "Input checks 2026-05" in reports_tab(airflow, run)

    run = airflow.run_dag("data_quality_report", logical_date=None, run_after=datetime(2026, 6, 1, 13, tzinfo=UTC))
    assert run.state == "success", run.log
    assert list(reports_tab(airflow, run)) == ["Data quality 2026-05", "Data quality 2026-06"]


def test_daily_ingest_fetches_with_a_connection_and_outlasts_a_refused_login(airflow, home, gme, mailbox):
    (home.root / "bolletta.toml").write_text(NO_WAITING)
    fill_inbox(home, {"contracts.csv": delivery("2026-05")["contracts.csv"]})
    connection = {"conn_type": "generic", "host": gme.url, "login": gme.username, "password": "a lapsed s3cret"}
    airflow.environment["AIRFLOW_CONN_GME_DEFAULT"] = json.dumps(connection)

    run = airflow.run_dag("daily_ingest", mark_success="check_inputs")

    assert (run.state, run.tasks["fetch_prices"], run.tasks["load_batch[0]"]) == ("failed", "failed", "success")
    assert run.asset_events["bolletta_inputs"] == {"files_loaded": 1}
    assert list(mailbox.bodies) == ["[bolletta] daily_ingest failed at fetch_prices"]
    told = run.log + "".join(mailbox.bodies.values())
    assert "GME refused the login" in told
    assert "s3cret" not in told

    airflow.environment["AIRFLOW_CONN_GME_DEFAULT"] = json.dumps(connection | {"password": gme.password})
    run = airflow.run_dag("daily_ingest")

    assert run.state == "success", run.log
    assert not missing_days(home, add_months(gme.today, -1), gme.today)
    assert "s3cret" not in run.log


def test_the_plugin_serves_only_reports_and_only_after_login(airflow, home):
    page = home.reports / "quality" / "2026-05" / "index.html"
    page.parent.mkdir(parents=True)
    page.write_text("a report")
    (home.root / "bolletta.toml").write_text("# private")
    (home.reports / "link.html").symlink_to(home.root / "bolletta.toml")

    served = "/bolletta/files/quality/2026-05/index.html"
    assert airflow.request("GET", served)[:2] == (200, "a report")
    assert "Data quality 2026-05" in airflow.request("GET", "/bolletta/")[1]
    for path in (served, "/bolletta/", "/bolletta/dag-run?dag_id=monthly_billing&run_id=any"):
        assert airflow.request("GET", path, headers={})[0] == 401
        assert airflow.request("GET", path, headers={"Authorization": "Bearer made-up"})[0] == 403
    for path in ("%2E%2E/bolletta.toml", str(home.root / "bolletta.toml"), "link.html", "quality", "%00", "x" * 300):
        assert airflow.request("GET", f"/bolletta/files/{path}")[0] == 404, path

    (plugin,) = [
        each
        for each in json.loads(airflow.request("GET", "/api/v2/plugins")[1])["plugins"]
        if each["name"] == "bolletta"
    ]
    tabs = [view["href"] for view in plugin["external_views"] if view["destination"] == "dag_run"]
    assert tabs == ["/bolletta/dag-run?dag_id={DAG_ID}&run_id={RUN_ID}"]
