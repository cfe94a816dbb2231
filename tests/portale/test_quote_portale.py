"""`quote --portale` on made-up offers. In October 2026 the quarter's mean CDISPD is 0.016776."""

import csv
from decimal import Decimal

import pytest

OFFER = """
name: Prova
source: made up
formulations: [two_bands]
energy:
  - index: monthly
    after_losses: {F1: 0.02, F23: 0.01}
    cap: 0.15
    parts: [{name: half, description: Metà fissa, share: 0.5, after_losses: 0.1}]
pass_through: [cdispd]
charges:
  - {component: fee, description: Quota, price: 120, unit: EUR/year}
  - {component: fee, description: Quota, price: 0, unit: EUR/year, when: {months: 1-3}}
  - {component: start, description: Attivazione, price: 25, unit: EUR}
  - {component: percent_off, description: Sconto, price: -10, unit: percent, when: {months: 1-6}}
  - {component: tier, description: Sconto, price: -0.01, unit: EUR/kWh, kwh: {above: 2000, per: year}}
  - {component: gift, description: Regalo, price: -30, unit: EUR, after_vat: true, when: {months: 12}}
  - {component: later, description: Bonus, price: -50, unit: EUR, when: {months: 13}}
  - {component: debit, description: Sconto, price: -12, unit: EUR/year, when: {payment: sdd}}
  - {component: leaving, description: Recesso, price: 100, unit: EUR, due: exit}
"""


@pytest.fixture
def quote(home, cli):
    (home.tariffs / "prova.yaml").write_text(OFFER, "utf-8")
    usual = ("--portale", "--month", "2026-10", "--kw", "3", "--format", "csv")
    return lambda *more: cli("quote", "prova", *usual, *more)


def figures(outcome):
    assert outcome.code == 0, outcome.err
    (row,) = csv.DictReader(outcome.out.splitlines())
    return {name.removesuffix("_eur"): Decimal(value) for name, value in row.items() if name.endswith("_eur")}


def test_the_first_year_counts_what_needs_no_condition(quote):
    shown = figures(quote("--use", "resident", "--kwh", "F1=1000,F2=500,F3=1500", "--index", "F1=200 F23=100"))
    # Half at 0.1; F1's other half at the cap, 0.15 x 1.1 + 0.02; F23's at 0.1 x 1.1 + 0.01.
    energy = 150 + 500 * Decimal("0.185") + 1000 * Decimal("0.12")
    sales = energy * Decimal("0.95") + 90 + 25 - 10 + 3000 * Decimal("0.016776")
    assert abs(shown["sales"] - sales) <= Decimal("0.005")
    # The Portale's own figures for 3,000 kWh and 3 kW.
    assert [shown[name] for name in ("network", "system", "excise")] == [*map(Decimal, ("138.39", "99.46", "35.41"))]
    taxable = sales + Decimal("138.39") + Decimal("99.46") + Decimal("35.41")
    assert abs(shown["with_taxes"] - (taxable * Decimal("1.1") - 30)) <= Decimal("0.02")
    assert shown["after_vat"] == -30


def test_a_business_pays_its_own_excise_and_vat(quote):
    shown = figures(quote("--use", "business", "--kwh", "10000", "--index", "100"))
    assert shown["excise"] == 125
    assert abs(shown["vat"] - (shown["total"] + 125) * Decimal("0.22")) <= Decimal("0.01")


@pytest.mark.parametrize(
    ("kwh", "index", "message"),
    [
        ("F1=900,F2=800", "100", "--kwh lacks F3"),
        ("F1=900,F1=800", "100", "name each band once"),
        ("F1=2.700,F2=0,F3=0", "100", "no thousands mark"),
        ("900/800/1000", "0.17", "--index is in EUR/MWh"),
        ("900/800/1000", "F1=170", "the index of F23 is not known"),
        ("peak=900,offpeak=800", "100", "this offer prices the band F1"),
    ],
)
def test_a_figure_that_is_missing_or_in_doubt_is_named(quote, kwh, index, message):
    outcome = quote("--use", "resident", "--kwh", kwh, "--index", index)
    assert (outcome.out, message in outcome.err) == ("", True), outcome.err
