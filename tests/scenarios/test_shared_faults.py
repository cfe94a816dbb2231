"""The meter data and mistyped figures in ../shared/faults, each run by the steps of its fault.txt."""

from decimal import Decimal

import pytest

from bolletta.cli.main import run as run_command
from tests.support.retailer import Retailer, matching, pod, total

pytestmark = pytest.mark.slow


@pytest.fixture
def case(shared, tmp_path, capfd):
    """A home with those files or folders of ../shared/faults, and a way to run commands in it."""

    def begin(*names):
        faults = shared / "faults"
        retailer = Retailer(tmp_path, f"threads = 1\n{(faults / 'bolletta.toml').read_text()}")

        def run(*arguments):
            code = run_command(["--home", str(retailer.home.root), *map(str, arguments)])
            assert code in (0, 3), capfd.readouterr().err

        def load(*names):
            run("ingest", *(path for name in names for path in sorted((faults / name).glob("*.csv"))))

        load(*names)
        return retailer, run, load

    return begin


def kwh(retailer, month, **wanted):
    return total(matching(retailer.export("lines", month), component="uc3", **wanted), "quantity")


def held(retailer, month):
    return [(row["pod"], row["reason"]) for row in retailer.export("held", month)]


def test_a_released_reading_feeds_no_estimate(case):
    retailer, run, _ = case("released-reading-poisons-estimate/first")
    retailer.bill("2026-03")
    for number in (1, 2):
        run("release", pod(number), "2026-03", "--why", "false reading")
    retailer.bill("2026-03", issue=True)
    retailer.bill("2026-06", issue=True)
    # 3,000 kWh in 92 days, in bands of 40%, 30% and 30% that are each rounded to the Wh.
    june_kwh = Decimal("391.304") + 2 * Decimal("293.478")
    assert [kwh(retailer, "2026-06", pod=pod(number), supply_month="2026-06") for number in (1, 2)] == [june_kwh] * 2


def test_low_estimates_are_trued_up(case):
    retailer, _, load = case("market", "low-distributor-estimates-never-trued-up/first")
    for month in ("2026-03", "2026-06"):
        retailer.bill(month, issue=True)
    load("low-distributor-estimates-never-trued-up/later")
    retailer.bill("2026-07", issue=True)
    lines = [line for month in ("2026-03", "2026-06", "2026-07") for line in retailer.export("lines", month)]
    own = matching(lines, pod=pod(1))
    for month, days in {"2026-03": 31, "2026-04": 30, "2026-05": 31, "2026-06": 30, "2026-07": 31}.items():
        billed = total(matching(own, component="uc3", supply_month=month), "quantity")
        assert abs(billed - Decimal(700) * days / 153) <= Decimal("0.003")
    assert total(matching(own, section="excise")) == 0


def test_a_self_reading_below_the_estimate_replaces_it(case):
    retailer, _, load = case("market", "self-reading-below-estimate/first")
    retailer.bill("2026-03", issue=True)
    load("self-reading-below-estimate/later")
    retailer.bill("2026-04", issue=True)
    assert (held(retailer, "2026-04"), kwh(retailer, "2026-03") + kwh(retailer, "2026-04")) == ([], 400)


def test_a_vacancy_loses_no_energy(case):
    retailer, run, _ = case("vacancy-loses-energy/first")
    for month in ("2026-03", "2026-04"):
        retailer.bill(month, issue=True)
    assert held(retailer, "2026-04") == [(pod(1), "no_opening_reading")]
    run("release", pod(1), "2026-04", "--why", "the meter stood still")
    retailer.bill("2026-04", issue=True)
    assert kwh(retailer, "2026-04") == 510


def test_an_opening_zero_warns(case):
    retailer, _, _ = case("zero-opening-reading")
    retailer.bill("2026-04")
    assert "opening_zero" in {row["code"] for row in retailer.export("warnings", "2026-04")}


def test_a_power_in_watts_is_held(case):
    retailer, _, _ = case("power-in-watts")
    assert retailer.bill("2026-05").invoice_count == 0
    assert held(retailer, "2026-05") == [(pod(1), "impossible_power")]


def test_an_absurd_deposit_stops_neither_the_month_nor_its_documents(case, tmp_path):
    retailer, run, _ = case("traceback-on-failed-draft/first")
    retailer.bill("2026-03", issue=True)
    assert [row["pod"] for row in retailer.export("invoices", "2026-03")] == [pod(2)]
    run("render", "2026-03", "-o", tmp_path / "pdf")
    assert len(list((tmp_path / "pdf").glob("*.pdf"))) == 1
