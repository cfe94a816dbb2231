"""The manual's example offers, which have every part of the format, against arithmetic done here."""

import shutil
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from tests.support.arithmetic import band_of, cents, exact, price_by_band, rounded
from tests.support.retailer import hours_of
from tests.support.timeline import Run, Timeline

EXAMPLES = Path(__file__).parents[2] / "docs" / "offer-examples"
JULY, AUGUST, SEPTEMBER = "2026-07", "2026-08", "2026-09"
LEVELS = {5: 80, 6: 100, 7: 120, 8: 150}  # made-up EUR/MWh; September's go by band

PARTS = {"msd": "0.001", "modeol": "0.002", "uniess": "0.003", "terna": "0.004", "capprod": "0.005", "interr": "0.006"}
OWN_RATES = "rates:" + "".join(
    f"\n  {name}: [{{from: 2026-07, value: {value}}}]" for name, value in (PARTS | {"ppe": "-0.007", "pcv": 48}).items()
)
ODD_OFFERS = {
    "ended": "energy: [{index: none, after_losses: 0.1, when: {to: 2026-07-20}}]",
    "long-lag": "energy: [{index: monthly, lag_months: 3}]",
    "by-size": "energy: [{index: monthly}, {index: none, after_losses: 0.1, when: {annual_kwh: {above: 3000}}}]",
    "at-exit": "energy: [{index: none, after_losses: 0.15}]\ninstalment: {eur: 55, settled: at_exit}",
    "in-parts": "energy: [{index: none, after_losses: 0.1}]\npass_through: [dispatching_parts, pcv, ppe]\n" + OWN_RATES,
    "one-part": "energy: [{index: none, after_losses: 0.1}]\npass_through: [msd]\n"
    "rates: {msd: [{from: 2026-07, value: 0.002, unit: EUR/kWh_with_losses}]}",
    "whole": "energy: [{index: none, after_losses: 0.1}]\nwhole_kwh: true\nexcise_thresholds: by_days",
}


def price(start):
    return LEVELS.get(start.month) or price_by_band(start)


def mean_index(*months, taken=lambda start: True):
    prices = [price(start) for _, _, start in hours_of(*months) if taken(start)]
    return rounded(Fraction(sum(prices), len(prices) * 1000), 5)


def hour_count(month, taken):
    return sum(taken(start) for _, _, start in hours_of(month))


def opening(retailer):
    shutil.copytree(EXAMPLES, retailer.home.tariffs / "offers")
    # As it stood before August's prices were announced.
    dated = (EXAMPLES / "dated-prices.yaml").read_text().splitlines()
    undated = [line for line in dated if "from: 2026" not in line and line != "rates:"]
    retailer.tariff_file("offers/dated-prices.yaml", "\n".join(undated))
    shipped = (Path(__file__).parents[2] / "include/tariffs/offers/duferco-dinamica.yaml").read_text()
    retailer.tariff_file("dinamica-2.yaml", shipped.replace("181.23", "190"))
    for name, text in ODD_OFFERS.items():
        retailer.tariff_file(f"{name}.yaml", f"name: Prova\nsource: made up\nformulations: [mono]\n{text}")
    retailer.prices("2026-05", "2026-06", JULY, price=price)
    retailer.pra(JULY, AUGUST, SEPTEMBER)


def in_august(retailer):
    shutil.copy(EXAMPLES / "dated-prices.yaml", retailer.home.tariffs / "offers")
    retailer.prices(AUGUST, price=price)


timeline = Timeline(
    Run(JULY, before=opening),
    Run(AUGUST, before=in_august),
    Run(SEPTEMBER, before=lambda retailer: retailer.prices(SEPTEMBER, price=price)),
    Run(f"{JULY} again", "2026-10-11"),
    Run(f"{SEPTEMBER} again", "2026-10-12"),
)
failures = timeline.fixture()
scenario = timeline.scenario


