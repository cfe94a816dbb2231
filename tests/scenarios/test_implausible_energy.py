"""Energy that cannot be true is held, and energy that may not be true warns."""

from decimal import Decimal

import pytest

from bolletta.errors import BollettaError
from tests.support.series import APRIL, APRIL_AGAIN, ENDS, JUNE, MARCH, MAY, SHOP, drop, march_to_july, read
from tests.support.timeline import ADAGIO

timeline = march_to_july()
failures = timeline.fixture()
scenario = timeline.scenario


# Energy that cannot be true


@scenario(
    ("a holiday home", 5, None, 350, False),
    ("ten times, but not 1,500 more", 100, 1200, 1550, False),
    ("1,500 more, but not ten times", 300, 1200, 2900, False),
    ("as declared", 100, 24_000, 2000, False),
    ("beyond history and declared use", 100, 1200, 2000, True),
    ("beyond history, with nothing declared", 100, None, 2000, True),
)
def test_a_month_far_above_history_and_declared_use_is_held(point, _, usual_kwh, annual_kwh, kwh, is_held):
    point.contract("2026-03-01", annual_kwh=annual_kwh, power_kw=6)
    read(point, dec=1000, jan=1000 + usual_kwh, feb=1000 + 2 * usual_kwh, mar=1000 + 2 * usual_kwh + kwh)
    bill = yield MARCH
    assert (bill.held, bill.kwh()) == (({"far_above_usual"}, None) if is_held else (set(), kwh))


@scenario(
    ("in Wh", {"kwh": 300_000}, "has 300000 kWh, more than the available power allows"),
    ("in cents", {"kwh": 300, "spend_eur": 9000}, "has 9000.00 EUR, where at most 5000 is expected"),
    ("sound", {"kwh": 300, "spend_eur": 90}, None),
)
def test_a_past_month_that_cannot_be_true_is_held_and_excuses_no_leap(point, _, figures, words):
    point.contract("2026-03-01", annual_kwh=3650, power_kw=10)
    point._post.tables["past_months"].append({"pod": point.pod, "month": "2026-01"} | figures)
    read(point, feb=10_280, mar=15_590)
    march = yield MARCH
    assert march.held == {"far_above_usual"} | ({"absurd_amount"} if words else set())
    assert words is None or words in march.held_detail
    point.release(MARCH)
    assert (yield APRIL).kwh(MARCH) == 5310


@scenario()
def test_a_leap_is_no_history_until_it_is_released(point):
    point.contract("2026-03-01", annual_kwh=1200, power_kw=6)
    read(point, jan=900, feb=1000, mar=4000, apr=7000)
    yield MARCH
    assert (yield APRIL).states == {MARCH: "held", APRIL: "held"}
    point.release(MARCH)
    assert (yield APRIL_AGAIN).kwh() == 6000


@scenario("released", "cancelled")
def test_what_goes_on_from_a_held_leap_waits_for_it(point, remedy):
    """From March the readings are of a meter that runs 50 kWh a day."""
    point.contract("2026-03-01", annual_kwh=3650)
    read(point, jan=10_000, feb=10_280, mar=46_950, apr=48_450)
    yield MARCH
    april = yield APRIL
    assert (april.lines, "It goes on from the leap to the reading of 2026-03-31" in april.held_detail) == ([], True)
    if remedy == "released":
        point.release(MARCH)
    else:
        for month in ("mar", "apr"):
            point.reading(ENDS[month], "", cancelled="yes")
    assert (yield APRIL_AGAIN).kwh(APRIL) == (1500 if remedy == "released" else 300)


@scenario()
def test_a_leap_from_a_lone_first_reading_holds_no_later_month(point):
    point.contract("2026-03-01", annual_kwh=3650)
    read(point, feb=1028, mar=10_590, apr=10_890)
    yield MARCH
    april = yield APRIL
    assert (april.states[MARCH], april.kwh(APRIL)) == ("held", 300)


@scenario()
def test_dropping_the_true_end_of_a_leap_does_not_bill_it(point):
    point.contract("2026-03-01", annual_kwh=3650, power_kw=10)
    read(point, feb=5000, mar=10_310)
    assert "--drop 2026-02-28 or --drop 2026-03-31" in (yield MARCH).held_detail
    drop(point, MARCH, ENDS["mar"])
    read(point, apr=10_610)
    april = yield APRIL
    assert (april.held, april.lines) == ({"far_above_usual"}, [])
    point.release(MARCH)
    assert (yield APRIL_AGAIN).kwh() == 5610


