"""Figures typed in the wrong unit are held, and a warning is news only once."""

from decimal import Decimal

import pytest

from bolletta.cli.main import run
from tests.support.retailer import Retailer, matching, pod

WATTS, MEGAWATTS, VILLA, LAMP, DEPOSIT, FEE, SMALL, LARGE, FIXED, LATE = map(pod, range(1, 11))
POINTS = (WATTS, MEGAWATTS, VILLA, LAMP, DEPOSIT, FEE, SMALL, LARGE, FIXED, LATE)
FIXED_OFFER = """
name: Made up
source: made up
formulations: [mono]
energy: [{index: none, before_losses: 0.1}]
"""


@pytest.fixture(scope="module")
def retailer(tmp_path_factory):
    """May is issued, with no PRA. LATE joins in June."""
    retailer = Retailer(tmp_path_factory.mktemp("mistyped"), "threads = 1")
    retailer.tariff_file("fixed.yaml", FIXED_OFFER)
    terms = {
        WATTS: {"power_kw": 3000},
        MEGAWATTS: {"power_kw": "0.003"},
        VILLA: {"power_kw": 30},
        LAMP: {"power_kw": "0.1", "use": "business", "offer": "fixed"},
        DEPOSIT: {"payment": "other", "deposit_eur": 34500},
        FIXED: {"offer": "fixed"},
        LATE: {"start_date": "2026-06-01"},
    }
    retailer.contracts(*({"pod": point, "start_date": "2026-05-01"} | terms.get(point, {}) for point in POINTS))
    retailer.prices("2026-05", "2026-06")
    monthly_kwh = dict.fromkeys(POINTS, 50) | {LARGE: 400, MEGAWATTS: 1}
    days = ("2026-04-30", "2026-05-31", "2026-06-30")
    retailer.readings(
        *((point, day, 1000 + step * kwh) for point, kwh in monthly_kwh.items() for step, day in enumerate(days))
    )
    retailer.table([{"pod": FEE, "date": "2026-05-12", "item": "connection", "amount_eur": "-25510"}])
    retailer.bill("2026-05", issue=True)
    return retailer


def test_powers_and_amounts_beyond_their_class_are_held_with_what_was_expected(retailer):
    rows = retailer.export("held", "2026-05")
    assert all(row["detail"].endswith(", or release if it is true") for row in rows)
    held = {row["pod"]: (row["reason"], row["detail"].partition(" Load ")[0].rstrip(".")) for row in rows}
    assert held == {
        WATTS: ("impossible_power", "3000 kW, where at most 100 is expected for a household: is it in watts?"),
        MEGAWATTS: ("impossible_power", "0.003 kW, where at least 0.5 is expected for a household: is it in MW?"),
        DEPOSIT: ("absurd_amount", "deposit of 2026-05-01 is 34500.00 EUR, where at most 5000 is expected"),
        FEE: ("absurd_amount", "connection of 2026-05-12 is -25510.00 EUR, where at most 5000 is expected"),
    }


def test_a_missing_pra_is_mentioned_only_where_the_profile_decides_an_amount(retailer):
    warned = {row["pod"] for row in matching(retailer.export("warnings", "2026-05"), code="missing_pra")}
    assert warned == {VILLA, SMALL, LARGE}


def test_the_stake_is_what_the_month_is_charged(retailer):
    (warning,) = matching(retailer.export("warnings", "2026-05"), pod=LARGE, code="outside_sale_window")
    (invoice,) = matching(retailer.export("invoices", "2026-05"), pod=LARGE)
    assert warning["is_new"]
    assert warning["stake_eur"] == invoice["net_eur"] > Decimal(40)


def test_the_next_run_leads_with_what_is_new_and_counts_the_rest(retailer, capfd):
    home = ["--home", str(retailer.home.root)]
    assert run([*home, "release", WATTS, "2026-05", "--why", "a castle"]) == 0
    assert run([*home, "bill", "2026-06", "--date", "2026-07-10"]) == 3
    said = capfd.readouterr().err.splitlines()
    warnings = [line for line in said if line.startswith("warning: ") and "at stake" in line]
    stakes = [Decimal(line.rpartition("; ")[2].split()[0].replace(",", "")) for line in warnings]
    assert len(stakes) > 1
    assert not any(line.startswith("warning: released") for line in warnings)
    assert stakes == sorted(stakes, reverse=True)
    (sale_window,) = (line for line in warnings if "outside_sale_window" in line)
    assert LATE in sale_window
    assert "more)" not in sale_window
    assert any(line.startswith("standing") and "7 outside_sale_window" in line for line in said)
    assert not matching(retailer.export("held", "2026-06"), pod=WATTS)
