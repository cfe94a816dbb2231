"""What later runs do about meter data and contracts that change. Energy costs 0.11 EUR/kWh with losses throughout."""

import pytest

from bolletta.errors import BollettaError
from tests.support.arithmetic import cents, exact
from tests.support.timeline import ARGOS, Run, Timeline

JULY, AUGUST, SEPTEMBER, AGAIN = "2026-07", "2026-08", "2026-09", "2026-09 again"


def market(retailer):
    retailer.prices(JULY, AUGUST, SEPTEMBER)
    retailer.pra(JULY, AUGUST, SEPTEMBER)


timeline = Timeline(Run(JULY, before=market), Run(AUGUST), Run(SEPTEMBER), Run(AGAIN))
failures = timeline.fixture()
scenario = timeline.scenario


def read(point, **kwh_by_month):
    month_ends = {"may": "05-31", "june": "06-30", "july": "07-31", "august": "08-31", "september": "09-30"}
    for month, kwh in kwh_by_month.items():
        point.registers(f"2026-{month_ends[month]}", kwh)


def causes(bill, month):
    return {line["cause"] for line in bill.lines if line["supply_month"] == month}


@scenario("registers", "curves")
def test_a_month_whose_inputs_are_unchanged_is_not_priced_again(point, meter):
    point.contract("2026-07-01")
    read(point, june=1000)
    for number, (month, name) in enumerate({JULY: "july", AUGUST: "august", SEPTEMBER: "september"}.items(), 1):
        point.curve(month, 1) if meter == "curves" else read(point, **{name: 1000 + 200 * number})
        assert (yield month).states == {month: "billed"}
    bill = yield AGAIN
    assert (bill.states, bill.lines) == ({SEPTEMBER: "nothing_owed"}, [])


@scenario()
def test_a_corrected_curve_reverses_its_month_and_charges_it_again(point):
    point.contract("2026-07-01")
    for month in (JULY, AUGUST, SEPTEMBER):
        point.curve(month, 1)
    july = yield JULY
    yield AUGUST
    point.curve(JULY, 2, "RFO", days=(1, 1), reason=2)
    bill = yield SEPTEMBER
    assert bill.states == {JULY: "billed", SEPTEMBER: "billed"}
    assert bill.eur(kind="reversal") == -july.invoice["net_eur"]
    assert bill.line("energy", kind="reversal")["reverses_invoice_id"] == july.invoice["invoice_id"]
    assert bill.eur("energy", supply_month=JULY, kind="charge") == cents(768, "0.11")
    assert bill.eur("cdispd", supply_month=JULY, kind="charge") == cents(768, "0.038464")
    assert (causes(bill, JULY), bill.invoice["kwh"]) == ({"meter_data"}, 24 + 720)
    assert (yield AGAIN).lines == []


@scenario()
def test_a_correction_that_is_corrected_back_nets_to_nothing(point):
    point.contract("2026-07-01", "2026-07-31")
    read(point, june=1000, july=1300)
    yield JULY
    point.registers("2026-07-31", 1200, "RNO", reason=2)
    lowered = yield AUGUST
    assert (lowered.invoice["document"], lowered.invoice["kwh"]) == ("credit_note", -100)
    point.registers("2026-07-31", 1300, "RNO", reason=2)
    restored = yield SEPTEMBER
    assert restored.invoice["total_eur"] == -lowered.invoice["total_eur"]


@scenario()
def test_a_corrected_reading_moves_energy_between_its_two_months(point):
    point.contract("2026-07-01")
    read(point, june=1000, july=1300, august=1500, september=1600)
    yield AUGUST
    point.registers("2026-07-31", 1250, "RNO", reason=2)
    bill = yield SEPTEMBER
    assert (bill.kwh(JULY), bill.kwh(AUGUST), bill.kwh(SEPTEMBER)) == (-50, 50, 100)


@scenario()
def test_the_same_figures_sent_again_bill_nothing(point):
    point.contract("2026-07-01", "2026-07-31")
    read(point, june=1000, july=1300)
    yield JULY
    point.registers("2026-07-31", 1300, "RNO", reason=2)
    point.contract("2026-07-01", "2026-07-31", name="Rossi Maria")
    assert (yield AUGUST).lines == []


