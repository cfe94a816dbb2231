"""From December 2026, when the shipped rates end, to February 2027. The rates of 2027 are made up."""

import csv
import io
import re
from datetime import date
from decimal import Decimal
from types import SimpleNamespace

import pytest

from bolletta.exports.rate_template import blanks, csv_table
from bolletta.maintenance.coming_rates import coming_rates
from tests.support.arithmetic import band_of, cents, exact
from tests.support.portale_server import parameter_file
from tests.support.retailer import Retailer, hours_of, matching, pod, total
from tests.support.timeline import ADAGIO, ARGOS, PIANETA, PLACET

DECEMBER, JANUARY, FEBRUARY = MONTHS = "2026-12", "2027-01", "2027-02"
HOUSEHOLD, BONUS, MEDIUM_VOLTAGE = pod(1), pod(6), pod(7)
CONTRACTS = {
    HOUSEHOLD: {},
    pod(2): PIANETA | {"social_bonus": 5, "social_bonus_to": "2026-12-31", "tv_licence": "yes"},
    pod(3): ARGOS,
    pod(4): ADAGIO,
    pod(5): PLACET,
    BONUS: {"social_bonus": 2},
    MEDIUM_VOLTAGE: ARGOS | {"voltage": "MT", "power_kw": 200},
}


def opened(folder):
    retailer = Retailer(folder, "provisional_rates_months = 1")
    retailer.contracts(*({"pod": point, "start_date": "2026-12-01"} | terms for point, terms in CONTRACTS.items()))
    retailer.prices(*MONTHS, price=lambda start: 80 + 2 * start.hour)
    retailer.pra(DECEMBER, weight=lambda start: 1 + start.hour)
    days = ("2026-11-30", "2026-12-31", "2027-01-31", "2027-02-28")
    retailer.readings(*((point, day, (100 * at,) * 3) for point in CONTRACTS for at, day in enumerate(days, 1)))
    retailer.load("rate,classes,from,to,value\ncdispd,MT,2026-12,2026-12,0.02\n")
    return retailer


def filled_template(retailer, month):
    """Every charge is 10% above its last value."""
    rows = list(csv.DictReader(io.StringIO(csv_table(blanks(retailer.home, month, None)))))
    for row in rows:
        if (last := re.match(r"last: (\S+)", row["note"])) and "due again" not in row["note"]:
            row["value"] = f"{Decimal(last[1]) * Decimal('1.0' if row['unit'] == 'ratio' else '1.1'):.8f}"
    return rows


@pytest.fixture(scope="module")
def story(tmp_path_factory):
    late = opened(tmp_path_factory.mktemp("late"))
    late.bill(DECEMBER, "2026-12-31", issue=True)
    seen = SimpleNamespace(late=late, warned=[coming_rates(late.home, date(2026, 12, day)) for day in (1, 2)])
    seen.january = late.bill(JANUARY, issue=True)
    seen.unsettled = coming_rates(late.home, date(2027, 3, 1))

    seen.prompt = opened(tmp_path_factory.mktemp("prompt"))
    official = parameter_file(sigma1=30, iva_c="0.1"), "PO_Parametri_Mercato_Libero_E_20270215.csv"
    late.load(*official)
    seen.prompt.load(*official)
    for month in (date(2027, 1, 1), date(2027, 2, 1)):
        rows = filled_template(late, month)
        late.table(rows)
        seen.prompt.table(rows)
    seen.february = late.bill(FEBRUARY, issue=True)
    seen.lines = {month: late.export("lines", month) for month in MONTHS}
    for month in (DECEMBER, JANUARY):
        seen.prompt.bill(month, issue=True)
    return seen


def test_the_missing_rates_are_named_from_thirty_days_ahead_until_they_come(story):
    too_early, warned = story.warned
    assert too_early == []
    (household,) = (line for line in warned if "TD_RESIDENT" in line)
    assert household.startswith("2027-01: rates for TD_RESIDENT (the last values stand in): ")
    assert "social_bonus.small" in household and "social_bonus.large" not in household
    assert "tv_licence (its instalment waits)" in household
    unsettled = [line for line in story.unsettled if not line.endswith(": tv_licence (its instalment waits)")]
    outcomes = {(line[:7], line.partition("(")[2].partition(")")[0]) for line in unsettled}
    held = "points would be held"
    assert outcomes == {(JANUARY, "the last values stand in"), (FEBRUARY, held), ("2027-03", held)}


def flat_energy_eur():
    """Each band's 100 kWh, at the plain mean of its hours' prices, with 10% of losses."""
    hours = [start for _, _, start in hours_of(JANUARY)]
    bands = [[80 + 2 * start.hour for start in hours if band_of(start) == band] for band in ("F1", "F2", "F3")]
    return cents(100, sum(exact(f"{sum(prices)}/{len(prices)}") for prices in bands), "1/1000", "1.1")


def test_january_is_issued_on_decembers_rates_and_the_flat_profile_with_new_numbers(story):
    assert (story.january.held_count, story.february.held_count) == (0, 0)
    invoices = story.late.export("invoices", JANUARY)
    assert invoices[0]["number"] == "2027/0000001"
    assert story.late.export("invoices", DECEMBER)[0]["number"] == "2026/0000001"
    lines = story.lines[JANUARY]
    assert total(lines, pod=HOUSEHOLD, component="sigma1") == cents("23.04", "1/12")
    assert total(lines, pod=HOUSEHOLD, component="cdispd") == cents(300, "0.021044")
    assert total(lines, pod=BONUS, component="social_bonus_small") == -cents(31, "0.40")
    assert total(lines, pod=MEDIUM_VOLTAGE, component="uc3") == cents(300, "0.00111")
    assert total(lines, pod=HOUSEHOLD, component="energy") == flat_energy_eur()


def test_the_provisional_lines_are_marked_and_named(story):
    january = matching(story.lines[JANUARY], supply_month=JANUARY)
    regulated = [line for line in january if line["section"] in ("network", "system", "excise")]
    assert all(line["provisional"] and "the value of 2026-12" in line["source"] for line in regulated)
    fees = matching(january, pod=HOUSEHOLD, section="sales", unit="month")
    assert fees and not any(line["provisional"] for line in fees)
    assert not any(line["provisional"] for line in matching(story.lines[FEBRUARY], kind="charge"))
    assert not any(line["provisional"] for line in story.lines[DECEMBER])
    (warning,) = matching(story.late.export("warnings", JANUARY), pod=BONUS, code="provisional_rate")
    assert {"social_bonus.small", "vat", "loss_factor"} <= set(warning["detail"].replace(",", "").split())


def test_once_the_rates_arrive_the_net_is_that_of_a_home_that_had_them_from_the_start(story):
    late = [line for month in MONTHS for line in story.lines[month]]
    prompt = [line for month in (DECEMBER, JANUARY) for line in story.prompt.export("lines", month)]
    for point in CONTRACTS:
        for month in (DECEMBER, JANUARY):
            assert total(late, pod=point, supply_month=month) == total(prompt, pod=point, supply_month=month) > 0
    settled = matching(story.lines[FEBRUARY], supply_month=JANUARY)
    assert total(settled, pod=HOUSEHOLD, component="sigma1") == cents(30, "1/12") - cents("23.04", "1/12")
    assert total(settled, pod=BONUS, component="social_bonus_small") == -cents(31, "0.04")
    assert not matching(story.lines[FEBRUARY], supply_month=DECEMBER)
