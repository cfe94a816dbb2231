"""The terms of a contract beyond its prices: two-month bills, renewals, options, deposits and one-off items."""

from tests.support.arithmetic import cents
from tests.support.timeline import ADAGIO, ARGOS, PIANETA, PLACET, Run, Timeline

JUNE, JULY, AUGUST, SEPTEMBER = "2026-06", "2026-07", "2026-08", "2026-09"
INSTALMENT = "700/122"  # DomusTech's 7 EUR without its 22% VAT


def market(retailer):
    retailer.prices(JUNE, JULY, AUGUST, SEPTEMBER)
    retailer.pra(JUNE, JULY, AUGUST, SEPTEMBER)


timeline = Timeline(Run(JULY, before=market), Run(AUGUST), Run(SEPTEMBER))
failures = timeline.fixture()
scenario = timeline.scenario


def supplied(point, start, end=None, **terms):
    """10 kWh a day from June to September."""
    point.contract(start, end, **terms)
    point.used(1220, "2026-06-01", "2026-09-30")


def three_bills():
    return [(yield JULY), (yield AUGUST), (yield SEPTEMBER)]


@scenario(
    ("2026-07-01", None, [None, 620, None]),
    ("2026-07-22", None, [None, 410, None]),
    ("2026-08-01", None, [None, None, 610]),
    ("2026-06-01", None, [610, None, 610]),
    ("2026-05-01", None, [None, 620, None]),
    ("2026-07-01", "2026-07-20", [200, None, None]),
    ("2026-07-01", "2026-08-01", [None, 320, None]),
    ("2026-07-01", "2026-09-30", [None, 620, 300]),
)
def test_placet_is_billed_every_two_months_from_its_start_and_at_closing(point, start, end, kwh):
    supplied(point, start, end, **PLACET)
    bills = yield from three_bills()
    assert [bill.kwh() for bill in bills] == kwh
    assert [len(bill.invoices) for bill in bills] == [int(bool(billed)) for billed in kwh]


@scenario()
def test_each_half_of_a_two_month_bill_has_its_own_rates(point):
    supplied(point, "2026-06-01", **PLACET)
    bill = yield JULY
    assert bill.eur("asos_energy", supply_month=JUNE) == cents(300, "0.027973")
    assert bill.eur("asos_energy", supply_month=JULY) == cents(310, "0.031881")
    assert bill.eur("sales_fee") == 20


@scenario()
def test_a_first_half_is_deferred_even_without_data(point):
    point.contract("2026-07-01", **PLACET)
    bill = yield JULY
    assert (bill.states, bill.held) == ({JULY: "deferred"}, set())
    assert (yield AUGUST).states == {JULY: "held", AUGUST: "held"}


@scenario()
def test_a_change_of_power_keeps_the_rhythm_of_two_month_bills(point):
    supplied(point, "2026-07-01", "2026-07-31", **PLACET)
    point.contract("2026-08-01", **PLACET | {"power_kw": 6})
    assert [bill.kwh() for bill in (yield from three_bills())] == [None, 620, None]


@scenario()
def test_leaving_placet_for_a_monthly_offer_bills_the_first_half_at_once(point):
    supplied(point, "2026-07-01", "2026-07-31", **PLACET)
    point.contract("2026-08-01", **ARGOS)
    assert [bill.kwh() for bill in (yield from three_bills())] == [310, 310, 300]


@scenario()
def test_the_outgoing_customer_is_billed_while_the_new_one_waits(point):
    supplied(point, "2026-05-01", "2026-07-10", **PLACET)
    point.contract("2026-07-11", **PLACET, customer_id="BIANCHI")
    bills = yield from three_bills()
    found = [[(row["customer_id"], row["kwh"]) for row in bill.invoices] for bill in bills]
    assert found == [[("ROSSI", 100)], [("BIANCHI", 210 + 310)], []]


@scenario()
def test_a_first_half_is_billed_when_the_supply_turns_out_to_have_ended_in_it(point):
    supplied(point, "2026-07-01", **PLACET)
    yield JULY
    point.contract("2026-07-01", "2026-07-31", **PLACET)
    assert (yield AUGUST).kwh() == 310


@scenario()
def test_a_two_month_bill_carries_the_deposit_and_the_items_of_its_first_half(point):
    supplied(point, "2026-07-01", **PLACET, payment="other")
    point.charge("2026-07-05", "distributor_work", amount_eur=27)
    assert [bill.eur(section="other") for bill in (yield from three_bills())] == [None, 155 + 27, None]


