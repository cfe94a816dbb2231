"""One-off items, the TV licence, the social bonus's dates, and the closing bill."""

from datetime import date
from decimal import Decimal

from tests.support.timeline import Run, Timeline

SEPTEMBER, OCTOBER, AGAIN, NOVEMBER = "2026-09", "2026-10", "2026-10 again", "2026-11"
NOVEMBER_PRICED = "2026-11 priced"
BARE_INDEX = """
name: Indice
source: a made-up offer
formulations: [mono, two_bands]
energy: [{index: monthly}]
"""
FIXED = {"offer": "duferco-fix-adagio", "use": "business", "power_kw": 10}


def market(retailer):
    retailer.tariff_file("bare-index.yaml", BARE_INDEX)
    retailer.prices(SEPTEMBER, OCTOBER)
    retailer.pra(SEPTEMBER, OCTOBER, NOVEMBER)


def half_of_november(retailer):
    days = [date(2026, 11, day) for day in range(1, 16)]
    retailer.table([{"date": day, "hour": hour, "pun_eur_mwh": 100} for day in days for hour in range(1, 25)])


def all_of_november(retailer):
    retailer.prices(NOVEMBER, price=lambda start: 100 if start.day <= 15 else 200)


timeline = Timeline(
    Run(SEPTEMBER, before=market),
    Run(OCTOBER),
    Run(AGAIN, "2026-11-12"),
    Run(NOVEMBER, "2026-11-20", half_of_november),
    Run(NOVEMBER_PRICED, "2026-12-02", all_of_november),
)
failures = timeline.fixture()
scenario = timeline.scenario


def supplied(point, end=None, start="2026-09-01", **terms):
    point.contract(start, end, **terms)
    point.used(910, "2026-09-01", "2026-11-30")  # 10 kWh a day


def changes_holder(point):
    supplied(point, "2026-09-30", customer_id="OLD")
    point.contract("2026-10-01", customer_id="NEW")


def codes(bill):
    return set(bill.warnings)


@scenario(("compensation", -25, "N1"), ("interest", 3, "N1"), ("cmor", 80, "N2.2"))
def test_the_item_has_no_vat(point, item, amount, nature):
    supplied(point)
    point.charge("2026-09-05", item, amount_eur=amount)
    line = (yield SEPTEMBER).line(item)
    assert (line["amount_eur"], line["vat_rate"], line["vat_nature"]) == (amount, 0, nature)


@scenario()
def test_a_row_names_its_nature_or_takes_the_contracts(point):
    supplied(point, vat_nature="N6.8", **FIXED)
    point.charge("2026-09-05", "distributor_work", amount_eur=10)
    point.charge("2026-09-05", "insurance", amount_eur=10, vat_nature="N4")
    point.charge("2026-09-05", "meter_box", amount_eur=10, vat_rate=22)
    bill = yield SEPTEMBER
    taxed = [bill.line(item) for item in ("distributor_work", "insurance", "meter_box")]
    assert [(line["vat_rate"], line["vat_nature"]) for line in taxed] == [(0, "N6.8"), (0, "N4"), (22, None)]


@scenario()
def test_compensation_goes_to_the_former_holder_whom_it_names(point):
    changes_holder(point)
    point.charge("2026-10-05", "compensation", amount_eur=-25, customer_id="OLD")
    yield SEPTEMBER
    (invoice,) = [each for each in (yield OCTOBER).invoices if each["customer_id"] == "OLD"]
    assert (invoice["total_eur"], invoice["document"]) == (-25, "invoice")


@scenario()
def test_naming_the_customer_later_moves_the_item(point):
    changes_holder(point)
    point.charge("2026-09-20", "distributor_work", amount_eur=100)
    yield SEPTEMBER
    yield OCTOBER
    point.charge("2026-09-20", "distributor_work", amount_eur=100, customer_id="NEW")
    assert {each["customer_id"]: each["total_eur"] for each in (yield AGAIN).invoices} == {"OLD": -110, "NEW": 110}


