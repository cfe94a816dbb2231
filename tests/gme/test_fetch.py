"""The client against a real HTTP server on loopback. No test uses GME's address."""

import logging
import traceback
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import pyarrow.parquet as pq
import pytest

from bolletta.errors import UsageError
from bolletta.ingest.gme.api import Client
from bolletta.ingest.gme.fetch import Credentials, FetchFailed, fetch_prices, missing_days
from bolletta.ingest.loader import load_paths
from bolletta.samples.gme import api_rows, daily_xml, made_up_prices
from bolletta.settings.limits import Limits
from tests.support.gme_server import GmeServer, packed

DAY = date(2026, 5, 4)
NEXT = DAY + timedelta(days=1)


@pytest.fixture
def gme(monkeypatch):
    with GmeServer() as server:
        server.today = date(2026, 11, 10)
        for name, value in server.environment.items():
            monkeypatch.setenv(name, value)
        yield server


@pytest.fixture
def fetch(home, gme):
    def call(first=DAY, last=None, credentials=None, **options):
        return fetch_prices(home, credentials or gme.credentials, first, last or first, clock=gme.clock, **options)

    return call


@pytest.fixture
def client(gme):
    return Client(gme.credentials, gme.clock, Limits())


def stored(home):
    rows = [row for path in (home.lake / "prices").rglob("*.parquet") for row in pq.read_table(path).to_pylist()]
    return [row["pun_eur_mwh"] for row in sorted(rows, key=lambda row: (row["source_id"], row["day"], row["period"]))]


def test_a_range_is_asked_by_month_and_split_where_quarters_begin(home, gme, fetch):
    first, last, steps = date(2025, 9, 30), date(2025, 10, 1), []
    assert fetch(first, last, progress=lambda *step: steps.append(step)).loaded == [first, last]
    assert [(body["IntervalStart"], body["IntervalEnd"], body["Attributes"]) for body in gme.data_requests] == [
        (20250930, 20250930, {}),
        (20251001, 20251001, {"GranularityType": "PT15"}),
    ]
    assert stored(home) == made_up_prices(first) + made_up_prices(last, quarters=True)
    assert steps == [(1, 2), (2, 2)]


def test_fetching_again_stores_only_corrections(home, gme, fetch):
    original = made_up_prices(DAY, quarters=True)
    fetch(DAY, NEXT)
    gme.prices[DAY] = [price + Decimal("0.000005") for price in original]
    again = fetch(DAY, NEXT)
    assert (again.loaded, again.unchanged, len(stored(home))) == ([], [DAY, NEXT], 192)
    for prices in ([Decimal(250), *original[1:]], original):
        gme.prices[DAY] = prices
        assert fetch(DAY, NEXT).corrected == [DAY]
        assert stored(home)[-96:] == prices
    assert len(stored(home)) == 192 + 2 * 96


@pytest.mark.parametrize(
    ("cuts_range_short", "unpublished"), [(True, "no data"), (False, "no data"), (False, "empty"), (False, "404")]
)
def test_an_unpublished_tomorrow_does_not_fail_today(gme, fetch, cuts_range_short, unpublished):
    gme.today, gme.cuts_range_short, gme.unpublished = DAY, cuts_range_short, unpublished
    report = fetch(DAY, NEXT)
    assert (report.loaded, report.unpublished) == ([DAY], [NEXT])


def test_a_range_far_into_the_future_stops_asking(gme, fetch):
    report = fetch(date(2027, 1, 1), date(2030, 12, 31))
    assert (len(report.unpublished), len(gme.data_requests)) == (1461, 1)


def test_missing_days_are_those_with_an_hour_unpriced(home, gme, fetch, tmp_path):
    long_day = date(2026, 10, 25)
    days = [long_day + timedelta(days=step) for step in range(3)]
    assert missing_days(home, days[0], days[2]) == days
    gme.prices[long_day] = [Decimal(100)] * 99
    assert fetch(days[0], days[1]).unpublished == [long_day]
    assert missing_days(home, days[0], days[2]) == [days[0], days[2]]
    (tmp_path / "hours.xml").write_bytes(daily_xml(long_day, [Decimal(100)] * 25))
    load_paths(home, [tmp_path / "hours.xml"])
    assert missing_days(home, days[0], days[2]) == [days[2]]


