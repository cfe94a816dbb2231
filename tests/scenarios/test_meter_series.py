"""A meter's series is judged once: false readings, estimates and vacancies."""

from datetime import datetime

import pyarrow as pa

from bolletta.civil_time import parse_month
from bolletta.ingest.document import Parsed
from bolletta.ingest.loader import load_parsed
from bolletta.lake.datasets import RELEASES
from tests.support.series import APRIL, APRIL_AGAIN, ENDS, JULY, JUNE, MARCH, MAY, SHOP, drop, march_to_july, near, read
from tests.support.timeline import ADAGIO

timeline = march_to_july()
failures = timeline.fixture()
scenario = timeline.scenario


# False readings


@scenario(0, 1100)
def test_a_released_false_reading_feeds_no_later_estimate(point, shown):
    point.contract("2026-03-01", **SHOP)
    read(point, feb=10_000, mar=shown, apr=12_000, may=13_000)
    assert "the reading of 2026-03-31" in (yield MARCH).held_detail
    point.release(MARCH)
    assert (yield APRIL).kwh() == 2000
    assert near((yield JUNE).kwh(JUNE), 3000, "30/92")


@scenario(("zeros", (0, 0, 0, 0)), ("a lost digit", (1100, 1200, 1300, 1400)), ("both", (1100, 0, 0, 1400)))
def test_one_release_covers_later_false_readings_and_none_feeds_an_estimate(point, _, shown):
    point.contract("2026-03-01", **SHOP)
    read(point, jan=9160, feb=10_000, mar=shown[0])
    yield MARCH
    point.release(MARCH)
    read(point, apr=shown[1], may=shown[2], jun=shown[3])
    yield APRIL
    june = yield JUNE
    assert (june.held, june.kwh(MAY), june.kwh(JUNE)) == (set(), 31 * 30, 30 * 30)
    read(point, jul=10_000 + 153 * 40)
    july = yield JULY
    assert (july.held, july.kwh(MARCH), july.kwh(JULY)) == (set(), 31 * 10, 31 * 40)


@scenario(
    ("a typo, and one reading after it", {"mar": 21_000, "apr": 11_830}, 1),
    ("a little too high", {"mar": 12_000, "apr": 11_830, "may": 12_760}, 1),
    ("too low, but above the one before", {"jan": 9160, "mar": 9500, "apr": 11_830}, 1),
    ("two too high", {"mar": 21_000, "apr": 21_900, "may": 12_760}, 2),
)
def test_the_hold_names_the_odd_reading_and_a_release_drops_it(point, _, shown, false_count):
    """The meter runs 30 kWh a day."""
    point.contract("2026-03-01", **SHOP)
    read(point, feb=10_000, **shown)
    march = yield MARCH
    assert (march.held, march.held_detail[:25]) == ({"register_backwards"}, "the reading of 2026-03-31")
    assert ("with 1 more" in march.held_detail) == (false_count == 2)
    point.release(MARCH)
    april = yield APRIL
    assert (april.kwh(MARCH), april.kwh(APRIL)) == (930, 900)


@scenario()
def test_when_nothing_decides_the_reading_that_fell_is_false_unless_the_operator_names_another(point):
    point.contract("2026-03-01", **ADAGIO)
    read(point, feb=10_000, mar=12_000)
    assert (yield MARCH).kwh() == 2000
    read(point, apr=11_830)
    assert (yield APRIL).held_detail.startswith("the reading of 2026-04-30 (11830) is below")
    drop(point, APRIL, ENDS["mar"])
    bill = yield APRIL_AGAIN
    assert (bill.kwh(MARCH), bill.kwh(APRIL), "released" in bill.warnings) == (930 - 2000, 900, True)
    read(point, mar=10_500, may=12_000, jun=13_000)
    assert (yield JUNE).kwh(MARCH) == 500 - 930