@scenario()
def test_a_file_that_is_older_than_the_one_billed_changes_nothing(point):
    point.contract("2026-07-01", "2026-07-31")
    point.curve(JULY, 1, sent=50)
    yield JULY
    point.curve(JULY, 2, sent=40)
    assert (yield AUGUST).lines == []


@scenario()
def test_estimated_months_are_shared_out_by_days_when_a_reading_comes(point):
    point.contract("2026-07-01", annual_kwh=1200)
    read(point, june=1000)
    assert (yield JULY).kwh() == 100
    august = yield AUGUST
    assert (august.kwh(), august.states) == (100, {AUGUST: "billed"})
    read(point, september=1920)
    bill = yield SEPTEMBER
    assert (bill.kwh(JULY), bill.kwh(AUGUST), bill.kwh(SEPTEMBER)) == (210, 210, 300)
    assert (causes(bill, JULY), bill.estimated) == ({"estimate_replaced"}, False)


@scenario()
def test_an_estimate_stays_when_only_other_months_get_data(point):
    point.contract("2026-07-01", annual_kwh=1200)
    yield JULY
    point.curve("2026-06", 2)
    point.curve(AUGUST, 1)
    point.contract("2026-07-01", annual_kwh=2400)
    bill = yield AUGUST
    assert (bill.kwh(JULY), bill.kwh(AUGUST)) == (None, 744)


@scenario()
def test_a_self_reading_replaces_an_estimate_and_an_actual_one_replaces_it(point):
    point.contract("2026-07-01", "2026-07-31", annual_kwh=1200)
    read(point, june=1000)
    yield JULY
    point.reading("2026-07-31", 1250, kind="self")
    assert (yield AUGUST).kwh() == 150
    read(point, july=1240)
    assert (yield SEPTEMBER).kwh() == -10


@scenario("S", "A")
def test_a_high_estimate_or_self_reading_that_the_next_reading_disproves_is_taken_back(point, data_type):
    point.contract("2026-07-01")
    read(point, june=1000)
    point.registers("2026-07-31", 1500, data_type=data_type)
    yield JULY
    read(point, august=1400)
    bill = yield AUGUST
    assert (bill.held, bill.kwh(JULY), bill.kwh(AUGUST)) == (set(), 200 - 500, 200)


@scenario()
def test_a_cancelled_reading_is_replaced_by_interpolation(point):
    point.contract("2026-07-01")
    read(point, june=1000, july=1500)
    yield JULY
    point.cancel("2026-07-31")
    read(point, august=1620)
    bill = yield AUGUST
    assert (bill.kwh(JULY), bill.kwh(AUGUST)) == (310 - 500, 310)


@scenario()
def test_a_late_curve_changes_what_the_registers_leave_to_the_month_before(point):
    point.contract("2026-07-01", "2026-08-31")
    read(point, june=1000, august=2000)
    yield AUGUST
    point.curve(AUGUST, 1)
    bill = yield SEPTEMBER
    assert (bill.kwh(JULY), bill.kwh(AUGUST)) == (-244, 244)


@scenario()
def test_a_late_meter_change_frees_a_month_that_seemed_to_run_backwards(point):
    point.contract("2026-07-01")
    read(point, may=800, june=1000, july=50, august=250)
    assert (yield JULY).held == {"register_backwards"}
    point.meter_change("2026-07-20", 1200, 0)
    bill = yield AUGUST
    assert (bill.kwh(JULY), bill.kwh(AUGUST), bill.eur(kind="reversal")) == (250, 200, None)


@scenario()
def test_a_billed_month_that_becomes_held_keeps_what_it_was_billed(point):
    point.contract("2026-07-01", "2026-07-31")
    read(point, june=1000, july=1300)
    yield JULY
    point.registers("2026-07-31", 900, "RNO", reason=2)
    for month in (AUGUST, SEPTEMBER):
        bill = yield month
        assert (bill.states, bill.lines) == ({JULY: "held"}, [])
    point.registers("2026-07-31", 1290, "RNO", reason=2)
    assert (yield AGAIN).kwh() == -10