@scenario()
def test_a_curve_far_above_the_issued_months_is_held_and_then_is_history(point):
    point.contract("2026-03-01", "2026-05-31", power_kw=6)
    for month, kwh in {MARCH: "0.1", APRIL: 4, MAY: 4}.items():
        point.curve(month, kwh)
    yield MARCH
    april = yield APRIL
    assert april.held == {"far_above_usual"}
    assert "2880 kWh from 2026-04-01 to 2026-04-30, where history and declared use give about 74" in april.held_detail
    point.release(APRIL)
    yield APRIL_AGAIN
    assert (yield JUNE).kwh(MAY) == 2976


@scenario(
    ("close", (1, 31), 700, False),
    ("too much", (1, 31), 100, True),
    ("too little", (1, 31), 7430, True),
    ("in part, and too much", (1, 20), 100, True),
    ("in part", (1, 20), 743, False),
)
def test_a_curve_that_contradicts_its_registers_is_held_and_a_release_bills_it(point, _, days, advance, is_held):
    point.contract("2026-03-01", "2026-03-31", power_kw=15)
    point.curve(MARCH, 1, days=days)
    point.used(advance, "2026-03-01", "2026-03-31")
    bill = yield MARCH
    assert bill.held == ({"curve_against_registers"} if is_held else set())
    if is_held:
        point.release(MARCH)
        bill = yield APRIL
    assert abs(bill.kwh() - 743) <= 1


@scenario((743, False), (743 + 40, False), (743 + 110, True), (743 - 100, True))
def test_a_curve_that_differs_by_more_than_the_hour_of_a_reading_explains_warns(point, advance, warns):
    point.contract("2026-03-01", "2026-03-31", power_kw=15)
    point.curve(MARCH, 1)
    point.used(advance, "2026-03-01", "2026-03-31")
    bill = yield MARCH
    assert (bill.kwh(), "curve_unlike_registers" in bill.warnings) == (743, warns)


@scenario()
def test_a_false_reading_does_not_hold_a_whole_curve_that_the_others_confirm(point):
    point.contract("2026-03-01", "2026-04-30")
    point.curve(MARCH, 1)
    point.curve(APRIL, 1)
    read(point, feb=1000, mar=0, apr=1000 + 743 + 720)
    assert (yield MARCH).kwh() == 743


@scenario((50, "contract", 42, True), (30, "contract", 28, False), (50, "peak", 42, False), (50, "contract", "", False))
def test_above_30_kw_contract_power_with_a_known_peak_warns(point, power_kw, basis, peak_kw, warns):
    point.contract("2026-03-01", **ADAGIO | {"power_kw": power_kw, "power_basis": basis})
    point.reading(ENDS["feb"], 1000)
    point.reading(ENDS["mar"], 2000, peak_kw=peak_kw)
    assert ("peak_not_billed" in (yield MARCH).warnings) == warns


# More than the power allows


@scenario(
    ("sent again with another date", (15, 17), (15, 17), 3),
    ("fitted before the removal", (16,), (15,), 3),
    ("sent again, within the power", (15, 17), (15, 17), 40),
    ("fitted before the removal, within the power", (16,), (15,), 40),
)
def test_a_muddled_meter_change_does_not_bill_the_old_register_again(point, _, removed_on, fitted_on, power_kw):
    point.contract("2026-03-01", annual_kwh=3600, power_kw=power_kw)
    for day, kwh in {"02-28": 1300, "03-31": 160}.items():
        point.reading(f"2026-{day}", kwh)
    for removed, fitted in zip(removed_on, fitted_on, strict=True):
        point.reading(f"2026-03-{removed}", 1450, kind="removal")
        point.reading(f"2026-03-{fitted}", 0, kind="fitting")
    march = yield MARCH
    assert march.held == {"muddled_meter_change"} | ({"above_power"} if power_kw == 3 else set())
    assert 280 < (yield APRIL).kwh(APRIL) < 330  # the meters run about 10 kWh a day
    point.reading(f"2026-03-{removed_on[-1]}", "", kind="removal", cancelled="yes")
    point.reading(f"2026-03-{fitted_on[-1]}", "", kind="fitting", cancelled="yes")
    point.meter_change("2026-03-15", 1450, 0)
    assert (yield APRIL_AGAIN).kwh(MARCH) == 150 + 160


@scenario(("2026-03-01", 1449), ("2025-11-15", 1450))
def test_a_meter_change_sent_again_with_another_figure_or_much_later_is_held(point, first_day, removed_again):
    point.contract("2026-03-01", annual_kwh=3600, power_kw=6)
    point.reading("2025-10-31", 1300)
    point.meter_change(first_day, 1450, 0)
    point.meter_change("2026-03-20", removed_again, 0)
    point.reading(ENDS["mar"], 300)
    assert (yield MARCH).held == {"muddled_meter_change"}