@scenario(("mar", {"register_backwards"}), ("apr", set()))
def test_a_drop_covers_later_false_readings_only_if_it_names_a_false_one(point, dropped, held):
    point.contract("2026-03-01", **SHOP)
    read(point, jan=9160, feb=10_000, mar=10_930, apr=1183)
    yield APRIL
    drop(point, APRIL, ENDS[dropped])
    read(point, may=1276)
    assert (yield JUNE).held == held


@scenario()
def test_a_high_reading_that_is_shown_up_months_later_reopens_its_month(point):
    point.contract("2026-03-01", **SHOP)
    read(point, jan=9160, feb=10_000, mar=15_000)
    assert (yield MARCH).kwh() == 5000
    yield JUNE
    read(point, jul=10_000 + 153 * 30)
    assert set((yield JULY).states.items()) == {(month, "held") for month in (MARCH, APRIL, MAY, JUNE, JULY)}


@scenario(11_000, 10_700)
def test_a_false_first_reading_stays_false_when_the_meter_passes_it(point, opening):
    """The meter runs 10 kWh a day, from 10,000."""
    point.contract("2026-03-01", annual_kwh=3650)
    read(point, feb=opening, mar=10_310)
    yield MARCH
    point.release(MARCH)
    yield APRIL
    read(point, apr=10_610, may=10_920, jun=11_220)
    june = yield JUNE
    assert (june.held, june.kwh(MAY), june.kwh(JUNE)) == (set(), 310, 300)


@scenario("the meter change", "the old meter's figure")
def test_a_new_meter_that_passes_the_old_figure_is_not_taken_for_the_old_one(point, remedy):
    """Both meters run 10 kWh a day."""
    point.contract("2026-03-01", annual_kwh=3650)
    read(point, jan=500, feb=780, mar=160)
    yield MARCH
    point.release(MARCH)
    yield APRIL
    read(point, apr=460, may=770, jun=1070)
    june = yield JUNE
    assert (june.held, june.kwh(), june.estimated) == (set(), 610, True)
    if remedy == "the meter change":
        point.meter_change("2026-03-15", 930, 0)
    read(point, jul=1380 if remedy == "the meter change" else 2310)
    july = yield JULY
    assert (july.held, july.kwh(), july.estimated) == (set(), 310, False)


@scenario((450, True), (990, False))
def test_a_small_advance_across_a_released_reading_warns(point, after, warns):
    """At 10 kWh a day, 450 goes on from a new meter's 150, and 990 from the old one's 380."""
    point.contract("2026-03-01", annual_kwh=3650)
    read(point, jan=100, feb=380, mar=150, apr=after)
    yield MARCH
    point.release(MARCH)
    april = yield APRIL
    assert (april.kwh(), "low_across_false_readings" in april.warnings) == (after - 380, warns)


@scenario()
def test_a_hold_says_when_it_rests_on_a_lone_first_reading(point):
    point.contract("2026-03-01", annual_kwh=3650)
    read(point, feb=19_000, mar=10_080)
    assert (yield MARCH).held_detail.endswith("no earlier reading bears out that of 2026-02-28")


@scenario(("one", {"feb": 1000}), ("several", {"dec": 410, "jan": 720, "feb": 1000}))
def test_a_false_actual_reading_does_not_replace_the_self_readings_that_open_a_series(point, _, own):
    """The meter runs 10 kWh a day."""
    point.contract("2026-03-01", annual_kwh=3650)
    read(point, "self", **own)
    read(point, mar=131)
    march = yield MARCH
    assert (march.held, "self_readings_overruled" in march.warnings) == (set(), True)
    read(point, apr=1610)
    assert (yield APRIL).held_detail.startswith("the reading of 2026-03-31 (131) is below")
    point.release(APRIL)
    again = yield APRIL_AGAIN
    assert (again.kwh() + march.kwh(), again.kwh(APRIL)) == (610, 300)