@scenario(("2025-12-01", [True, True, True]), ("2026-01-01", [False, True, True]), ("2026-02-02", [False] * 3))
def test_a_renewal_notice_is_listed_while_there_is_still_time_to_send_it(point, start, listed):
    # Terms that renew on 1 December need notice by 1 September, and July's run is made in August.
    supplied(point, start, **PLACET)
    assert ["renewal_notice_due" in bill.warnings for bill in (yield from three_bills())] == listed


@scenario(("2025-09-01", False), ("2025-07-01", True))
def test_expired_terms_are_billed_with_a_warning(point, start, expired):
    supplied(point, start, **PLACET)
    bill = yield AUGUST
    assert (bill.eur("sales_fee"), "terms_expired" in bill.warnings) == (20, expired)


@scenario()
def test_a_new_row_renews_the_terms(point):
    supplied(point, "2025-07-01", "2026-06-30", **PLACET)
    point.contract("2026-07-01", **PLACET)
    bill = yield AUGUST
    assert (bill.kwh(), bill.warnings & {"terms_expired", "renewal_notice_due"}) == (620, set())


@scenario(("plan_change", 4), ("ogyre", "0.5"), ("green", 4))
def test_an_option_is_charged_from_the_day_it_starts_to_the_day_it_stops(point, option, a_month):
    supplied(point, "2026-04-01", "2026-07-10")
    point.contract("2026-07-11", "2026-08-31", options=option)
    point.contract("2026-09-01")
    charged = [bill.eur(option, section="services") for bill in (yield from three_bills())]
    assert charged == [cents(a_month, "21/31"), cents(a_month), None]


@scenario("2026-07-01", "2026-07-31", "2026-01-31")
def test_domustech_costs_seven_euros_a_month_with_its_own_vat(point, start):
    supplied(point, start, options="domustech+green")
    for bill in (yield from three_bills()):
        line = bill.line("domustech")
        assert (line["vat_rate"], line["amount_eur"] + cents(line["amount_eur"], "0.22")) == (22, 7)


@scenario(
    ("2026-04-01", "2026-07-31", 1, 8),
    ("2026-04-15", "2026-07-14", 0, 9),
    ("2026-04-15", "2026-07-15", 1, 8),
    ("2025-08-01", "2026-07-31", 1, 0),
    ("2025-07-15", "2026-07-14", 0, 0),
    ("2025-07-15", "2026-07-15", 1, 11),
)
def test_the_closing_bill_takes_what_is_left_of_domustechs_year(point, start, end, due, left):
    supplied(point, start, end, options="domustech")
    bill = yield JULY
    assert bill.invoice["is_closing"]
    assert (bill.eur("domustech") or 0) == cents(due, INSTALMENT)
    assert (bill.eur("domustech_residue") or 0) == cents(left, INSTALMENT)


@scenario()
def test_domustech_counts_its_own_months_across_rows(point):
    supplied(point, "2026-01-01", "2026-07-09")
    point.contract("2026-07-10", "2026-08-19", options="domustech")
    point.contract("2026-08-20", "2026-09-15", options="domustech", power_kw=6)
    point.contract("2026-09-16", power_kw=6)
    bills = yield from three_bills()
    assert [bill.quantity("domustech") for bill in bills] == [1, 1, 1]
    assert [bill.quantity("domustech_residue") for bill in bills] == [None, None, 9]


@scenario(
    (PIANETA, 25),
    (ARGOS, 115),
    (PLACET | {"power_kw": "16.5"}, "255.75"),
    (PLACET | {"power_kw": 17, "deposit_eur": 400}, 400),
    (ADAGIO | {"deposit_eur": 300}, 300),
    (PIANETA | {"deposit_eur": 60}, 60),
)
def test_a_deposit_is_charged_once_without_vat_and_returned_at_closing(point, terms, amount):
    supplied(point, "2026-07-01", "2026-09-15", **terms, payment="other")
    july, august, september = yield from three_bills()
    assert [bill.eur("deposit", vat_rate=0) for bill in (july, august) if bill.eur("deposit")] == [cents(amount)]
    assert september.eur(section="other", vat_rate=0) == -cents(amount)


@scenario({}, ADAGIO, PLACET | {"power_kw": "16.6"})
def test_a_deposit_without_an_amount_warns(point, terms):
    supplied(point, "2026-07-01", "2026-07-31", **terms, payment="other")
    bill = yield JULY
    assert (bill.kwh(), bill.eur("deposit")) == (310, None)
    assert "missing_deposit" in bill.warnings


@scenario()
def test_a_deposit_follows_the_means_of_payment(point):
    supplied(point, "2026-07-01", "2026-07-31", **ARGOS)
    point.contract("2026-08-01", "2026-08-31", **ARGOS, payment="other")
    point.contract("2026-09-01", **ARGOS)
    assert [bill.eur(section="other") for bill in (yield from three_bills())] == [None, 115, -115]


