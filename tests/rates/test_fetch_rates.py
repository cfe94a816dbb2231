"""`fetch-rates` against a real HTTP server on loopback. No test uses the Portale's address."""

from datetime import date

import pytest

from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.ingest.portale_fetch import fetch_rates
from tests.support.portale_server import NOTICE, PortaleServer, parameter_file, path_of

FILE = parameter_file(sigma1=24, sigma2=25)


@pytest.fixture(autouse=True)
def portale(home, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with PortaleServer() as server:
        (home.root / "bolletta.toml").write_text(server.setting)
        yield server


@pytest.fixture
def fetch(home, portale):
    return lambda day, **options: fetch_rates(Home.open(home.root), date.fromisoformat(day), **options)


def test_a_file_is_loaded_when_it_changes_and_only_then(portale, fetch, rates):
    cut_short, changed = parameter_file(sigma1=24), parameter_file(sigma1=26, sigma2=25)
    answers = {"2027-01-04": FILE, "2027-01-05": FILE, "2027-01-06": cut_short, "2027-01-07": changed}
    portale.days = answers | {"2027-01-08": FILE, "2027-04-01": FILE}
    reports = {day: fetch(day) for day in portale.days}
    assert [report.is_loaded for report in reports.values()] == [True, False, False, True, True, True]
    assert portale.paths[0] == "/csv/parametriML/2027_1/PO_Parametri_Mercato_Libero_E_20270104.csv"
    assert any("8% above the file of 2027-01-04" in doubt for doubt in reports["2027-01-07"].doubts)
    assert "every figure is that of last quarter's file" in reports["2027-04-01"].doubts[0]
    assert rates("2027-02", "TD_RESIDENT")["sigma1"]["source"] == "Portale Offerte file of 2027-01-08"


def test_days_without_a_file_are_passed_over_and_an_older_one_keeps_its_own_quarter(portale, cli, rates):
    answers = [NOTICE, b"", parameter_file(), 302, b"x" * 1_000_001, FILE[:-12]]
    portale.days = {f"2027-01-0{6 - back}": answer for back, answer in enumerate(answers)} | {"2026-12-30": FILE}
    done = cli("fetch-rates", "2027-01-06")
    assert done.code == 0
    assert "20261230.csv is loaded. It is of the quarter before, and has no rate for 2027-01." in done.out
    assert done.err.count("warning: no file for") == 7
    assert "2027-01-06: a notice came in its place" in done.err
    assert "/elsewhere" not in portale.paths
    assert rates("2027-01", "TD_RESIDENT")["sigma1"]["status"] == "missing"
    assert "Refusals: none" in cli("status").out


def test_a_week_of_notices_is_an_error(portale, cli):
    portale.days = {f"2027-01-{day}": NOTICE for day in range(10, 21)}
    done = cli("fetch-rates", "2027-01-20")
    assert (done.code, "Check portale_url" in done.err, len(portale.paths)) == (1, True, 8)


@pytest.mark.parametrize(("answer", "cause"), [(503, "HTTP 503"), ("cut", "connection failed"), ("hang", "timed out")])
def test_a_failing_site_is_not_taken_for_an_empty_day(portale, fetch, answer, cause):
    portale.days = {"2027-01-05": answer, "2027-01-04": FILE}
    with pytest.raises(BollettaError, match=cause) as raised:
        fetch("2027-01-05", timeout_seconds=0.2 if answer == "hang" else 60)
    assert isinstance(raised.value.__cause__, OSError)  # so Airflow tries again
    assert portale.paths == [path_of("2027-01-05")]


def test_a_password_in_the_address_is_refused_and_not_repeated(home, portale, cli):
    (home.root / "bolletta.toml").write_text(portale.setting.replace("//", "//me:s3cret@"))
    done = cli("fetch-rates")
    assert (done.code, "s3cret" in done.err, portale.paths) == (2, False, [])


def test_a_withdrawn_file_does_not_come_back_under_the_next_days_name(portale, fetch, cli, rates):
    portale.days = {"2027-01-04": FILE, "2027-01-05": FILE}
    name = fetch("2027-01-04").file_name
    withdrawn = cli("withdraw", name, "--why", "wrong")
    assert withdrawn.code == 0, withdrawn.err
    assert f"it is a copy of {name}, which was withdrawn" in fetch("2027-01-05").outcome
    assert rates("2027-01", "TD_RESIDENT")["sigma1"]["status"] == "missing"