@scenario()
def test_a_release_accepts_those_figures_and_no_others(point):
    point.contract("2026-07-01", "2026-07-31")
    read(point, june=1000, july=4000)
    yield JULY
    assert point.release(JULY) == ["above_power"]
    bill = yield AUGUST
    assert bill.kwh() == 3000
    assert "released" in bill.warnings
    point.registers("2026-07-31", 9000, "RNO", reason=2)
    assert (yield SEPTEMBER).held == {"above_power"}


@scenario()
def test_a_roll_over_without_known_digits_is_billed_once_released(point):
    point.contract("2026-07-01")
    read(point, june=99_900, july=150, august=350)
    assert (yield JULY).held == {"unconfirmed_roll_over"}
    point.release(JULY)
    bill = yield AUGUST
    assert (bill.kwh(JULY), bill.kwh(AUGUST)) == (250, 200)


@scenario(0, 900)
def test_a_released_false_reading_is_ignored_in_both_its_months(point, shown):
    point.contract("2026-07-01")
    read(point, may=700, june=1000, july=shown)
    yield JULY
    point.release(JULY)
    read(point, august=1124)
    bill = yield AUGUST
    assert (bill.kwh(JULY), bill.kwh(AUGUST)) == (62, 62)


@scenario()
def test_a_point_with_nothing_to_bill_it_with_cannot_be_released(point):
    point.contract("2026-07-01")
    yield JULY
    with pytest.raises(BollettaError, match="no_consumption_data"):
        point.release(JULY)


@scenario()
def test_a_late_contract_is_billed_back_to_the_homes_first_month(point):
    read(point, may=900, june=1000, july=1300, august=1500)
    yield JULY
    point.contract("2026-06-01")
    bill = yield AUGUST
    assert (bill.kwh("2026-06"), bill.kwh(JULY), bill.kwh(AUGUST)) == (None, 300, 200)
    assert "earlier_supply" in bill.warnings


@scenario()
def test_a_cancelled_contract_is_credited_in_full_and_once(point):
    point.contract("2026-07-01", payment="other", deposit_eur=40, options="domustech")
    read(point, june=1000, july=1300, august=1500)
    july, august = (yield JULY), (yield AUGUST)
    point.contract("2026-07-01", cancelled="yes")
    bill = yield SEPTEMBER
    assert bill.invoice["net_eur"] == -july.invoice["net_eur"] - august.invoice["net_eur"]
    assert (bill.invoice["document"], causes(bill, JULY)) == ("credit_note", {"contract"})
    assert (yield AGAIN).lines == []


@scenario()
def test_a_corrected_customer_credits_one_and_bills_the_other(point):
    point.contract("2026-07-01", "2026-07-31")
    read(point, june=1000, july=1300)
    billed = (yield JULY).invoice["total_eur"]
    point.contract("2026-07-01", "2026-07-31", customer_id="BIANCHI")
    found = {invoice["customer_id"]: invoice["total_eur"] for invoice in (yield AUGUST).invoices}
    assert found == {"ROSSI": -billed, "BIANCHI": billed}


@scenario(
    ("sigma2", {"power_kw": 6}, cents(3, "1.96")),
    ("green", {"options": "green"}, 4),
    ("social_bonus_small", {"social_bonus": 1}, -cents(31, "0.4")),
    ("asos_fixed", {"use": "non_resident"}, cents("95.0916", "1/12")),
)
def test_a_corrected_term_of_a_contract_is_trued_up(point, component, corrected, difference):
    point.contract("2026-07-01", "2026-07-31")
    read(point, june=1000, july=1300)
    yield JULY
    point.contract("2026-07-01", "2026-07-31", **corrected)
    bill = yield AUGUST
    assert (bill.eur(component), bill.kwh(), causes(bill, JULY)) == (difference, 0, {"contract"})


@scenario()
def test_a_corrected_vat_rate_moves_only_the_vat(point):
    point.contract("2026-07-01", "2026-07-31", **ARGOS)
    read(point, june=1000, july=1300)
    july = (yield JULY).invoice
    point.contract("2026-07-01", "2026-07-31", **ARGOS, vat_rate=10)
    invoice = (yield AUGUST).invoice
    assert (invoice["net_eur"], invoice["vat_eur"]) == (0, cents(july["net_eur"], "0.1") - july["vat_eur"])