@scenario()
def test_an_item_for_a_stranger_is_not_billed_to_the_holder(point):
    supplied(point)
    point.charge("2026-09-05", "credit", amount_eur=-25, customer_id="VERDI")
    bill = yield SEPTEMBER
    assert (bill.eur("credit"), bill.kwh(), "unbilled_item" in codes(bill)) == (None, 300, True)


@scenario(
    *(("credit", 25), ("social_bonus_one_off", 115), ("compensation", 25)),
    *(("tv_license", 9), ("canone rai", 9), ("compensaton", -25), ("c-mor", 80), ("interests", 3)),
    *(("deposit", 30), ("deposito cauzionale", -30)),
)
def test_a_positive_credit_or_a_near_miss_holds_the_point(point, item, amount):
    supplied(point)
    point.charge("2026-09-05", item, amount_eur=amount)
    bill = yield SEPTEMBER
    assert (bill.lines, list(bill.held)) == ([], ["doubtful_item"])


@scenario()
def test_the_single_payment_is_not_made_twice(point):
    supplied(point)
    point.charge("2026-09-05", "social_bonus_one_off")
    assert (yield SEPTEMBER).eur("social_bonus_one_off") == -115
    point.charge("2026-10-05", "social_bonus_one_off")
    bill = yield OCTOBER
    assert (bill.lines, list(bill.held)) == ([], ["doubtful_item"])


@scenario(
    ({"split_payment": "yes"}, "doubtful_tax_position"),
    ({"vat_nature": "N6.8"}, "doubtful_tax_position"),
    (FIXED | {"sdi_code": "UFABCD", "cig": "Z123456789"}, "doubtful_tax_position"),
    (FIXED | {"social_bonus": 2}, "unbilled_item"),
    *(({"customer_id": "TWO SETS", "tv_licence": "yes"}, "household_item_twice"),) * 2,
    *(({"customer_id": "TWO BONUSES", "social_bonus": 2}, "household_item_twice"),) * 2,
)
def test_terms_that_do_not_fit_the_customer_get_a_warning(point, terms, code):
    supplied(point, **terms)
    assert code in codes((yield SEPTEMBER))


@scenario()
def test_a_released_item_is_billed_as_written(point):
    supplied(point)
    point.charge("2026-09-05", "credit", amount_eur=25)
    yield SEPTEMBER
    point.release(SEPTEMBER)
    assert (yield OCTOBER).eur("credit") == 25


@scenario()
def test_compensation_entered_as_a_taxed_credit_gets_a_warning(point):
    supplied(point)
    point.charge("2026-09-05", "credit", amount_eur=-25, description="Indennizzo reclamo")
    assert "taxed_compensation" in codes((yield SEPTEMBER))


@scenario()
def test_the_tv_licence_is_9_euros_a_month_until_october(point):
    supplied(point, "2026-11-10", tv_licence="yes")
    line = (yield SEPTEMBER).line("tv_licence")
    assert (line["amount_eur"], line["vat_nature"]) == (9, "N2.2")
    assert (yield OCTOBER).eur("tv_licence") == 9
    bill = yield NOVEMBER
    assert (bill.kwh(), bill.eur("tv_licence")) == (100, None)


@scenario()
def test_the_instalment_is_owed_by_whoever_is_supplied_on_the_first(point):
    supplied(point, "2026-09-15", customer_id="OLD", tv_licence="yes")
    point.contract("2026-09-16", customer_id="NEW", tv_licence="yes")
    bill = yield SEPTEMBER
    old = next(each for each in bill.invoices if each["customer_id"] == "OLD")
    assert (bill.eur("tv_licence"), bill.eur("tv_licence", invoice_id=old["invoice_id"])) == (9, 9)


@scenario((4, 4), (0, None), ("", 9))
def test_a_row_replaces_that_months_instalment(point, amount, billed):
    supplied(point, tv_licence="yes")
    point.charge("2026-09-20", "tv_licence", amount_eur=amount)
    assert (yield SEPTEMBER).eur("tv_licence") == billed
    assert (yield OCTOBER).eur("tv_licence") == 9