@scenario()
def test_a_mistyped_self_reading_that_opens_a_series_gives_way_with_no_hold(point):
    point.contract("2026-03-01", annual_kwh=3650)
    read(point, "self", feb=1400)
    read(point, mar=1310, apr=1610)
    yield MARCH
    april = yield APRIL
    assert (april.held, april.kwh(APRIL)) == (set(), 300)


@scenario()
def test_a_roll_over_that_was_dropped_is_held_again_when_a_reading_goes_on_from_it(point):
    """A new meter is fitted on 15 March, and both run 10 kWh a day."""
    point.contract("2026-03-01", annual_kwh=3650)
    for month, kwh in {"jan": 98_910, "feb": 99_190, "mar": 160}.items():
        point.reading(ENDS[month], kwh, digits=5)
    assert (yield MARCH).held == {"unconfirmed_roll_over"}
    drop(point, MARCH, ENDS["mar"])
    point.reading(ENDS["apr"], 460, digits=5)
    april = yield APRIL
    assert (april.held, april.lines) == ({"unconfirmed_roll_over"}, [])
    point.meter_change("2026-03-15", 99_340, 0)
    assert (yield APRIL_AGAIN).kwh() == 610


@scenario(("a false zero", 0), ("a false reading", 4000))
def test_a_roll_over_is_found_across(point, _, shown):
    point.contract("2026-03-01", **SHOP)
    for month, kwh in {"jan": 98_660, "feb": 99_500, "mar": shown * 10, "apr": 1330}.items():
        point.reading(ENDS[month], kwh, digits=5)
    yield MARCH
    point.release(MARCH)
    assert (yield APRIL).kwh() == 1830


@scenario(None, 5)
def test_false_readings_at_the_top_of_a_register_are_no_roll_over(point, digits):
    point.contract("2026-03-01", **SHOP)
    for month, kwh in {"feb": 6000, "mar": 94_930, "apr": 95_830, "may": 8760}.items():
        point.reading(ENDS[month], kwh, **({"digits": digits} if digits else {}))
    march = yield MARCH
    assert (march.held, march.held_detail[:25]) == ({"register_backwards"}, "the reading of 2026-03-31")
    point.release(MARCH)
    april = yield APRIL
    assert (april.kwh(MARCH), april.kwh(APRIL)) == (930, 900)


@scenario((9670, 90_500, {"unconfirmed_roll_over"}), (9980, 93_600, {"unconfirmed_roll_over"}), (100, 93_900, set()))
def test_a_digit_lost_near_the_top_is_not_taken_for_a_roll_over(point, shown, top, held):
    """The meter runs 200 kWh a day."""
    point.contract("2026-03-01", **SHOP | {"annual_kwh": 73_000, "power_kw": 30})
    point.reading(ENDS["jan"], top - 28 * 200, digits=5)
    point.reading(ENDS["feb"], top, digits=5)
    point.reading(ENDS["mar"], shown, kind="self")
    march = yield MARCH
    assert (march.held, march.kwh()) == (held, None if held else 6200)


@scenario(("actual", 150, True), ("estimated", 996, True), ("actual", 10, False))
def test_a_fall_from_the_top_at_three_times_the_pace_is_no_certain_roll_over(point, kind, shown, is_held):
    point.contract("2026-03-01", annual_kwh=3600)
    top = 99_000 if is_held else 99_700
    point.reading(ENDS["jan"], top - 280, digits=5)
    point.reading(ENDS["feb"], top, digits=5)
    point.reading(ENDS["mar"], shown, kind=kind)
    march = yield MARCH
    assert (march.held, march.kwh()) == (({"unconfirmed_roll_over"}, None) if is_held else (set(), 310))