@scenario()
def test_what_is_returned_is_what_was_deposited_even_after_a_change_of_power(point):
    supplied(point, "2026-07-01", "2026-07-31", **ARGOS, payment="other")
    point.contract("2026-08-01", "2026-09-30", **ARGOS | {"power_kw": 15}, payment="other")
    assert [bill.eur(section="other") for bill in (yield from three_bills())] == [115, None, -115]


@scenario()
def test_a_deposit_stated_on_a_later_row_is_charged(point):
    supplied(point, "2026-07-01", "2026-07-31", payment="other")
    assert "missing_deposit" in (yield JULY).warnings
    point.contract("2026-08-01", payment="other", deposit_eur=50)
    assert (yield AUGUST).eur("deposit") == 50


@scenario(("2026-04-28", True), ("2026-04-29", False), ("2026-06-11", False))
def test_a_contract_from_before_the_sale_window_is_billed_with_a_warning(point, start, warns):
    point.contract(start, **ARGOS)
    point.used(100)
    bill = yield JULY
    assert (bill.kwh(), "outside_sale_window" in bill.warnings) == (100, warns)


@scenario(
    ({"offer": "no-such-offer"}, "unknown_offer"),
    (ARGOS | {"formulation": "two_bands"}, "unknown_formulation"),
    ({"options": "gren"}, "unknown_option"),
    ({"voltage": "MT"}, "no_tariff_class"),
)
def test_a_contract_that_cannot_be_priced_is_held(point, terms, reason):
    point.contract("2026-07-01", **terms)
    point.used((100, 100, 100))
    bill = yield JULY
    assert reason in bill.held
    assert (bill.lines, bill.states) == ([], {JULY: "held"})


@scenario(
    ("paperwork", {}, "39.80"),
    ("suspension", {}, "66.98"),
    ("reactivation", {}, "66.98"),
    ("meter_move", {}, "262.38"),
    *[(free, {}, "39.80") for free in ("activation", "takeover", "change_of_holder")],
    ("connection", {"amount_eur": 500}, "539.80"),
)
def test_each_job_on_the_argos_price_list_carries_the_paperwork_fee(point, item, columns, amount):
    point.contract("2026-07-01", **ARGOS)
    point.used(100)
    point.charge("2026-07-20", item, **columns)
    assert (yield JULY).eur(section="other", vat_rate=22) == cents(amount)


@scenario("connection", "no_such_item")
def test_an_item_without_a_price_is_held_and_never_billed_as_zero(point, item):
    point.contract("2026-07-01", **ARGOS)
    point.used(100)
    point.charge("2026-07-20", item)
    bill = yield JULY
    assert (bill.held, bill.eur(section="other")) == ({"unpriced_item"}, None)


@scenario()
def test_items_of_one_day_are_told_apart_and_later_ones_wait(point):
    point.contract("2026-07-01")
    point.used(100)
    point.charge("2026-07-31", "paperwork", reference="a")
    point.charge("2026-07-31", "paperwork", reference="b", vat_rate=22)
    point.charge("2026-08-01", "paperwork")
    point.charge("2026-07-05", "credit", amount_eur="-30", vat_rate=0)
    bill = yield JULY
    assert (bill.eur("paperwork", vat_rate=10), bill.eur("paperwork", vat_rate=22)) == (23, 23)
    assert bill.eur("credit", vat_rate=0) == -30


@scenario(("2026-07-10", "ROSSI"), ("2026-07-11", "BIANCHI"))
def test_an_item_goes_to_the_customer_of_its_day(point, day, customer):
    point.contract("2026-01-01", "2026-07-10")
    point.contract("2026-07-11", customer_id="BIANCHI")
    point.curve(JULY, 1)
    point.charge(day, "paperwork")
    bill = yield JULY
    assert [row["customer_id"] for row in bill.invoices if bill.eur("paperwork", invoice_id=row["invoice_id"])] == [
        customer
    ]


@scenario()
def test_an_item_dated_before_the_homes_first_month_is_not_dropped_in_silence(point):
    point.contract("2026-04-01")
    point.used(100)
    point.charge("2026-06-20", "paperwork")
    bill = yield JULY
    assert (bill.eur("paperwork"), "unbilled_item" in bill.warnings) == (None, True)


@scenario()
def test_an_item_for_a_point_without_a_contract_is_not_dropped_in_silence(point):
    point.charge("2026-07-20", "paperwork", amount_eur=23)
    assert (yield JULY).warnings == {"unbilled_item"}