def supplied(point, offer, start="2026-07-01", end=None, **columns):
    """10 kWh a day on a single register."""
    point.contract(start, end, offer=offer, **columns)
    for day, kwh in {"06-30": 1000, "07-31": 1310, "08-31": 1620, "09-30": 1920}.items():
        point.reading(f"2026-{day}", kwh)


def metered(point, offer, start="2026-07-01", **columns):
    """Half a kWh in every hour."""
    point.contract(start, offer=offer, **columns)
    for month in (JULY, AUGUST, SEPTEMBER):
        point.curve(month, "0.5")


def three_bills():
    return [(yield JULY), (yield AUGUST), (yield SEPTEMBER)]


def cost(bill):
    return sum(bill.eur(section=section, kind="charge") or 0 for section in ("sales", "network", "system", "excise"))


@scenario(("2026-07-01", "0.133"), ("2025-07-01", "0.150"))
def test_a_cap_holds_the_index_down_for_twelve_months(point, start, august_index):
    supplied(point, "cap-and-floor", start)
    july, august, _ = yield from three_bills()
    assert july.eur("energy") == cents(310, exact("0.120", "1.1") + exact("0.02"))
    assert august.eur("energy") == cents(310, exact(august_index, "1.1") + exact("0.02"))


@scenario()
def test_a_floor_lifts_a_band_that_is_below_it(point):
    metered(point, "cap-and-floor", formulation="bands")
    *_, september = yield from three_bills()
    indexes = {"F1": "0.120", "F2": "0.133", "F3": "0.100"}  # of 0.120, 0.150 and 0.090
    assert september.by_band("unit_price_eur") == {
        band: Decimal(index) * Decimal("1.1") + Decimal("0.02") for band, index in indexes.items()
    }


@scenario()
def test_free_hours_stop_when_the_years_allowance_is_used(point):
    metered(point, "free-hours", term_free_kwh=60)
    bills = yield from three_bills()
    # Three hours a night are 46.5 kWh in July, which leaves 13.5 of the 60.
    assert [bill.quantity("energy_free") for bill in bills] == [Decimal("46.5"), Decimal("13.5"), None]
    assert [bill.eur("energy") for bill in bills] == [cents(kwh, "0.15") for kwh in ("325.5", "358.5", 360)]
    assert (bills[0].eur("energy_free"), bills[0].kwh()) == (0, 372)


@scenario()
def test_the_allowance_starts_again_with_the_contracts_year(point):
    metered(point, "free-hours", "2025-09-01", term_free_kwh=60, formulation="bands")
    bills = yield from three_bills()
    assert [bill.by_band("quantity", "energy_free") for bill in bills] == [
        {"F3": Decimal(kwh)} for kwh in ("46.5", "13.5", 45)
    ]


@scenario()
def test_a_corrected_month_gives_its_allowance_to_the_next(point):
    metered(point, "free-hours", term_free_kwh=60)
    yield JULY
    yield AUGUST
    point.curve(JULY, lambda start: "0.4" if start.hour < 3 else "0.5", code="RFO")
    bill = yield SEPTEMBER
    free = {month: bill.quantity("energy_free", supply_month=month, kind="charge") for month in (JULY, AUGUST)}
    assert free == {JULY: Decimal("37.2"), AUGUST: Decimal("22.8")}


@scenario()
def test_without_a_curve_free_hours_take_their_share_of_the_profile(point):
    supplied(point, "free-hours")
    assert abs((yield JULY).quantity("energy_free") - Decimal(310 * 3) / 24) <= Decimal("0.002")


@scenario()
def test_an_offers_own_bands_each_have_their_hours_and_their_mean(point):
    def own_band(start):
        return "weekend" if start.weekday() >= 5 else "sera" if start.hour >= 19 else "giorno"

    metered(point, "weekend-bands")
    *_, september = yield from three_bills()
    for band, spread in {"weekend": 0, "sera": "0.01", "giorno": "0.03"}.items():
        hours = hour_count(SEPTEMBER, lambda start, band=band: own_band(start) == band)
        index = mean_index(SEPTEMBER, taken=lambda start, band=band: own_band(start) == band)
        assert september.eur("energy", band=band) == cents(hours, "0.5", exact(index, "1.1") + exact(spread))