@scenario((80_000, 3600), (95_000, 18_600))
def test_a_roll_over_between_readings_far_apart_is_billed_once_released(point, before, after):
    """The meter runs 400 kWh a day, and is not read for 59 days."""
    point.contract("2026-03-01", **SHOP | {"annual_kwh": 146_000, "power_kw": 30})
    for month, kwh in {"dec": before - 31 * 400, "jan": before, "mar": after}.items():
        point.reading(ENDS[month], kwh, digits=5)
    assert (yield MARCH).held == {"unconfirmed_roll_over"}
    point.release(MARCH)
    assert (yield APRIL).kwh(MARCH) == 31 * 400


@scenario()
def test_a_hold_names_the_band_that_fell(point):
    point.contract("2026-03-01", **SHOP)
    point.reading(ENDS["feb"], (4000, 3000, 2000))
    point.reading(ENDS["mar"], (2300, 3300, 4300))
    assert "(F1 at 2300) is below an earlier one; expected at least 4000 (read" in (yield MARCH).held_detail


@scenario()
def test_a_hold_on_swapped_bands_names_one_that_fits_its_words(point):
    point.contract("2026-03-01", **SHOP)
    for month, bands in {"feb": (3100, 3300, 3900), "mar": (4000, 3400, 3200), "apr": (3300, 3500, 4100)}.items():
        point.reading(ENDS[month], bands)
    detail = (yield MARCH).held_detail
    assert "(F3 at 3200) is below an earlier one" in detail or "(F1 at 4000) is above a later one" in detail


@scenario()
def test_a_roll_over_goes_with_the_false_readings_that_showed_it(point):
    """F1 seems to climb to its top and turn. The other bands show that those readings are another meter's."""
    point.contract("2026-03-01", **SHOP)
    for month, f1, other in (("feb", 6000, 20_000), ("mar", 52_000, 66_000), ("apr", 95_000, 70_000)):
        point.reading(ENDS[month], (f1, other, other))
    point.reading(ENDS["may"], (6920, 20_920, 20_920))
    assert (yield MARCH).held == {"register_backwards"}
    point.release(MARCH)
    april = yield APRIL
    assert (april.kwh(MARCH), april.kwh(APRIL)) == (930, 900)


@scenario()
def test_a_zero_is_held_even_where_the_register_turns(point):
    point.contract("2026-03-01", **SHOP)
    for month, kwh in {"feb": 99_070, "mar": 0, "apr": 900}.items():
        point.reading(ENDS[month], kwh, digits=5)
    assert (yield MARCH).held == {"zero_reading"}
    point.release(MARCH)
    assert (yield APRIL).kwh() == 1830


@scenario(
    ("zero_reading", {"mar": 0}, "the reading of 2026-03-31 is zero in every register, with 1 more after it"),
    ("register_backwards", {"mar": 1100}, "the reading of 2026-03-31 (1100) is below an earlier one"),
    ("register_backwards", {"mar": 21_000}, "the reading of 2026-04-30 (11830) is below an earlier one"),
)
def test_a_release_that_format_1_recorded_still_counts(point, reason, shown, detail):
    point.contract("2026-03-01", **SHOP)
    read(point, feb=10_000, apr=11_830, may=12_760, **shown)
    row = {"pod": point.pod, "supply_month": parse_month(MARCH), "reason": reason, "detail": detail}
    row |= {"released_by": "operator", "why": "false", "released_at": datetime(2026, 4, 8)}
    parsed = Parsed("release", {RELEASES.name: pa.Table.from_pylist([row], RELEASES.content)})
    load_parsed(point._post.retailer.home, "release", point.pod.encode(), parsed)
    assert (yield MARCH).kwh() == 930


# Estimates


@scenario(50, 300)
def test_every_estimate_between_two_real_readings_is_dropped(point, monthly_kwh):
    point.contract("2026-03-01", annual_kwh=600)
    read(point, feb=10_000)
    read(
        point,
        "estimated",
        **{month: 10_000 + n * monthly_kwh for n, month in enumerate(("mar", "apr", "may", "jun"), 1)},
    )
    assert (yield MARCH).kwh() == monthly_kwh
    assert (yield JUNE).kwh(JUNE) == monthly_kwh
    read(point, jul=10_700)
    july = yield JULY
    assert near(july.kwh(MARCH) + monthly_kwh, 700, "31/153")
    assert near(july.kwh(JULY), 700, "31/153")
    assert not any(line["amount_eur"] > 0 for line in july.lines if line["section"] == "excise")