@scenario()
def test_a_late_end_date_gives_back_the_days_after_it(point):
    point.contract("2026-07-01")
    point.curve(JULY, 1)
    point.curve(AUGUST, 1)
    yield AUGUST
    point.contract("2026-07-01", "2026-07-20")
    bill = yield SEPTEMBER
    assert (bill.kwh(JULY), bill.kwh(AUGUST), bill.kwh(SEPTEMBER)) == (-11 * 24, -744, None)
    assert bill.eur("sales_fee", supply_month=JULY) == cents("181.23", "20/365") - cents("181.23", "1/12")
    assert (bill.invoice["is_closing"], bill.eur("late_bill_compensation")) == (True, None)


@scenario()
def test_a_late_row_that_continues_a_closed_supply_undoes_the_closing(point):
    point.contract("2026-07-01", "2026-07-31", payment="other", deposit_eur=40)
    read(point, june=1000, july=1300, august=1500)
    july = yield JULY
    assert (july.eur("deposit"), july.eur("deposit_return")) == (40, -40)
    point.contract("2026-08-01", payment="other", deposit_eur=40, power_kw=6)
    bill = yield AUGUST
    assert (bill.eur(section="other"), bill.kwh(JULY)) == (40, None)


@scenario()
def test_a_late_item_is_billed_corrected_and_withdrawn_without_touching_its_month(point):
    point.contract("2026-07-01", "2026-07-31")
    read(point, june=1000, july=1300)
    yield JULY
    for run, columns, net in ((AUGUST, {}, 23), (SEPTEMBER, {"amount_eur": 30}, 7), (AGAIN, {"cancelled": "yes"}, -30)):
        point.charge("2026-07-15", "paperwork", **columns)
        bill = yield run
        assert ({line["component"] for line in bill.lines}, bill.invoice["net_eur"]) == ({"paperwork"}, net)


@scenario()
def test_an_item_dated_after_the_supply_goes_to_its_last_customer(point):
    point.contract("2026-07-01", "2026-07-31")
    read(point, june=1000, july=1300)
    point.charge("2026-09-05", "paperwork")
    invoice = (yield SEPTEMBER).invoice
    assert (invoice["customer_id"], invoice["total_eur"]) == ("ROSSI", exact(23, "1.1"))
    assert (yield AGAIN).lines == []


@scenario()
def test_late_reactive_registers_are_billed_on_a_month_of_curves(point):
    point.contract("2026-07-01", "2026-07-31", **ARGOS | {"power_kw": 50})
    point.curve(JULY, 10)
    yield JULY
    point.reading("2026-06-30", (1, 1, 1), reactive_f1=0, reactive_f2=0)
    point.reading("2026-07-31", (2531, 1791, 3121), reactive_f1=1000, reactive_f2=0)
    assert (yield AUGUST).quantity("reactive_drawn") == 1000 - exact(2530, "0.33")


@scenario("S", "A")
def test_a_long_run_of_high_estimates_is_taken_back_from_its_first_month(point, data_type):
    point.contract("2026-07-01", "2026-09-30")
    read(point, june=1000)
    for day, kwh in {"07-31": 1500, "08-31": 2000, "09-30": 2500}.items():
        point.registers(f"2026-{day}", kwh, data_type=data_type)
    yield SEPTEMBER
    point.registers("2026-10-31", 1000 + 123 * 4)
    bill = yield AGAIN
    assert (bill.kwh(JULY), bill.kwh(AUGUST), bill.kwh(SEPTEMBER)) == (124 - 500, 124 - 500, 120 - 500)


@scenario()
def test_a_self_reading_is_disproved_by_a_reading_that_comes_after_later_ones(point):
    point.contract("2026-07-01")
    read(point, june=1000, august=1510, september=1600)
    point.registers("2026-07-31", 1500, data_type="A")
    yield AUGUST
    point.registers("2026-08-19", 1400)
    bill = yield SEPTEMBER
    assert (bill.kwh(JULY), bill.kwh(AUGUST)) == (248 - 500, 262 - 10)  # 8 kWh a day to 19 August
