"""Compensation for late bills, skipped months, and the prescription of old amounts."""

import math
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

import yaml

from tests.support.timeline import PLACET, Run, Timeline

MAY, AUGUST, A_DAY_LATE, YEARS_LATER = "2026-05", "2026-08", "2026-08 late", "2026-08 in 2028"
MONTHS = ("2026-05", "2026-06", "2026-07", "2026-08")
COMPENSATION = "late_bill_compensation"


def market(retailer):
    retailer.prices(*MONTHS)
    retailer.pra(*MONTHS)


timeline = Timeline(
    Run(MAY, "2026-07-04", market),  # 34 days after 31 May
    Run(AUGUST, "2026-10-15"),  # 45 days after 31 August
    Run(A_DAY_LATE, "2026-10-16"),
    Run(YEARS_LATER, "2028-07-31"),
)
failures = timeline.fixture()
scenario = timeline.scenario


def supplied(point, start="2026-05-01", end=None, **terms):
    point.contract(start, end, **terms)
    point.used(1230, "2026-05-01", "2026-08-31")


@scenario()
def test_a_bill_31_days_late_earns_16_euros_without_vat_and_only_once(point):
    supplied(point, "2026-06-01", **PLACET)  # August is a first half, so the bill ends on 31 July
    assert (yield AUGUST).eur(COMPENSATION, vat_rate=0, section="other") == -16
    point.reading("2026-07-31", 1900)
    bill = yield A_DAY_LATE
    assert (bill.invoice["kwh"] < 0, bill.eur(COMPENSATION)) == (True, None)


@scenario(("05-31", "no", None), ("05-30", "no", -4), ("05-25", "yes", None), ("05-24", "yes", -4))
def test_a_closing_bill_is_late_after_40_days_or_34_on_paper(point, end, paperless, compensation):
    supplied(point, end=f"2026-{end}", paperless=paperless)
    bill = yield MAY
    assert (bill.invoice["is_closing"], bill.eur(COMPENSATION)) == (True, compensation)


def test_the_shipped_scales_are_those_printed_in_pianeta_blu():
    scales = yaml.safe_load((Path(__file__).parents[2] / "include/tariffs/rules.yaml").read_text())["compensation"]
    for delay in range(1, 200):
        periodic = 6 + 2 * max(math.ceil((delay - 10) / 5), 0) if delay <= 45 else 40 if delay <= 90 else 60
        closing = min(4 + 2 * math.ceil((delay - 10) / 10), 22)
        for kind, euros in {"periodic": periodic, "closing": closing}.items():
            assert scales[kind][max(day for day in scales[kind] if day <= delay)] == euros


@scenario()
def test_skipped_months_are_billed_with_the_next_and_45_days_is_on_time(point):
    supplied(point)
    bill = yield AUGUST
    assert ([bill.kwh(month) for month in MONTHS], bill.eur(COMPENSATION)) == ([None, 300, 310, 310], None)
    assert (yield A_DAY_LATE).lines == []


@scenario((AUGUST, A_DAY_LATE, -6), (A_DAY_LATE, YEARS_LATER, -60))
def test_a_late_contract_earns_compensation_from_the_46th_day(point, arrives_after, run, compensation):
    yield arrives_after
    supplied(point, "2026-08-01")
    assert (yield run).eur(COMPENSATION) == compensation


@scenario(
    *[(days, "yes", euros) for days, euros in {50: 4, 51: 6, 60: 6, 61: 8, 130: 20, 131: 22}.items()],
    *[(days, "no", euros) for days, euros in {54: 6, 55: 8}.items()],
)
def test_a_closing_bill_has_its_own_scale(point, days, paperless, euros):
    supplied(point, "2026-06-01", str(date(2026, 10, 15) - timedelta(days)), paperless=paperless)
    assert (yield AUGUST).eur(COMPENSATION) == -euros


@scenario()
def test_a_two_month_bill_is_not_late_for_its_first_half(point):
    supplied(point, "2026-07-01", **PLACET)
    bill = yield AUGUST
    assert (bill.kwh(), bill.eur(COMPENSATION)) == (620, None)


@scenario()
def test_amounts_are_set_apart_two_years_after_their_bill_was_due(point):
    """May's bill was due by 15 July 2026 and June's by 14 August. This one is of 31 July 2028."""
    yield A_DAY_LATE
    supplied(point)
    bill = yield YEARS_LATER
    assert {line["supply_month"] for line in bill.lines if line["prescribed"]} == {"2026-05"}
    assert bill.invoice["prescribed_eur"] == bill.eur(supply_month="2026-05")
    with_vat = round(bill.invoice["prescribed_eur"] * Decimal("1.1"), 2)
    assert abs(bill.invoice["payable_eur"] - bill.invoice["direct_debit_eur"] - with_vat) <= Decimal("0.01")


@scenario()
def test_an_old_credit_is_still_owed_to_the_customer(point):
    supplied(point, end="2026-05-31")
    yield A_DAY_LATE
    point.reading("2026-05-31", 1100)
    invoice = (yield YEARS_LATER).invoice
    assert (invoice["document"], invoice["prescribed_eur"]) == ("credit_note", 0)
