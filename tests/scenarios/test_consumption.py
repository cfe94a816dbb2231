"""How much energy a month has, from SII flows and tables that are all there when it is billed."""

from tests.support.arithmetic import band_of, cents, exact
from tests.support.timeline import ARGOS, Run, Timeline

JULY = "2026-07"
ROUNDING_KWH = exact("0.002")  # each band of an estimate is rounded to the Wh


def market(retailer):
    retailer.prices(JULY)
    retailer.pra(JULY)
    retailer.pra(JULY, area="SUD", weight=lambda start: 0 if band_of(start) == "F2" else 1)


timeline = Timeline(Run(JULY, before=market))
failures = timeline.fixture()
scenario = timeline.scenario


def opened(point, kwh=1000, **terms):
    point.contract("2026-01-01", **terms)
    point.registers("2026-06-30", kwh)


def without(*days, kwh=1):
    return lambda start: None if start.day in days else kwh


@scenario()
def test_a_curve_beats_registers_that_nearly_agree(point):
    opened(point)
    point.registers("2026-07-31", 1700)
    point.curve(JULY, 1)
    assert (yield JULY).kwh() == 744


CORRECTION, ACTUAL, SELF, ESTIMATE = {"code": "RNO", "reason": 2}, {}, {"data_type": "A"}, {"data_type": "S"}


@scenario(("correction", CORRECTION, ACTUAL), ("actual", ACTUAL, SELF), ("self-reading", SELF, ESTIMATE))
def test_the_higher_authority_wins_a_date_even_if_it_was_sent_first(point, _, higher, lower):
    opened(point)
    point.registers("2026-07-31", 1200, **higher)
    point.registers("2026-07-31", 1300, **lower)
    bill = yield JULY
    assert (bill.kwh(), bill.estimated) == (200, False)


@scenario(ACTUAL, CORRECTION)
def test_among_equals_the_later_file_name_wins(point, kind):
    opened(point)
    point.registers("2026-07-31", 1200, sent=91, **kind)
    point.registers("2026-07-31", 1300, sent=90, **kind)
    assert (yield JULY).kwh() == 200


@scenario()
def test_the_distributors_estimate_is_billed_as_an_estimate(point):
    opened(point)
    point.registers("2026-07-31", 1200, **ESTIMATE)
    bill = yield JULY
    assert (bill.kwh(), bill.estimated) == (200, True)


@scenario("registers", "curve")
def test_what_is_not_validated_is_not_billed(point, meter):
    opened(point, annual_kwh=1200)
    point.curve(JULY, 1, validated=False) if meter == "curve" else point.registers("2026-07-31", 1500, validated=False)
    bill = yield JULY
    assert (bill.kwh(), bill.estimated) == (100, True)


@scenario(*[(reason, code) for reason in (1, 2, 4, 5, 6) for code in ("RFO", "RFO2G")])
def test_a_corrected_curve_replaces_only_the_days_that_it_carries(point, reason, code):
    point.contract("2026-01-01")
    point.curve(JULY, 1)
    point.curve(JULY, 2, code, days=(10, 12), reason=reason)
    assert (yield JULY).kwh() == 744 + 72


@scenario()
def test_two_files_that_share_a_month_do_not_wipe_each_other(point):
    point.contract("2026-01-01")
    point.curve(JULY, 1, days=(1, 10))
    point.curve(JULY, 2, days=(11, 31))
    assert (yield JULY).kwh() == 240 + 1008


@scenario((50, 100), (10, 500))
def test_a_cancellation_withdraws_only_what_was_sent_before_it(point, cancelled_at, kwh):
    opened(point, annual_kwh=1200)
    point.registers("2026-07-31", 1500, sent=20)
    point.cancel("2026-07-31", sent=cancelled_at)
    assert (yield JULY).kwh() == kwh


@scenario()
def test_a_cancelled_month_of_curves_falls_back_to_the_registers(point):
    opened(point)
    point.registers("2026-07-31", 1100)
    point.curve(JULY, 1, sent=0)
    point.cancel("2026-07-01", "RFO", sent=1, whole_month=True)
    assert (yield JULY).kwh() == 100


@scenario()
def test_a_cancellation_leaves_the_self_reading_that_the_operator_took(point):
    opened(point)
    point.registers("2026-07-31", 1500)
    point.reading("2026-07-31", 1200, kind="self")
    point.cancel("2026-07-31", sent=99_999)
    assert (yield JULY).kwh() == 200