@scenario(("the fitting alone", None), ("with its removal", 1450))
def test_a_meter_change_sent_again_holds_every_month_up_to_the_next_reading(point, _, removed_again):
    """The meters run 10 kWh a day."""
    point.contract("2026-03-01", annual_kwh=3600, power_kw=6)
    point.meter_change("2026-01-08", 1450, 0)
    point.reading(ENDS["feb"], 510)
    point.reading(ENDS["apr"], 1120)
    again = {"fitting": 0} | ({"removal": removed_again} if removed_again else {})
    for kind, kwh in again.items():
        point.reading("2026-03-08", kwh, kind=kind)
    yield MARCH
    april = yield APRIL
    assert (april.held, april.states) == ({"muddled_meter_change"}, {MARCH: "held", APRIL: "held"})
    for kind in again:
        point.reading("2026-03-08", "", kind=kind, cancelled="yes")
    bill = yield APRIL_AGAIN
    assert (bill.kwh(MARCH), bill.kwh(APRIL)) == (310, 300)


@scenario(("the old meter goes on", 1300, 1610, None), ("a young meter is replaced", 0, 160, 310))
def test_a_fitting_at_zero_is_held_if_the_next_reading_is_the_old_meters(point, _, opening, closing, kwh):
    point.contract("2026-03-01", annual_kwh=3600, power_kw=6)
    point.reading(ENDS["feb"], opening)
    point.meter_change("2026-03-15", opening + 150, 0)
    point.reading(ENDS["mar"], closing)
    march = yield MARCH
    assert (march.kwh(), march.held) == (kwh, set() if kwh else {"muddled_meter_change"})
    if march.held:
        point.release(MARCH)
        assert (yield APRIL).kwh(MARCH) == 150 + 1610


@scenario((1000, "actual", "is read"), (1140, "self", "is read"), (1200, "estimated", "is estimated"))
def test_an_old_meters_figure_dated_after_its_removal_is_held(point, shown, kind, words):
    point.contract("2026-03-01", annual_kwh=3600)
    point.reading(ENDS["jan"], 720)
    point.reading(ENDS["feb"], 1000)
    point.meter_change("2026-03-15", 1150, 0)
    point.reading(ENDS["mar"], shown, kind=kind)
    march = yield MARCH
    assert (march.held, f"{words} on 2026-03-31" in march.held_detail) == ({"muddled_meter_change"}, True)
    point.reading(ENDS["mar"], "", cancelled="yes")
    point.reading(ENDS["mar"], 160)
    assert (yield APRIL).kwh(MARCH) == 150 + 160


@scenario()
def test_an_estimate_of_the_old_meter_is_not_billed_on_the_new_one(point):
    point.contract("2026-03-01")
    point.reading(ENDS["feb"], 1300)
    point.meter_change("2026-03-15", 1450, 0)
    point.reading(ENDS["mar"], 1610, kind="estimated")
    assert (yield MARCH).kwh() == 310


@scenario()
def test_a_hole_too_small_for_what_the_registers_leave_is_held(point):
    point.contract("2026-03-01", "2026-03-31")
    point.curve(MARCH, lambda start: None if (start.day, start.hour) == (5, 12) else 0)
    point.used(300, "2026-03-01", "2026-03-31")
    assert (yield MARCH).held == {"curve_against_registers"}
    point.release(MARCH)
    assert (yield APRIL).kwh() == 300


@scenario()
def test_vacant_days_are_no_room_for_what_the_registers_leave_a_hole(point):
    point.contract("2026-03-01", "2026-03-01")
    point.contract("2026-03-25", "2026-03-31", customer_id="BIANCHI")
    point.curve(MARCH, 1, days=(25, 30))
    for day, kwh in {"02-28": 990, "03-01": 1000, "03-31": 1500}.items():
        point.reading(f"2026-{day}", kwh)
    assert (yield MARCH).held == {"no_opening_reading", "curve_against_registers"}


@scenario()
def test_a_curve_beyond_the_power_feeds_no_estimate(point):
    point.contract("2026-03-01", annual_kwh=3600)
    point.curve(MARCH, 500)
    assert (yield MARCH).held == {"above_power"}
    assert (yield APRIL).kwh(APRIL) == 300


# Billed, with a warning

READING_WARNINGS = {"shared_advance", "multiplier_changed", "half_meter_change", "meter_stood_still"}
READING_WARNINGS |= {"future_reading", "estimate_unlike_declared", "doubtful_multiplier", "self_readings_overruled"}
READING_WARNINGS |= {"high_estimate"}