def test_the_token_is_renewed_in_time_and_after_a_401(gme, client):
    client.price_rows(DAY, DAY)
    gme.seconds += 299
    gme.token_seconds = 10
    client.price_rows(DAY, DAY)
    gme.seconds += 11
    assert client.price_rows(DAY, DAY)
    assert [endpoint[0] for _, endpoint, _ in gme.calls] == list("ARARRAR")
    assert gme.statuses == [200, 200, 200, 200, 401, 200, 200]


def test_the_client_keeps_to_ten_calls_a_minute(gme, client):
    gme.calls_a_minute = 10
    for _ in range(24):
        client.price_rows(date(2024, 1, 1), date(2024, 1, 1))
    assert (set(gme.statuses), gme.seconds) == ({200}, 122)


@pytest.mark.parametrize(
    ("fault", "retry_after", "wait"),
    [
        (429, None, 61),
        (429, 20, 20),
        ((500, "maxDataPerMinute exceeded"), None, 61),
        (503, None, 5),
        ("drop", None, 5),
        ("html", None, 5),
    ],
)
def test_passing_trouble_is_waited_out(gme, client, fault, retry_after, wait):
    gme.faults, gme.retry_after, gme.pascal_case = [fault], retry_after, True
    assert len(client.price_rows(DAY, DAY)) == 4 * 96
    assert gme.sleeps == [wait]


def test_a_time_out_is_tried_again(gme):
    gme.faults = ["hang"]
    assert Client(gme.credentials, replace(gme.clock, timeout_seconds=0.5), Limits()).price_rows(DAY, DAY)
    assert gme.sleeps[0] == 5


@pytest.mark.parametrize(
    ("faults", "cause", "requests"),
    [
        ([500] * 9, "HTTP 500", 5),
        (["drop"] * 9, "connection failed", 5),
        ([401] * 9, "HTTP 401", 2),
        ([403], "HTTP 403", 1),
        ([307], "HTTP 307", 1),
        ([(200, {"resultRequest": "Account suspended"})], "Account suspended", 1),
        (["not a zip"], "not a zip", 1),
        ([(200, packed(api_rows({DAY: [Decimal(9000)]})))], "beyond 4500", 1),
        ([(200, packed(api_rows({DAY: [Decimal(90)]})[:1]))], "not the PUN", 1),
    ],
)
def test_lasting_trouble_ends_in_a_clear_failure(home, gme, fetch, faults, cause, requests):
    gme.faults = list(faults)
    with pytest.raises(FetchFailed, match=cause):
        fetch()
    assert (len(gme.data_requests), stored(home)) == (requests, [])


@pytest.mark.parametrize("status", [200, 401])
def test_the_password_reaches_no_message(gme, fetch, caplog, status):
    caplog.set_level(logging.DEBUG)
    gme.login_refusal_status = status
    secret = "mistyped" + "-secret"
    wrong = replace(gme.credentials, password=secret)
    with pytest.raises(FetchFailed, match="refused the login of operator") as caught:
        fetch(credentials=wrong)
    assert secret not in "".join([*traceback.format_exception(caught.value), caplog.text, repr(wrong)])
    assert len(gme.calls) == 1


def test_credentials_come_from_the_environment(gme, monkeypatch):
    assert Credentials.from_environment() == gme.credentials
    monkeypatch.setenv("GME_PASSWORD", "")
    assert Credentials.from_environment() is None
    with pytest.raises(UsageError, match="no user or password"):
        replace(gme.credentials, base_url=gme.url.replace("//", "//user:secret@"))


def test_the_command_warns_of_unpublished_days(gme, cli):
    gme.published_until = DAY
    done = cli("fetch-prices", DAY, DAY + timedelta(days=2))
    assert (done.code, done.out) == (0, "Days loaded: 1. Already loaded: 0.\n")
    assert "not published" in done.err
    assert "2026-05-05 to 2026-05-06" in done.err


def test_a_later_month_that_fails_keeps_the_earlier_ones(home, gme, cli):
    gme.faults = [None, 403, 403]
    done = cli("fetch-prices", "2026-04-30", "2026-05-01")
    assert (done.code, len(stored(home))) == (3, 96)
    assert "from 2026-05-01 to 2026-05-01 were not fetched" in done.err
    assert cli("fetch-prices", "2026-05-01", "2026-05-01").code == 1


def test_a_wrong_call_asks_gme_nothing(gme, cli, monkeypatch):
    assert cli("fetch-prices", NEXT, DAY).code == 2
    monkeypatch.delenv("GME_USERNAME")
    done = cli("fetch-prices", DAY, DAY)
    assert (done.code, gme.calls) == (2, [])
    assert "GME_USERNAME" in done.err