@scenario()
def test_a_self_reading_below_the_distributors_estimate_replaces_it(point):
    point.contract("2026-03-01", annual_kwh=2400)
    read(point, feb=10_000)
    read(point, "estimated", mar=10_600)
    yield MARCH
    read(point, "self", apr=10_400)
    april = yield APRIL
    assert (april.held, april.kwh()) == (set(), 400 - 600)
    assert near(april.kwh(APRIL), 400, "30/61")


@scenario(
    ("ours, then a higher one", {}, {"apr": 10_500}, (200, 300, 600)),
    ("ours, then a lower one", {}, {"apr": 10_100}, (200, 0, 900)),
    ("theirs, then revised", {"mar": 10_600}, {"mar": 10_300, "apr": 10_800}, (600, 200, 300)),
    ("theirs, then a lower one", {"mar": 10_600}, {"apr": 10_400}, (600, 0, 500)),
)
def test_a_later_estimate_changes_only_months_not_yet_issued(point, _, first, later, kwh):
    point.contract("2026-03-01", annual_kwh=2400)
    read(point, feb=10_000)
    read(point, "estimated", **first)
    assert (yield MARCH).kwh() == kwh[0]
    read(point, "estimated", **later)
    april = yield APRIL
    assert (april.held, april.kwh(MARCH), april.invoice["kwh"]) == (set(), None, kwh[1])
    assert (yield APRIL_AGAIN).lines == []
    read(point, "estimated", jun=11_100)
    june = yield JUNE
    assert (june.kwh(), june.states.keys()) == (kwh[2], {MAY, JUNE})


@scenario()
def test_a_real_reading_changes_an_issued_estimate_only_for_the_days_that_it_covers(point):
    point.contract("2026-03-01", "2026-03-31")
    read(point, feb=10_000)
    read(point, "estimated", mar=10_620)
    yield MARCH
    point.reading("2026-03-20", (4040, 3030, 3030))
    assert (yield APRIL).kwh() == 100 + 11 * 20 - 620


@scenario("", 1)
def test_a_self_reading_takes_its_meters_multiplier(point, stated):
    point.contract("2026-03-01", **SHOP)
    point.reading(ENDS["feb"], 500, multiplier=20)
    point.reading(ENDS["mar"], 550, kind="self", multiplier=stated)
    assert (yield MARCH).kwh() == 1000


@scenario(
    ("an estimate", ("2026-03-15", 525, "estimated")),
    ("a false reading", ("2026-03-15", 0, "actual")),
    ("a reading that is outranked", ("2026-03-31", 549, "self")),
)
def test_a_reading_that_does_not_count_changes_no_multiplier(point, _, other):
    point.contract("2026-03-01", **SHOP)
    point.reading(ENDS["feb"], 500, multiplier=20)
    point.reading(other[0], other[1], kind=other[2], multiplier=1)
    point.reading(ENDS["mar"], 550)
    if (yield MARCH).held:
        point.release(MARCH)
    read(point, "estimated", apr=600)
    april = yield APRIL
    assert (april.kwh(MARCH), april.kwh(APRIL)) == (None if other[1] else 1000, 1000)


@scenario()
def test_an_estimate_takes_the_multiplier_of_the_real_readings(point):
    point.contract("2026-03-01", **SHOP)
    point.registers(ENDS["feb"], 500, ka=20)
    point.reading(ENDS["mar"], 550, kind="estimated", multiplier=1)
    assert (yield MARCH).kwh() == 1000