@scenario(("f3_f12", {"F3": "0.01", "F12": "0.02"}), ("f2_f13", {"F2": "0.03", "F13": "0.015"}))
def test_two_bands_may_be_joined_either_way(point, formulation, spreads):
    metered(point, "day-and-night", formulation=formulation)
    *_, september = yield from three_bills()
    for band, spread in spreads.items():

        def taken(start, band=band):
            return band_of(start)[1] in band

        unit_price = exact(mean_index(SEPTEMBER, taken=taken), "1.1") + exact(spread)
        assert september.eur("energy", band=band) == cents(hour_count(SEPTEMBER, taken), "0.5", unit_price)


@scenario()
def test_a_single_register_is_held_where_the_offer_has_no_price_for_it(point):
    supplied(point, "day-and-night")
    bill = yield JULY
    assert (bill.held, bill.lines) == ({"no_energy_price"}, [])


@scenario(({}, 100), ({"term_threshold": 250}, 250), ({"term_threshold": 400}, 310))
def test_energy_is_fixed_up_to_the_customers_threshold_and_indexed_above(point, terms, fixed_kwh):
    supplied(point, "threshold", **terms)
    bill = yield JULY
    assert bill.eur("energy_fixed") == cents(fixed_kwh, "0.11")
    assert (bill.eur("energy") or 0) == cents(310 - fixed_kwh, "0.152")  # 0.120 x 1.1 + 0.02
    assert bill.invoice["kwh"] == 310


@scenario(("2026-05-20", [-10, None, None]), ("2025-08-15", [None, -10, -10]), ("2026-07-01", [-10, -10, -10]))
def test_a_bonus_is_paid_as_each_named_month_starts(point, start, bonuses):
    supplied(point, "threshold", start)
    assert [bill.eur("bonus") for bill in (yield from three_bills())] == bonuses


@scenario()
def test_half_is_fixed_and_half_indexed_in_every_band(point):
    metered(point, "half-and-half")
    *_, september = yield from three_bills()
    half_of_f2 = exact(hour_count(SEPTEMBER, lambda start: band_of(start) == "F2"), "0.25")
    amounts = {line["component"]: line["amount_eur"] for line in september.lines if line["band"] == "F2"}
    assert amounts == {
        "energy": cents(half_of_f2, "0.16"),
        "energy_losses": cents(half_of_f2, "0.1", "0.16"),
        "energy_fixed": cents(half_of_f2, "0.13"),
        "energy_fixed_losses": cents(half_of_f2, "0.1", "0.13"),
    }


@scenario(("curve", 1), ("bands", "1.059"), ("single", "1.15"))
def test_without_a_curve_the_mean_takes_a_factor(point, meter, factor):
    point.contract("2026-07-01", "2026-07-31", offer="weighted-or-mean")
    if meter == "curve":
        point.curve(JULY, "0.5")
    else:
        point.used((100, 100, 100) if meter == "bands" else 300)
    assert set((yield JULY).by_band("unit_price_eur").values()) == {rounded(exact("0.120", factor, "1.1"), 10)}


@scenario()
def test_a_quarters_mean_is_estimated_until_the_quarter_is_over(point):
    supplied(point, "quarterly")
    july, august, september = yield from three_bills()
    assert (july.eur("energy"), july.estimated) == (cents(310, "0.120", "1.1"), True)
    assert august.eur("energy", supply_month=AUGUST) == cents(310, "0.135", "1.1")
    index = mean_index(JULY, AUGUST, SEPTEMBER)
    assert sum(bill.eur("energy") for bill in (july, august, september)) == sum(
        cents(kwh, index, "1.1") for kwh in (310, 310, 300)
    )
    assert not september.estimated
    assert {line["cause"] for line in september.lines if line["supply_month"] == JULY} == {"prices"}


