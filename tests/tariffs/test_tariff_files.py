"""Mistakes in the home's tariff files, and the shipped values against the tables they were taken from."""

import csv
import re
from collections import Counter
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from bolletta.civil_time import month_range
from bolletta.errors import BollettaError
from bolletta.tariffs.book import load_book
from bolletta.tariffs.fields import TARIFF_CLASSES

OFFER = "name: Prova\nsource: made up\nformulations: [mono]\nenergy: [{index: hourly}]\n"
FEE = "charges: [{component: fee, description: Quota, price: %s, unit: %s}]"
RATE = "rates:\n  %s:\n    - {classes: [%s], from: 2027-01, to: 2027-03, value: %s, source: made up%s}\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (OFFER + "loses: in_price", "loses: unknown field"),
        (OFFER + FEE % (10, "EUR/week"), "charges.1.unit: Input should be 'EUR/kWh'"),
        (OFFER + FEE % ("10,5", "EUR/year"), "line 5: ',5' looks like a decimal comma"),
        (OFFER + FEE % ('"10,5"', "EUR/year"), "charges.1.price: write 10,5 with a decimal point"),
        (OFFER + FEE % (".nan", "EUR/year"), "line 5: .nan is not a number"),
        (OFFER + FEE % (96, "EUR/kWh"), "charges.1: 96 is too large for EUR/kWh"),
        (OFFER + FEE % (5, "EUR/month, vat_rate: 0.22"), "vat_rate is in percent: for 22%, write 22"),
        (OFFER + FEE % (0.1, "EUR/kWh, kwh: {above: 2.400, per: year}"), "write 2.400 without a thousands mark"),
        (OFFER + FEE % (5, "EUR, when: {annual_kwh: {up_to: 15.000}}"), "without a thousands mark, as 15000"),
        (OFFER + "instalment: {eur: 1.200}", "instalment.eur: write 1.200 without a thousands mark"),
        (OFFER + "name: Altra", "line 5: name is given twice"),
        (OFFER + "sold: {from: 2026-02-30}", "sold.from: Input should be a valid date"),
        (OFFER + "pass_through: [cdispd, dispatching]", "cdispd already contains dispatching"),
        (OFFER + "items: {move: {description: x, adds: paperwork}}", "items.move.adds: this offer has no item"),
        (OFFER.replace("hourly", "none"), "energy.1: a phase without an index needs"),
        (OFFER.replace("hourly", "none, after_losses: 150"), "energy.1.after_losses.all: Input should be less than 5"),
        (OFFER.replace("hourly", "none, after_losses: {F1: 0.1}"), "energy.1.after_losses: no price for F0"),
        (OFFER.replace("hourly", "hourly, from_month: 2"), "from_month must start at 1"),
        (OFFER.replace("hourly", "hourly, after_losses: term_x"), "energy.1.after_losses.all: `terms` has no x"),
        (OFFER + "terms: {spread: 0.01}", "terms.spread: nothing is written as term_spread"),
        (OFFER.replace("hourly", "hourly, cap: term_x") + "terms: {x: 3}", "term_x is 3, and must be from -1 to 1"),
        (OFFER.replace("hourly", "hourly, cap: 0.1, floor: 0.2"), "the cap is below the floor"),
        (OFFER.replace("hourly", "hourly, lag_months: 1"), "lag_months needs a monthly"),
        (OFFER.replace("hourly", "hourly, after_losses: {F0: 0, f1: 0}"), "no band is called f1"),
        (OFFER.replace("hourly}", "hourly, when: {to: 2026-06}}, {index: monthly}"), "hides the phases before it"),
        (OFFER.replace("mono", "own") + "own_bands: {night: [{to: 7}]}", "needs a band for every hour"),
        (OFFER + "own_bands: {night: [{from: 23, to: 7}]}", "write hours across midnight as two entries"),
        (OFFER + FEE % (1, "EUR, when: {months: 12-3}"), "charges.1.when.months: 12-3 does not run upwards"),
        (OFFER + FEE % (1, "EUR/year, kwh: {up_to: 9, per: year}"), "kwh needs a price in EUR/kWh"),
        (OFFER + FEE % (-5, "percent, of: [energia]"), "energia is not energy, a section or another charge"),
        (OFFER + "pass_through: [dispatching, msd]", "choose dispatching or msd"),
        (OFFER + "rates: {cdispd: [{from: 2026-01, value: 0.02}]}", "no rate that it passes through is called cdispd"),
        (OFFER + "pass_through: [cdispd]\nrates: {cdispd: [{from: 2026-01, value: 25}]}", "too large for EUR/kWh"),
        (OFFER.replace("source: made up\n", ""), "source: Field required"),
        (OFFER + "charges: [", "line 6"),
        ("", "the file is empty"),
        ("- a list", "expected fields such as"),
        (RATE % ("asos.enrgy", "TD", "0.03", ""), "no rate is called asos.enrgy; did you mean asos.energy?"),
        (RATE % ("asos.energy", "BTA7", "0.03", ""), "rates.asos.energy.1.classes: BTA7 is not one of"),
        (RATE % ("asos.energy", "TD", "31.5", ""), "31.5 is too large for EUR/kWh"),
        (RATE % ("asos.energy", "TD", "0.03", ", unit: EUR/year"), "rates.asos.energy.1: its unit is EUR/kWh"),
        (RATE % ("vat", "TD", "10", ""), "write a ratio"),
        (RATE % ("sigma1", "BTA", "23", ""), "only TD_NON_RESIDENT, TD_RESIDENT owe this rate"),
        (RATE.replace(", source: made up", "") % ("uc3", "TD", "0.002", ""), "rates.uc3.1.source: Field required"),
        ("rules: {pay_days: [{from: 2027-01, value: 30, source: x}]}", "did you mean payment_days?"),
    ],
)
def test_a_mistake_is_reported_with_the_file_the_field_and_the_cause(home, text, message):
    (home.tariffs / "mine.yaml").write_text(text)
    with pytest.raises(BollettaError, match=rf"mine\.yaml: .*{re.escape(message)}"):
        load_book(home)


