"""The daily job's choices."""

from datetime import UTC, date, datetime

import pytest

from bolletta.ingest.gme.fetch import missing_days
from bolletta.samples.gme import daily_xml, daily_xml_name, made_up_prices
from bolletta.workflows.daily import catch_up_range, fetch_missing_prices, open_months
from tests.support.portale_server import PortaleServer, parameter_file
from tests.support.retailer import Retailer, hours_of, pod
from tests.support.small_portfolio import BILLED, small_retailer

pytestmark = pytest.mark.slow

TODAY = date(2026, 6, 15)


def with_prices(folder, *days):
    retailer = Retailer(folder)
    for day in days:
        retailer.load(daily_xml(day, made_up_prices(day)), daily_xml_name(day))
    return retailer.home


@pytest.mark.parametrize(
    ("priced", "first_day"),
    [
        ([], date(2026, 5, 1)),
        ([date(2026, 6, 3)], date(2026, 5, 1)),
        ([date(2026, 2, 20)], date(2026, 2, 1)),
        ([date(2019, 2, 20)], date(2025, 6, 1)),
    ],
)
def test_catching_up_starts_at_the_first_priced_month_within_bounds(tmp_path, priced, first_day):
    assert catch_up_range(with_prices(tmp_path, *priced), TODAY) == (first_day, date(2026, 6, 16))


def test_only_missing_days_are_asked_for(tmp_path, gme):
    home = with_prices(tmp_path, date(2026, 6, 12), date(2026, 6, 13))
    gme.today = TODAY
    first, tomorrow = date(2026, 6, 10), date(2026, 6, 16)

    report = fetch_missing_prices(home, gme.credentials, first, tomorrow, clock=gme.clock)

    asked = [(request["IntervalStart"], request["IntervalEnd"]) for request in gme.data_requests]
    assert asked == [(20260610, 20260611), (20260614, 20260616)]
    assert [day.day for day in report.loaded] == [10, 11, 14, 15]
    assert report.unpublished == missing_days(home, first, tomorrow) == [tomorrow]


def test_the_quota_holds_across_the_gaps_of_one_fetch(tmp_path, gme):
    retailer = Retailer(tmp_path)
    priced = [{"date": day, "hour": hour, "pun_eur_mwh": 90} for day, hour, _ in hours_of("2026-05") if day.day % 2]
    retailer.table(priced)
    gme.today, gme.calls_a_minute = TODAY, 10

    report = fetch_missing_prices(retailer.home, gme.credentials, date(2026, 5, 1), date(2026, 5, 21), clock=gme.clock)

    assert [day.day for day in report.loaded] == list(range(2, 21, 2))
    # One login and ten gaps: the eleventh call waits out the minute, and none is refused.
    assert (gme.statuses, gme.seconds) == ([200] * 11, 61)


def test_last_month_is_open_until_it_is_issued_for_every_point(tmp_path):
    retailer = small_retailer(tmp_path, "2026-05")
    retailer.bill("2026-05", issue=True, pods=BILLED[:1])
    assert open_months(retailer.home, TODAY) == [date(2026, 5, 1), date(2026, 6, 1)]
    retailer.bill("2026-05", issue=True)
    assert open_months(retailer.home, TODAY) == [date(2026, 6, 1)]


def test_the_dags_fetch_rates_and_tell_what_is_doubtful_and_what_is_missing(airflow, home, mailbox):
    with PortaleServer() as portale:
        retailer = Retailer(home.root.parent, f"fetch_rates = true\n{portale.setting}")
        retailer.contracts({"pod": pod(1), "start_date": "2026-12-01"})
        portale.days["2026-12-15"] = parameter_file(sigma1=46)
        noon = datetime(2026, 12, 15, 12, tzinfo=UTC)
        run = airflow.run_dag("daily_ingest", logical_date=noon, mark_success="check_inputs|compact")
    assert (run.state, run.tasks["fetch_rates"]) == ("success", "success"), run.log
    assert "100% above the shipped value" in mailbox.bodies["[bolletta] Fetched rates need a look"]

    run = airflow.run_dag("data_quality_report", logical_date=noon, mark_success="write_report")
    assert run.state == "success", run.log
    assert "2027-01: rates for TD_RESIDENT (points would be held)" in mailbox.bodies["[bolletta] Rates are missing"]