@scenario()
def test_a_lagged_index_is_final_at_once(point):
    supplied(point, "quarterly", options="in_arrears")
    bills = yield from three_bills()
    indexes = [mean_index("2026-05", "2026-06")] * 2 + [mean_index(JULY, AUGUST)]
    assert [bill.eur("energy") for bill in bills] == [
        cents(kwh, index, "1.1") for kwh, index in zip((310, 310, 300), indexes, strict=True)
    ]
    assert not any(bill.estimated for bill in bills)


@scenario(("2025-09-01", None), ("2026-07-01", "2026-08-31"))
def test_an_instalment_is_settled_after_twelve_months_or_at_closing(point, start, end):
    supplied(point, "instalment", start, end, term_instalment=55)
    july, august, september = yield from three_bills()
    assert july.invoice["total_eur"] == 55
    assert august.eur("instalment_settlement") == cost(july) + cost(august) - 2 * 50  # 55 is 50 and 10% of VAT
    assert [invoice["total_eur"] for invoice in september.invoices] == ([] if end else [55])


@scenario()
def test_a_correction_to_a_settled_year_changes_its_settlement(point):
    supplied(point, "instalment", end="2026-08-31", term_instalment=55)
    july, august = (yield JULY), (yield AUGUST)
    point.contract("2026-07-01", "2026-07-31", offer="instalment", term_instalment=55, power_kw=6)
    point.contract("2026-08-01", "2026-08-31", offer="instalment", term_instalment=55)
    later = yield SEPTEMBER
    assert later.eur(supply_month=JULY) == 0
    paid = sum(bill.invoice["net_eur"] for bill in (july, august, later))
    assert paid == cost(later)
    assert cost(later) > cost(july) + cost(august)


@scenario()
def test_an_instalment_settled_at_exit_runs_past_its_twelfth_month(point):
    supplied(point, "at-exit", "2025-09-01", "2026-09-30")
    bills = yield from three_bills()
    assert [bill.eur("instalment_settlement") for bill in bills] == [None, None, sum(map(cost, bills)) - 3 * 50]


@scenario()
def test_an_old_month_billed_again_reaches_the_settlement_with_the_next_run(point):
    metered(point, "instalment", end_date="2026-08-31", term_instalment=55)
    july, *_ = yield from three_bills()
    point.curve(JULY, "0.6", code="RFO")
    again = yield f"{JULY} again"
    assert again.invoice["net_eur"] == 0
    later = yield f"{SEPTEMBER} again"
    assert later.eur("instalment_settlement") == later.invoice["net_eur"] == cost(again) - cost(july) > 0


@scenario()
def test_an_all_inclusive_price_still_shows_the_regulated_parts(point):
    supplied(point, "all-inclusive", end="2026-08-31")
    july, august, _ = yield from three_bills()
    assert july.eur("included") == -july.eur(section="network") - july.eur(section="system") < 0
    assert july.invoice["net_eur"] == 47
    # Two months of 27 EUR, 620 kWh at 0.30, and excise on the 250 kWh of each month that are not exempt.
    excise = cents(160, "0.0227") + cents(90, "0.0227")
    assert july.invoice["net_eur"] + august.invoice["net_eur"] == 2 * 27 + 186 + 2 * excise


@scenario((3, "3.90"), (6, "6.90"))
def test_a_fee_goes_by_power_and_is_waived_at_first(point, power_kw, fee):
    supplied(point, "discounts", power_kw=power_kw, paperless="yes")
    bills = yield from three_bills()
    assert [bill.eur("sales_fee") for bill in bills] == [None, None, Decimal(fee)]
    assert [bill.eur("loyalty") for bill in bills] == [None, None, -4]
    assert [bill.eur("activation") for bill in bills] == [25, None, None]