def test_two_of_the_homes_values_for_one_month_are_refused(home):
    (home.tariffs / "a.yaml").write_text(RATE % ("uc3", "BT", "0.002", ""))
    (home.tariffs / "b.yaml").write_text(RATE % ("uc3", "BTA2", "0.003", ""))
    with pytest.raises(BollettaError, match=r"b\.yaml: rates\.uc3\.1: overlaps the value from 2027-01 in a\.yaml"):
        load_book(home)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_from_notepad_reads_the_same(home, encoding):
    (home.tariffs / "mine.yml").write_bytes(OFFER.replace("Prova", "Però").replace("\n", "\r\n").encode(encoding))
    assert load_book(home).offers["mine"].name == "Però"


def shipped_values(home):
    return [
        ((rate.name, tariff_class, month), rate.dated)
        for rate in load_book(home).rates
        for tariff_class in rate.dated.classes
        for month in month_range(rate.dated.first_month, rate.dated.last_month)
    ]


def test_no_two_shipped_values_overlap(home):
    assert max(Counter(key for key, _ in shipped_values(home)).values()) == 1


@pytest.mark.parametrize("table", ["regulated_values", "derived_values"])
def test_shipped_class_tariffs_equal_their_source_and_say_if_they_are_derived(home, shared, table):
    shipped = dict(shipped_values(home))
    catalogue = load_book(home).catalogue
    compared = 0
    with (shared / f"data/tariffs/{table}.csv").open() as file:
        for row in csv.DictReader(file):
            names = {row["component"], f"{row['component']}.{row['part']}"} & catalogue.keys()
            for name in (name for name in names if row["customer_class"] in catalogue[name].classes):
                for month in month_range(*(date.fromisoformat(row[end]) for end in ("valid_from", "valid_to"))):
                    value = shipped[name, row["customer_class"], month]
                    assert (value.value, bool(value.derived)) == (Decimal(row["value"]), table == "derived_values")
                    compared += 1
    assert compared > 900


def test_households_have_their_network_and_system_rates_for_every_month_of_2025_and_2026(home):
    shipped = dict(shipped_values(home))
    for name in ("sigma1", "sigma2", "sigma3", "uc3", "uc6.power", "asos.energy", "arim.energy", "cdispd"):
        for month in month_range(date(2025, 1, 1), date(2026, 12, 1)):
            assert all((name, tariff_class, month) in shipped for tariff_class in TARIFF_CLASSES[:2])


def test_no_offer_is_named_in_the_engine(home):
    checkout = Path(__file__).resolve().parents[2]
    words = re.compile("|".join(load_book(home).offers))
    engine = [*checkout.glob("sql/**/*.sql"), *checkout.glob("src/**/*.py"), *checkout.glob("dags/*.py")]
    assert [
        path for path in engine if "demo" not in path.relative_to(checkout).parts and words.search(path.read_text())
    ] == []