@scenario(
    (None, "2026-03-31", [("2026-02-28", 1000, {}), ("2026-03-31", 1300, {})]),
    ("shared_advance", "2026-03-15", [("2026-02-28", 1000, {}), ("2026-03-31", 1300, {})]),
    ("shared_advance", None, [("2025-12-31", 400, {}), ("2026-03-31", 1300, {})]),
    ("future_reading", None, [("2026-02-28", 1000, {}), ("2027-03-31", 1300, {})]),
    ("estimate_unlike_declared", None, [("2026-02-28", 1000, {}), ("2026-03-01", 1040, {})]),
    (None, None, [("2026-01-31", 700, {}), ("2026-02-28", 1000, {}), ("2026-03-31", 1700, {"kind": "estimated"})]),
    (
        "high_estimate",
        None,
        [("2026-01-31", 700, {}), ("2026-02-28", 1000, {}), ("2026-03-31", 2500, {"kind": "estimated"})],
    ),
    (
        "multiplier_changed",
        None,
        [
            ("2026-02-28", 900, {"kind": "removal", "multiplier": 20}),
            ("2026-02-28", 0, {"kind": "fitting"}),
            ("2026-03-31", 15, {}),
        ],
    ),
    ("meter_stood_still", None, [("2026-01-31", 700, {}), ("2026-02-28", 1000, {}), ("2026-03-31", 1000, {})]),
    (
        "half_meter_change",
        None,
        [("2026-02-28", 1000, {}), ("2026-03-15", 0, {"kind": "fitting"}), ("2026-03-31", 160, {})],
    ),
    (
        "doubtful_multiplier",
        None,
        [("2026-02-28", 100, {}), ("2026-03-15", 130, {"kind": "estimated", "multiplier": 5}), ("2026-03-31", 160, {})],
    ),
    (
        "self_readings_overruled",
        None,
        [("2026-02-28", 1000, {}), ("2026-03-31", 1030, {})]
        + [(f"2026-03-{day}", 1000 + 10 * day, {"kind": "self"}) for day in (10, 20)],
    ),
    ("multiplier_changed", None, [("2026-02-28", 100, {"multiplier": 10}), ("2026-03-31", 130, {"multiplier": 1})]),
    (
        "multiplier_changed",
        None,
        [("2026-01-31", 88, {"multiplier": 25}), ("2026-02-28", 100, {}), ("2026-03-31", 112, {"multiplier": 1})],
    ),
)
def test_readings_that_may_not_say_what_the_customer_used_warn(point, code, end, readings):
    point.contract("2026-03-01", end, annual_kwh=3600)
    for day, kwh, columns in readings:
        point.reading(day, kwh, **columns)
    bill = yield MARCH
    assert (bill.held, READING_WARNINGS & set(bill.warnings)) == (set(), {code} - {None})


@scenario(
    ("a digit too high", 3650, 300, 1300, "above_usual"),
    ("with nothing declared", None, 300, 1300, "above_usual"),
    ("as in the month before", 3650, 1200, 1300, None),
    ("a holiday home in use", 900, 5, 350, None),
    ("a holiday home left empty", 900, 350, 2, None),
    ("a multiplier of 40 that nobody stated", 73_000, 6200, 150, "below_declared"),
    ("a multiplier of 10 that nobody stated", 73_000, 6200, 700, "below_declared"),
    ("a thousands point", 3650, 300, "0.3", "below_declared"),
)
def test_a_measured_month_unlike_the_customer_warns(point, _, annual_kwh, march_kwh, april_kwh, code):
    point.contract("2026-03-01", annual_kwh=annual_kwh, power_kw=15)
    for month, kwh in {"feb": 1000, "mar": 1000 + march_kwh, "apr": 1000 + march_kwh + Decimal(april_kwh)}.items():
        point.reading(ENDS[month], kwh)
    yield MARCH
    april = yield APRIL
    assert (april.kwh(), april.warnings & {"above_usual", "below_declared"}) == (Decimal(april_kwh), {code} - {None})


@scenario()
def test_the_last_holders_use_does_not_hide_a_new_holders_typo(point):
    point.contract("2026-03-01", "2026-03-31", **SHOP | {"annual_kwh": 60_000})
    point.contract("2026-04-01", customer_id="BIANCHI", annual_kwh=2400, power_kw=15)
    read(point, feb=10_000, mar=15_000, apr=24_000)
    yield MARCH
    assert "above_usual" in (yield APRIL).warnings


@scenario()
def test_a_hold_expects_nothing_from_another_meter(point):
    point.contract("2026-03-01", annual_kwh=3600)
    point.reading(ENDS["feb"], 1300)
    point.meter_change("2026-03-15", 145, 0)
    assert "expected at least 1300 (read on 2026-02-28). Load" in (yield MARCH).held_detail
    with pytest.raises(BollettaError, match="had a meter fitted on 2026-03-15"):
        drop(point, MARCH, "2026-03-15")