@scenario(("2026-07-01", "2026-07-31", 310), ("2026-06-01", "2026-07-31", 610))
def test_a_flat_rate_supply_is_billed_on_its_stated_consumption(point, first, last, kwh):
    point.contract("2026-01-01")
    point.consumption(first, last, kwh)
    bill = yield JULY
    assert (bill.kwh(), bill.estimated) == (310, False)


@scenario(4, 5)
def test_rebuilt_consumption_replaces_the_registers(point, reason):
    opened(point, (1000, 1000, 1000), **ARGOS)
    point.registers("2026-07-31", (1001, 1001, 1001))
    point.consumption("2026-07-01", "2026-07-31", (300, 200, 100), "RNO", reason=reason)
    assert (yield JULY).by_band("quantity") == {"F1": 300, "F2": 200, "F3": 100}


@scenario()
def test_the_month_after_a_rebuilt_one_takes_what_is_left_since_the_last_good_reading(point):
    point.contract("2026-01-01")
    point.registers("2026-05-31", 1000)
    point.registers("2026-06-30", 1010)
    point.consumption("2026-06-01", "2026-06-30", 250, "RNO", reason=5)
    point.registers("2026-07-31", 1600)
    assert (yield JULY).kwh() == 1600 - 1000 - 250


@scenario(("SNM", "RSN"), ("SNM2G", "RSN2G"))
def test_a_switch_reading_opens_the_supply_and_can_be_corrected(point, code, correction):
    point.contract("2026-07-01")
    point.registers("2026-06-30", 1000, code, collection="S")
    point.registers("2026-06-30", 1050, correction, collection="S", reason=2)
    point.registers("2026-07-31", 1300)
    assert (yield JULY).kwh() == 250


@scenario(("VNO", 250), ("VNO2G", 250), ("RNV", 250), (None, 100))
def test_a_change_of_holder_splits_the_month_at_its_reading_or_else_by_days(point, code, first_kwh):
    point.contract("2026-01-01", "2026-07-10")
    point.contract("2026-07-11", customer_id="BIANCHI")
    point.used(310)
    if code:
        point.registers("2026-07-10", 1250, code, collection="V", reason=2 if code == "RNV" else None)
    found = {invoice["customer_id"]: invoice["kwh"] for invoice in (yield JULY).invoices}
    assert found == {"ROSSI": first_kwh, "BIANCHI": 310 - first_kwh}


@scenario(("PDO", 744), ("PDO2G", 7440))
def test_only_a_2g_curve_is_multiplied(point, code, kwh):
    point.contract("2026-01-01", power_kw=15)
    point.curve(JULY, 1, code, ka=10)
    assert (yield JULY).kwh() == kwh


@scenario("flow", "table")
def test_register_differences_are_multiplied_even_when_the_customer_reads_the_display(point, source):
    point.contract("2026-01-01")
    point.registers("2026-06-30", 1000, ka=20)
    point.registers("2026-07-31", 1010, ka=20) if source == "flow" else point.reading("2026-07-31", 1010, kind="self")
    assert (yield JULY).kwh() == 200


@scenario("2026-07-01", "2026-07-15", "2026-07-30")
def test_each_meter_of_a_replacement_has_its_own_multiplier(point, day):
    point.contract("2026-01-01")
    point.registers("2026-06-30", 5000, ka=2)
    point.meter_change(day, 5010, 7, ka=10)
    point.registers("2026-07-31", 10, ka=10)
    bill = yield JULY
    assert (bill.kwh(), bill.estimated) == (10 * 2 + 3 * 10, False)


@scenario()
def test_a_meter_replaced_on_the_last_day_closes_the_month(point):
    opened(point)
    point.meter_change("2026-07-31", 1200, 0)
    point.registers("2026-07-31", 0)
    assert (yield JULY).kwh() == 200


@scenario()
def test_two_replacements_in_a_month_lose_nothing(point):
    opened(point)
    point.meter_change("2026-07-10", 1100, 0)
    point.meter_change("2026-07-20", 30, 500)
    point.registers("2026-07-31", 507)
    assert (yield JULY).kwh() == 137


@scenario(("2026-06-20", "2026-08-09", 500, 310), ("2026-05-31", "2026-08-31", 920, 310))
def test_readings_off_the_month_ends_are_interpolated_by_days(point, first, last, advance, kwh):
    point.contract("2026-01-01")
    point.registers(first, 1000)
    point.registers(last, 1000 + advance)
    bill = yield JULY
    assert (bill.kwh(), bill.estimated) == (kwh, False)