@scenario()
def test_the_multiplier_of_a_false_reading_rescales_no_earlier_month(point):
    point.contract("2026-03-01", **SHOP)
    read(point, feb=10_000, mar=11_000)
    yield MARCH
    point.reading(ENDS["apr"], 150, multiplier=5)
    april = yield APRIL
    assert (april.held, april.lines) == ({"register_backwards"}, [])


@scenario()
def test_a_dropped_reading_lends_no_multiplier(point):
    point.contract("2026-03-01", **SHOP)
    read(point, feb=10_000, mar=11_000)
    point.reading("2026-03-15", 150, multiplier=5)
    yield MARCH
    drop(point, MARCH, "2026-03-15")
    april = yield APRIL
    assert (april.kwh(MARCH), "doubtful_multiplier" in april.warnings) == (1000, True)


@scenario(("2026-02-28", 20), ("2026-02-27", 20), ("2026-02-28", 1), ("2026-02-28", None))
def test_cancelling_the_reading_that_states_the_multiplier_holds_the_point(point, right_day, multiplier):
    point.contract("2026-03-01", **SHOP)
    point.reading(ENDS["feb"], 510, multiplier=20)
    point.reading(ENDS["mar"], 550)
    assert (yield MARCH).kwh() == 40 * 20
    point.reading(ENDS["feb"], "", cancelled="yes")
    point.reading(right_day, 500)
    point.reading(ENDS["apr"], 600)
    april = yield APRIL
    assert (april.held, april.lines) == ({"cancelled_multiplier"}, [])
    point.reading(ENDS["apr"], 600, multiplier=multiplier) if multiplier else point.release(APRIL)
    again = yield APRIL_AGAIN
    assert (again.held, again.kwh(APRIL)) == (set(), 50 * (multiplier or 1))


# Moving in


@scenario("a release", "the opening reading")
def test_a_move_in_after_a_vacancy_is_held_without_its_opening_reading(point, remedy):
    point.contract("2026-03-01", "2026-03-10", **SHOP)
    point.contract("2026-04-21", customer_id="BIANCHI", **SHOP)
    for day, kwh in {"02-28": 10_000, "03-10": 10_300, "04-30": 10_810}.items():
        point.reading(f"2026-{day}", kwh)
    assert (yield MARCH).kwh() == 300
    assert (yield APRIL).held == {"no_opening_reading"}
    point.release(APRIL) if remedy == "a release" else point.reading("2026-04-20", 10_710)
    bill = yield APRIL_AGAIN
    assert (bill.kwh(), bill.estimated) == (510 if remedy == "a release" else 100, False)


@scenario(("2026-03-10", True), ("2026-03-09", False))
def test_an_opening_reading_dated_on_the_first_supplied_day_warns(point, day, warns):
    point.contract("2026-03-10")
    point.reading(day, 1000)
    point.reading(ENDS["mar"], 1210)
    assert ("late_opening_reading" in (yield MARCH).warnings) == warns


@scenario(("actual", 330, set(), True), ("fitting", 330, set(), False), ("actual", 1700, {"zero_reading"}, False))
def test_an_opening_zero_is_held_if_it_leads_to_an_unlikely_month_and_else_warns(point, kind, kwh, held, warns):
    point.contract("2026-04-20", annual_kwh=1800, power_kw=10)
    point.reading("2026-04-19", 0, kind=kind)
    point.reading(ENDS["apr"], kwh)
    bill = yield APRIL
    assert (bill.held, "opening_zero" in bill.warnings) == (held, warns)


@scenario()
def test_a_false_opening_zero_feeds_no_estimate_and_can_be_dropped(point):
    point.contract("2026-03-01", **SHOP | {"annual_kwh": 3600})
    read(point, feb=0, mar=9000)
    yield MARCH
    april = yield APRIL
    assert (april.states[MARCH], april.kwh(APRIL)) == ("held", 300)
    drop(point, MARCH, ENDS["feb"])
    assert (yield APRIL_AGAIN).kwh(MARCH) == 300