@scenario()
def test_instalments_loaded_ahead_stop_with_the_supply(point):
    supplied(point, "2026-09-30")
    point.charge("2026-09-01", "tv_licence")
    point.charge("2026-10-01", "tv_licence")
    assert (yield SEPTEMBER).eur("tv_licence") == 9
    bill = yield OCTOBER
    assert (bill.invoices, codes(bill)) == ([], {"unbilled_item"})


@scenario("contract", "row")
def test_only_a_resident_owes_the_tv_licence(point, given_by):
    supplied(point, use="non_resident", tv_licence="yes" if given_by == "contract" else "")
    if given_by == "row":
        point.charge("2026-09-01", "tv_licence")
    bill = yield SEPTEMBER
    assert (bill.kwh(), bill.eur("tv_licence"), "unbilled_item" in codes(bill)) == (300, None, True)


@scenario()
def test_the_bonus_runs_from_its_start_to_its_expiry(point):
    def bonus(bill):
        (line,) = [line for line in bill.lines if line["unit"] == "day" and line["kind"] == "charge"]
        return line["quantity"], str(line["period_from"]), str(line["period_to"])

    supplied(point, social_bonus=1, social_bonus_from="2026-09-21", social_bonus_to="2026-10-31")
    assert bonus((yield SEPTEMBER)) == (10, "2026-09-21", "2026-09-30")
    assert bonus((yield OCTOBER)) == (31, "2026-10-01", "2026-10-31")
    point.contract("2026-09-01", social_bonus=1, social_bonus_from="2026-09-21", social_bonus_to="2026-10-05")
    assert bonus((yield AGAIN)) == (5, "2026-10-01", "2026-10-05")


@scenario()
def test_an_expired_bonus_has_no_line(point):
    supplied(point, social_bonus=1, social_bonus_to="2026-08-31")
    bill = yield SEPTEMBER
    assert (bill.kwh(), bill.eur(unit="day")) == (300, None)


@scenario(("2026-10-31", 0), ("2026-10-20", -110), ("2026-09-30", -310))
def test_an_end_learned_late_gets_one_closing_bill(point, end, kwh):
    supplied(point)
    yield SEPTEMBER
    assert not (yield OCTOBER).invoice["is_closing"]
    point.contract("2026-09-01", end)
    bill = yield AGAIN
    assert (bill.invoice["is_closing"], bill.invoice["kwh"]) == (True, kwh)
    # On paper it was due 34 days after the end.
    assert ("late_closing_bill" in codes(bill)) == (end == "2026-09-30")
    point.contract("2026-09-01", end, annual_kwh=3000)  # has the months priced again
    assert (yield NOVEMBER).invoices == []


@scenario()
def test_a_closing_bill_does_not_wait_for_the_prices_of_later_days(point):
    supplied(point, "2026-11-15", start="2026-11-01", formulation="mono")
    bill = yield NOVEMBER
    assert (bill.invoice["is_closing"], bill.kwh(), bill.estimated) == (True, 150, False)
    assert bill.line("energy")["unit_price_eur"] > Decimal("0.1")  # the index is in it


@scenario("duferco-dinamica", "duferco-placet-variabile")
def test_it_waits_for_its_own_days(point, offer):
    supplied(point, "2026-11-16", start="2026-11-01", offer=offer)
    assert list((yield NOVEMBER).held) == ["missing_prices"]


@scenario("mono", "two_bands")
def test_a_monthly_index_is_the_mean_so_far_and_is_settled_later(point, formulation):
    supplied(point, "2026-11-15", start="2026-11-01", offer="bare-index", formulation=formulation)
    bill = yield NOVEMBER
    assert (bill.invoice["is_closing"], bill.estimated) == (True, True)
    assert abs(bill.eur("energy") - Decimal("16.50")) <= Decimal("0.01")  # 150 kWh and 10% of losses at 0.10
    bill = yield NOVEMBER_PRICED
    charged = [line for line in bill.lines if (line["component"], line["kind"]) == ("energy", "charge")]
    assert not bill.estimated
    if formulation == "mono":
        assert bill.eur("energy") == Decimal("8.25")  # the mean of 100 and 200 is 0.05 EUR/kWh more
    assert min(line["unit_price_eur"] for line in charged) > Decimal("0.15")