@scenario()
def test_days_after_the_last_reading_are_estimated_at_its_pace(point):
    opened(point)
    point.registers("2026-07-20", 1200)
    bill = yield JULY
    assert (bill.kwh(), bill.estimated) == (310, True)


@scenario()
def test_a_hole_in_a_curve_takes_what_the_registers_leave(point):
    opened(point)
    point.curve(JULY, without(10, 11))
    point.registers("2026-07-31", 1000 + 696 + 100)
    bill = yield JULY
    assert (bill.kwh(), bill.estimated) == (796, False)
    assert bill.eur("energy") == cents(796, "0.11")


@scenario(
    ("two days", without(10, 11)),
    ("an hour", lambda start: None if (start.day, start.hour) == (10, 12) else 1),
    ("a quarter", lambda start: None if (start.day, start.hour, start.minute) == (10, 12, 30) else 1),
    ("a quarter of each hour of a day", lambda start: None if (start.day, start.minute) == (10, 30) else 1),
)
def test_a_hole_without_registers_is_estimated_and_never_zero(point, _, rate):
    point.contract("2026-01-01")
    point.curve(JULY, rate)
    bill = yield JULY
    assert abs(exact(bill.kwh()) - 744) <= ROUNDING_KWH
    assert bill.estimated


@scenario()
def test_a_measured_zero_is_not_estimated(point):
    opened(point, annual_kwh=1200)
    point.registers("2026-07-31", 1000)
    bill = yield JULY
    assert (bill.invoice["kwh"], bill.invoice["estimated"], bill.eur("sales_fee")) == (
        0,
        False,
        cents("181.23", "1/12"),
    )


@scenario(({}, 310), (ARGOS, 100), (ARGOS | {"annual_kwh": None}, 310))
def test_an_estimate_prefers_history_unless_the_offer_prefers_the_declared_figure(point, terms, kwh):
    point.contract("2026-01-01", **{"annual_kwh": 1200} | terms)
    point.used(300, "2026-06-01", "2026-06-30")
    bill = yield JULY
    assert (bill.kwh(), bill.estimated) == (kwh, True)


@scenario()
def test_curves_are_estimated_from_the_last_three_months(point):
    point.contract("2026-01-01")
    for month, kwh in {"2026-03": 2, "2026-04": "0.2", "2026-05": "0.4", "2026-06": "0.6"}.items():
        point.curve(month, kwh)
    assert abs(exact((yield JULY).kwh()) - exact(744, "0.4")) <= ROUNDING_KWH


@scenario()
def test_history_sent_at_a_switch_serves_for_estimates_and_is_not_billed(point):
    point.contract("2026-07-01")
    point.consumption("2026-06-01", "2026-06-30", 300, "SNS")
    bill = yield JULY
    assert (bill.kwh(), bill.estimated) == (310, True)


@scenario()
def test_the_declared_figure_is_shared_by_days_in_a_part_month(point):
    point.contract("2026-07-22", annual_kwh=3720)
    assert (yield JULY).kwh() == 100


@scenario()
def test_without_history_or_a_declared_figure_the_point_is_held(point):
    opened(point)
    bill = yield JULY
    assert (bill.held, bill.lines) == ({"no_consumption_data"}, [])


@scenario()
def test_a_pra_that_is_zero_in_a_whole_band_loses_no_energy(point):
    point.contract("2026-01-01", area="SUD")
    point.used((100, 100, 100))
    bill = yield JULY
    assert (bill.kwh(), bill.eur("energy")) == (300, 33)


@scenario()
def test_an_actual_reading_after_months_of_high_estimates_is_measured_from_the_last_actual_one(point):
    point.contract("2026-01-01", annual_kwh=6000)
    point.registers("2026-02-28", 1000)
    for day, kwh in {"03-31": 2000, "04-30": 2500, "05-31": 3000, "06-30": 3500}.items():
        point.registers(f"2026-{day}", kwh, **ESTIMATE)
    point.registers("2026-07-31", 1000 + 153 * 4)
    bill = yield JULY
    assert (bill.kwh(), bill.estimated) == (31 * 4, False)


@scenario()
def test_a_day_that_a_2g_meter_did_not_send_is_filled_from_its_daily_registers(point):
    point.contract("2026-07-06", "2026-07-08", power_kw=10)
    for day, shown in {5: 100, 6: 124, 8: 178}.items():
        point.curve(JULY, 1, "PDO2G", days=(day, day), ka=2, registers_wh=(0, 0, shown * 1000))
    bill = yield JULY
    assert (bill.kwh(), bill.estimated) == (2 * 78, False)
