"""Registers that roll over, run backwards or leap."""

from tests.support.timeline import Run, Timeline

JULY = "2026-07"

timeline = Timeline(Run(JULY, before=lambda retailer: retailer.prices(JULY)))
failures = timeline.fixture()
scenario = timeline.scenario


@scenario((99_900, 150, 250), ((99_900, 500, 500), (150, 510, 520), 280))
def test_a_register_with_known_digits_rolls_over(point, before, after, kwh):
    point.contract("2026-01-01")
    point.reading("2026-06-30", before, digits=5)
    point.reading("2026-07-31", after)
    assert (yield JULY).kwh() == kwh


@scenario()
def test_the_digits_of_a_meter_fitted_long_ago_are_remembered(point):
    point.contract("2026-01-01")
    point.meter_change("2025-01-10", 500, 0, digits=4)
    for day, kwh in {"03-31": 9000, "04-30": 9300, "05-31": 9600, "06-30": 9900, "07-31": 200}.items():
        point.registers(f"2026-{day}", kwh)
    assert (yield JULY).kwh() == 300


@scenario(
    (999, "register_backwards"),
    (0, "zero_reading"),
    ((999, 1500, 1500), "register_backwards"),
    ((0, 0, 0), "zero_reading"),
)
def test_a_backward_or_zero_reading_holds_the_point(point, closing, reason):
    point.contract("2026-01-01", annual_kwh=1200)
    point.registers("2026-06-30", (1000,) * 3 if isinstance(closing, tuple) else 1000)
    point.registers("2026-07-31", closing)
    bill = yield JULY
    assert (bill.held, bill.lines) == ({reason}, [])


@scenario(*[(f"{months} of {shown}", months, shown) for months in (1, 2, 3, 4) for shown in (0, 15)])
def test_the_first_sound_reading_after_false_ones_never_bills_the_whole_register(point, _, months, shown):
    point.contract("2026-01-01", power_kw=10)
    month_ends = ["2026-02-28", "2026-03-31", "2026-04-30", "2026-05-31", "2026-06-30"]
    for day in month_ends:
        point.registers(day, shown if day in month_ends[-months:] else 5000)
    point.registers("2026-07-31", 5300)
    bill = yield JULY
    assert bill.held or bill.kwh() <= 300


@scenario()
def test_a_first_reading_of_zero_from_the_distributor_holds_the_point(point):
    point.contract("2026-01-01")
    point.registers("2026-06-30", 0)
    point.registers("2026-07-31", 1500)
    assert (yield JULY).held == {"zero_reading"}


@scenario()
def test_a_new_connection_may_start_at_zero(point):
    point.contract("2026-07-01")
    point.registers("2026-06-30", 0, "AV")
    point.registers("2026-07-31", 150)
    assert (yield JULY).kwh() == 150


@scenario((2232, set()), ("2232.001", {"above_power"}))
def test_a_month_above_the_available_power_times_its_hours_is_held(point, kwh, held):
    point.contract("2026-01-01")
    point.used(kwh)
    bill = yield JULY
    assert (bill.held, bill.kwh()) == (held, None if held else kwh)


@scenario()
def test_one_interval_above_the_power_only_warns(point):
    point.contract("2026-01-01")
    point.curve(JULY, lambda start: 5 if (start.day, start.hour) == (10, 12) else 1)
    bill = yield JULY
    assert bill.kwh() == 748
    assert "interval_above_power" in bill.warnings


@scenario()
def test_an_absurd_reading_holds_its_point_and_does_not_stop_the_run(point):
    point.contract("2026-01-01")
    point.registers("2026-06-30", 1, ka=9999)
    point.registers("2026-07-31", 999_999_999_999, ka=9999)
    bill = yield JULY
    assert (bool(bill.held), bill.lines) == (True, [])


@scenario(("a roll-over", 99_900), ("a meter change that nobody reported", 5000))
def test_months_of_sound_readings_are_billed_long_after_a_drop(point, _, before):
    point.contract("2026-01-01")
    point.registers("2025-12-31", before)
    for month, day in enumerate(("01-31", "02-28", "03-31", "04-30", "05-31", "06-30", "07-31"), 1):
        point.registers(f"2026-{day}", 300 * month)
    assert (yield JULY).kwh() == 300


@scenario()
def test_one_high_reading_that_was_never_corrected_does_not_hold_the_point_for_years(point):
    point.contract("2026-01-01")
    for month, day in enumerate(("01-31", "02-28", "03-31", "04-30", "05-31", "06-30", "07-31"), 1):
        point.registers(f"2026-{day}", 51_000 if month == 2 else 1000 + 300 * month)
    assert (yield JULY).kwh() == 300


@scenario()
def test_a_register_that_has_rolled_over_may_pass_its_old_high(point):
    point.contract("2026-01-01")
    shown = {"2022-12-31": 9900, "2023-01-31": 200, "2025-12-31": 8000, "2026-04-30": 9100, "2026-05-31": 9400}
    for day, kwh in (shown | {"2026-06-30": 9700, "2026-07-31": 9950}).items():
        point.reading(day, kwh, digits=4)
    assert (yield JULY).kwh() == 250


@scenario(*[(ending, shown) for ending in ("self-reading", "estimate", "next month") for shown in (0, 15)])
def test_a_run_of_false_readings_does_not_bill_the_whole_register_whatever_ends_it(point, ending, shown):
    point.contract("2026-01-01", power_kw=10)
    point.registers("2026-02-28", 5000)
    for day in ("2026-04-30", "2026-05-31", "2026-06-30", "2026-07-10"):
        point.registers(day, shown)
    day = "2026-08-05" if ending == "next month" else "2026-07-31"
    point.registers(day, 5300, data_type={"self-reading": "A", "estimate": "S", "next month": "E"}[ending])
    bill = yield JULY
    assert bill.held or bill.kwh() <= 300