@scenario()
def test_a_discount_ends_on_the_anniversary_while_the_price_rolls_on(point):
    supplied(point, "discounts", "2025-08-11")
    bills = yield from three_bills()
    assert [bill.eur("energy") for bill in bills] == [62, 62, 60]
    assert [bill.eur("welcome") for bill in bills] == [-cents(310, "0.20", "0.05"), -cents(100, "0.20", "0.05"), None]
    assert bills[1].eur("sales_fee") == Decimal("3.90")


@scenario()
def test_discounts_by_the_kwh_go_by_tier_band_and_season(point):
    metered(point, "discounts")
    july, august, _ = yield from three_bills()
    assert july.eur("volume") == -cents(372 - 2400 // 12, "0.01")
    assert july.eur("summer") is None
    assert august.eur("summer") == -cents(hour_count(AUGUST, lambda start: band_of(start) == "F3"), "0.5", "0.02")


@scenario()
def test_a_bonus_after_vat_runs_by_the_day_until_an_event(point):
    supplied(point, "discounts", end="2026-08-10", options="awaiting_car")
    point.contract("2026-08-11", offer="discounts")
    bills = yield from three_bills()
    assert [bill.eur("waiting", vat_rate=0) for bill in bills] == [-20, -cents(20, "10/31"), None]


@scenario()
def test_a_credit_for_friends_is_a_term_of_the_contract(point):
    supplied(point, "discounts", term_friends_credit="7.5")
    assert (yield JULY).eur("friends", vat_rate=0, section="other") == Decimal("-7.50")


@scenario()
def test_a_free_month_leaves_nothing_to_pay(point):
    supplied(point, "free-month", "2025-09-01")
    july, august, _ = yield from three_bills()
    assert (july.eur("free_month"), august.invoice["total_eur"]) == (None, 0)
    assert august.invoice["vat_eur"] == cents(cost(august), "0.1")


@scenario(
    ("2026-01-10", "", 150),
    ("2025-08-01", "", 100),
    ("2024-07-31", "", 50),
    ("2023-08-01", "", None),
    ("2026-01-10", "no_exit_fee", None),
)
def test_an_exit_fee_falls_by_year(point, start, options, fee):
    supplied(point, "three-years", start, "2026-07-31", options=options)
    assert (yield JULY).eur("exit_fee") == fee


@scenario()
def test_a_second_formula_follows_the_first_and_a_new_row_is_no_exit(point):
    supplied(point, "three-years", "2023-08-01", "2026-07-31")
    point.contract("2026-08-01", offer="three-years", power_kw=6)
    july, august, _ = yield from three_bills()
    assert (july.eur("energy"), july.eur("exit_fee")) == (cents(310, "0.14"), None)
    assert august.eur("energy") == cents(310, exact("0.150", "1.1") + exact("0.0165"))


@scenario(("2024-09-01", None, [1, 1, None], None), ("2026-07-01", "2026-09-30", [1, 1, 1], 21))
def test_a_service_runs_for_its_own_term_only(point, start, end, instalments, left):
    supplied(point, "three-years", start, end, options="assistance")
    bills = yield from three_bills()
    assert [bill.quantity("assistance") for bill in bills] == instalments
    assert bills[-1].eur("assistance_residue") == (left and cents(left, "4.90"))


@scenario()
def test_an_option_keeps_running_across_a_change_of_offer(point):
    supplied(point, "duferco-dinamica", end="2026-07-31", options="domustech")
    point.contract("2026-08-01", "2026-09-30", offer="dinamica-2", options="domustech")
    bills = yield from three_bills()
    assert [bill.quantity("domustech") for bill in bills] == [1, 1, 1]
    assert [bill.quantity("domustech_residue") for bill in bills] == [None, None, 9]


@scenario()
def test_prices_added_from_a_date_leave_the_issued_month_alone(point):
    supplied(point, "dated-prices")
    july, august, september = yield from three_bills()
    assert august.states == {AUGUST: "billed"}
    assert [bill.eur("energy") for bill in (july, august)] == [cents(310, "0.15"), 15 + cents(210, "0.17")]
    assert [bill.eur("sales_fee") for bill in (july, august, september)] == [8, 8, 10]
    assert august.eur("cdispd") == cents(100, "0.025") + cents(210, "0.025")
    assert september.line("cdispd")["unit_price_eur"] != Decimal("0.025")


@scenario(({}, "0.015", 10), ({"term_spread": "0.0042", "term_fee": 60}, "0.0042", 5))
def test_a_contract_has_its_own_spread_and_fee(point, terms, spread, fee):
    supplied(point, "negotiated", **terms)
    bill = yield JULY
    assert (bill.eur("energy"), bill.eur("sales_fee")) == (cents(310, exact("0.120") + exact(spread), "1.1"), fee)


@scenario()
def test_a_corrected_term_is_recalculated_and_an_option_switches_the_formula(point):
    supplied(point, "negotiated", term_spread="0.01")
    yield JULY
    point.contract("2026-07-01", offer="negotiated", term_spread="0.02")
    assert (yield AUGUST).eur("energy", supply_month=JULY) == cents(310, "0.01", "1.1")
    point.contract("2026-07-01", "2026-08-31", offer="negotiated", term_spread="0.02")
    point.contract("2026-09-01", offer="negotiated", options="fixed", term_fixed_price="0.145")
    assert (yield SEPTEMBER).eur("energy") == cents(300, "0.145")


@scenario(
    ("negotiated", {"term_spred": "0.01"}, "unknown_term"),
    ("duferco-dinamica", {"term_spread": "0.01"}, "unknown_term"),
    ("negotiated", {"term_spread": 15}, "implausible_term"),
    ("negotiated", {"term_spread": 9999999, "term_fee": 9999999}, "implausible_term"),
    ("discounts", {"term_friends_credit": -5}, "implausible_term"),
    ("instalment", {}, "missing_term"),
)
def test_a_term_that_cannot_be_right_holds_its_point(point, offer, terms, reason):
    supplied(point, offer, **terms)
    bill = yield JULY
    assert (bill.held, bill.lines) == ({reason}, [])


@scenario(("ended", "no_energy_price"), ("long-lag", "missing_prices"), ("by-size", "missing_term"))
def test_energy_that_the_offer_cannot_price_holds_its_point(point, offer, reason):
    supplied(point, offer)
    bill = yield JULY
    assert (bill.held, bill.lines) == ({reason}, [])


@scenario((3000, "0.132"), (3001, "0.1"))
def test_a_price_may_go_by_the_declared_consumption(point, annual_kwh, unit_price):
    supplied(point, "by-size", annual_kwh=annual_kwh)
    assert (yield JULY).eur("energy") == cents(310, unit_price)


@scenario()
def test_dispatching_in_parts_has_a_line_for_each(point):
    supplied(point, "in-parts")
    bill = yield JULY
    assert {name: bill.eur(name) for name in PARTS} == {name: cents(310, value) for name, value in PARTS.items()}
    assert (bill.eur("dispatching"), bill.eur("pcv"), bill.eur("ppe")) == (None, 4, -cents(310, "0.007"))


@scenario()
def test_one_part_of_dispatching_is_billed_alone(point):
    supplied(point, "one-part")
    assert (yield JULY).eur(section="sales") == 31 + cents(310, "1.1", "0.002")


@scenario()
def test_whole_kwh_and_an_exemption_by_days(point):
    point.contract("2026-07-01", "2026-07-31", offer="whole")
    point.used("210.6")
    bill = yield JULY
    # 1,800 kWh x 31 / 365 = 152.9 are exempt.
    assert (bill.quantity("energy"), bill.kwh(), bill.quantity("excise_household")) == (211, 211, 211 - 153)
