"""The price of energy under each offer, in July 2026.

The month has 253 hours in F1, 179 in F2 and 312 in F3, priced at 120, 150 and 90 EUR/MWh. So its means are:
F0 85290 / 744 = 114.64; peak (253 x 120 + 23 x 150) / 276 = 122.50; off-peak 51480 / 468 = 110.00.
"""

from decimal import Decimal

from tests.support.arithmetic import band_of, cents, exact, price_by_band
from tests.support.retailer import hours_of
from tests.support.timeline import ADAGIO, ARGOS, PIANETA, PLACET, Run, Timeline, install

JULY = "2026-07"
OFFERS = ("losses-in-price", "losses-in-quantity", "losses-own-line", "whole-units", "spread-after-losses")


def market(retailer):
    install(retailer, *(f"offers/{name}.yaml" for name in (*OFFERS, "f23-by-hours", "quarter-hour")))
    install(retailer, "medium_voltage_cdispd.yaml")
    quarters = [
        {"date": day, "period": 4 * hour - 3 + quarter, "pun_eur_mwh": price_by_band(start) + step}
        for day, hour, start in hours_of(JULY)
        for quarter, step in enumerate((-30, -10, 10, 30))
    ]
    retailer.table(quarters)
    retailer.pra(JULY)
    retailer.pra(JULY, area="SUD", weight=lambda start: 3 if band_of(start) == "F2" else 1)


timeline = Timeline(Run(JULY, before=market))
failures = timeline.fixture()
scenario = timeline.scenario


@scenario()
def test_dinamica_prices_each_hour_at_its_index_plus_losses(point):
    point.contract("2026-07-01")
    point.curve(JULY, lambda start: 2 if band_of(start) == "F2" else "0.2")
    bill = yield JULY
    assert bill.eur("energy") == cents(exact(358, "0.15") + exact("50.6", "0.12") + exact("62.4", "0.09"), "1.1")
    assert bill.eur("sales_fee") == cents("181.23", "1/12")
    assert bill.eur("cdispd") == cents(471, "0.038464")
    assert {line["component"] for line in bill.lines if line["section"] == "sales"} == {"energy", "sales_fee", "cdispd"}
    assert bill.invoice["kwh"] == 471
    assert not bill.estimated


@scenario(("NORD", "85290/744"), ("SUD", f"{85290 + 2 * 179 * 150}/{744 + 2 * 179}"))
def test_a_single_register_follows_the_pra_of_its_own_area(point, area, mean_eur_mwh):
    point.contract("2026-07-01", area=area)
    point.used(300)
    bill = yield JULY
    assert bill.by_band() == {"F0": cents(300, mean_eur_mwh, "0.0011")}
    assert not bill.estimated


@scenario()
def test_without_a_pra_the_profile_is_flat_and_only_what_it_decides_is_estimated(point):
    point.contract("2026-07-01", area="SICI")
    point.used(300)
    bill = yield JULY
    assert bill.eur("energy") == cents(300, "85290/744", "0.0011")
    assert {line["component"] for line in bill.lines if line["estimated"]} == {"energy"}
    assert "missing_pra" in bill.warnings


@scenario()
def test_a_monthly_index_by_band_needs_no_pra(point):
    point.contract("2026-07-01", **ARGOS, area="SICI")
    point.used((300, 200, 100))
    bill = yield JULY
    assert bill.kwh() == 600
    assert not bill.estimated


@scenario()
def test_pianeta_blu_shows_the_bare_index_on_energy_plus_losses_in_peak_and_offpeak(point):
    point.contract("2026-07-01", **PIANETA)
    point.curve(JULY, 1)
    bill = yield JULY
    assert bill.by_band("quantity") == {"peak": exact(276, "1.1"), "offpeak": exact(468, "1.1")}
    assert bill.by_band("unit_price_eur") == {"peak": Decimal("0.1225"), "offpeak": Decimal("0.11")}
    assert bill.by_band() == {"peak": cents(276, "1.1", "0.1225"), "offpeak": cents(468, "1.1", "0.11")}


@scenario()
def test_pianeta_blu_shows_peak_and_offpeak_for_a_single_register_too(point):
    point.contract("2026-07-01", **PIANETA)
    point.used(372)  # 0.5 kWh an hour
    bill = yield JULY
    assert bill.by_band() == {"peak": cents(138, "1.1", "0.1225"), "offpeak": cents(234, "1.1", "0.11")}
    assert bill.eur("aggregation") is None


@scenario()
def test_pianeta_blu_has_three_compulsory_fees_and_passes_dispatching_through(point):
    point.contract("2026-07-01", **PIANETA)
    point.curve(JULY, 1)
    bill = yield JULY
    assert [bill.eur(fee) for fee in ("sales_fee", "green", "ogyre")] == [cents("7.5"), 3, cents("0.5")]
    assert bill.eur("imbalance") == cents(744, "0.0044")
    assert bill.eur("dispatching") == cents(744, "1.1", "0.010501")
    assert bill.eur("dispbt") == cents("1.107", "1/12")
    assert bill.eur("aggregation") == cents("0.084", "1/12")
    assert bill.eur("cdispd") is None


@scenario()
def test_argos_adds_its_spread_after_losses_in_each_band(point):
    point.contract("2026-07-01", **ARGOS, options="green")
    point.used((300, 200, 100))
    bill = yield JULY
    # 0.12 x 1.1 + 0.0187, and likewise 0.15 and 0.09
    assert bill.by_band() == {"F1": cents(300, "0.1507"), "F2": cents(200, "0.1837"), "F3": cents(100, "0.1177")}
    assert bill.eur("sales_fee") == cents(160, "1/12")
    assert bill.eur("green", section="services") == 2
    assert bill.eur("cdispd") == cents(600, "0.038464")


@scenario(("mono", (3000, 2000, 1000)), ("bands", 6000))
def test_argos_is_mono_by_choice_or_on_a_single_register(point, formulation, kwh):
    point.contract("2026-07-01", **ARGOS, formulation=formulation)
    point.used(kwh)
    bill = yield JULY
    assert bill.by_band() == {"F0": cents(6000, exact("0.11464", "1.1") + exact("0.0187"))}


@scenario()
def test_medium_voltage_has_its_own_loss_factor(point):
    point.contract("2026-07-01", **ARGOS | {"power_kw": 90}, voltage="MT")
    point.used((10000, 0, 0))
    bill = yield JULY
    assert bill.eur("energy") == cents(10000, exact("0.12", "1.038") + exact("0.0187"))


@scenario(
    ("bands", {"F1": (253, "0.125"), "F2": (179, "0.155"), "F3": (312, "0.095")}),
    ("two_bands", {"F1": (253, "0.125"), "F23": (491, "0.1226")}),  # 0.46 x 150 + 0.54 x 90 = 117.60
    ("peak_offpeak", {"peak": (276, "0.1275"), "offpeak": (468, "0.115")}),
    ("mono", {"F0": (744, "0.11964")}),
)
def test_placet_adds_its_spread_before_losses(point, formulation, kwh_and_price):
    point.contract("2026-07-01", "2026-07-31", **PLACET, formulation=formulation)
    point.used((253, 179, 312))
    bill = yield JULY
    assert bill.by_band() == {band: cents(kwh, price, "1.1") for band, (kwh, price) in kwh_and_price.items()}
    assert bill.eur("sales_fee") == 10
    assert bill.eur("dispatching") == cents(744, "1.1", "0.010501")
    assert not [line for line in bill.lines if line["component"].startswith(("capacity", "cdispd", "aggregation"))]


@scenario("bands", "two_bands", "peak_offpeak")
def test_placet_falls_back_to_mono_on_a_single_register(point, formulation):
    point.contract("2026-07-01", "2026-07-31", **PLACET, formulation=formulation)
    point.used(744)
    assert (yield JULY).by_band() == {"F0": cents(744, "0.11964", "1.1")}


@scenario(("sdd", "yes", cents("-0.5")), ("sdd", "no", None), ("other", "yes", None))
def test_the_placet_discount_needs_both_direct_debit_and_no_paper(point, payment, paperless, discount):
    point.contract("2026-07-01", "2026-07-31", **PLACET, payment=payment, paperless=paperless)
    point.used(100)
    bill = yield JULY
    assert (bill.kwh(), bill.eur("discount")) == (100, discount)


@scenario()
def test_an_offer_may_take_f23_as_the_mean_of_its_hours(point):
    point.contract("2026-07-01", offer="f23-by-hours")
    point.used((100, 400, 600))
    assert (yield JULY).eur("energy", band="F23") == cents(1000, "0.11187", "1.1")  # 54930 / 491


@scenario(
    ("bands", {"F1": (253, "0.15048"), "F2": (179, "0.16093"), "F3": (312, "0.13585")}),
    ("peak_offpeak", {"peak": (276, "0.15235"), "offpeak": (468, "0.14289")}),
    ("mono", {"F0": (744, "0.15070")}),
)
def test_adagio_has_fixed_prices_that_include_losses(point, formulation, kwh_and_price):
    point.contract("2026-07-01", **ADAGIO, formulation=formulation)
    point.curve(JULY, 1)
    bill = yield JULY
    assert bill.by_band() == {band: cents(*factors) for band, factors in kwh_and_price.items()}
    assert (bill.eur("sales_fee"), bill.eur("aggregation")) == (15, cents("0.007"))


@scenario("bands", "peak_offpeak")
def test_adagio_falls_back_to_mono_on_a_single_register(point, formulation):
    point.contract("2026-07-01", **ADAGIO, formulation=formulation)
    point.used(500)
    assert (yield JULY).by_band() == {"F0": cents(500, "0.1507")}


@scenario(("2025-08-01", False), ("2025-07-01", True))
def test_adagio_follows_the_hourly_index_from_its_13th_month(point, start, is_indexed):
    point.contract(start, **ADAGIO, formulation="mono")
    point.curve(JULY, 1)
    indexed = exact(744, "0.1507") + exact("85.290", "1.1") - exact(744, "0.1375")
    assert (yield JULY).eur("energy") == cents(indexed if is_indexed else exact(744, "0.1507"))


@scenario("curve", "registers")
def test_the_anniversary_splits_a_month_of_adagio(point, meter):
    point.contract("2025-07-16", **ADAGIO)
    point.curve(JULY, 1) if meter == "curve" else point.used((253, 179, 312))
    bill = yield JULY
    # To the 15th: 11 working days and 2 Saturdays, so 121, 87 and 152 hours. After it 132, 92 and 160.
    index_eur = exact(132, "0.12") + exact(92, "0.15") + exact(160, "0.09")
    assert bill.by_band() == {
        "F1": cents(121, "0.15048"),
        "F2": cents(87, "0.16093"),
        "F3": cents(152, "0.13585"),
        "F0": cents(index_eur * exact("1.1") + exact(384, "0.0132")),
    }
    assert bill.eur("sales_fee") == 15


@scenario("by an earlier row", "by activated_on")
def test_a_change_of_power_does_not_restart_the_months_of_adagio(point, how):
    if how == "by an earlier row":
        point.contract("2025-07-01", "2026-02-28", **ADAGIO | {"power_kw": 6})
    point.contract("2026-03-01", **ADAGIO, activated_on="2025-07-01" if how == "by activated_on" else None)
    point.used((100, 0, 0))
    assert (yield JULY).by_band() == {"F0": cents(100, exact("0.12", "1.1") + exact("0.0132"))}


@scenario(("2026-02-28", {"customer_id": "BIANCHI"}), ("2026-02-27", {}), ("2026-02-28", ARGOS))
def test_a_new_customer_a_break_or_a_new_offer_restarts_the_months_of_adagio(point, ended, earlier):
    point.contract("2025-07-01", ended, **ADAGIO | earlier)
    point.contract("2026-03-01", **ADAGIO)
    point.used((100, 0, 0))
    assert (yield JULY).eur("energy") == cents(100, "0.15048")


@scenario(("2026-06-15", True), ("2026-06-16", False), ("2026-05-31", True), ("2026-07-01", False))
def test_argos_band_prices_start_a_month_after_a_meter_replaced_by_the_15th(point, replaced_on, by_band):
    point.contract("2026-05-01", **ARGOS, meter_replaced_on=replaced_on)
    point.used((300, 200, 100))
    assert set((yield JULY).by_band()) == ({"F1", "F2", "F3"} if by_band else {"F0"})


@scenario(("2026-06-15", 500, True), ("2026-06-16", 500, False), ("2026-06-16", (200, 200, 100), True))
def test_argos_learns_of_a_replaced_single_register_from_smis(point, day, removed, by_band):
    point.contract("2026-05-01", **ARGOS)
    point.meter_change(day, removed, (0, 0, 0))
    point.used((300, 200, 100))
    assert set((yield JULY).by_band()) == ({"F1", "F2", "F3"} if by_band else {"F0"})


@scenario()
def test_a_meter_replaced_before_the_supply_began_does_not_delay_band_prices(point):
    point.contract("2026-07-01", **ARGOS)
    point.meter_change("2026-06-20", 500, (0, 0, 0))
    point.used((300, 200, 100))
    assert set((yield JULY).by_band()) == {"F1", "F2", "F3"}


@scenario()
def test_the_month_in_which_argos_gets_a_finer_meter_is_all_mono(point):
    point.contract("2026-05-01", **ARGOS)
    point.registers("2026-06-30", 400)
    point.meter_change("2026-07-10", 500, (0, 0, 0))
    point.registers("2026-07-31", (100, 60, 40))
    assert (yield JULY).by_band("quantity") == {"F0": 300}


@scenario(
    ("losses-in-price", 305, "0.143", None),
    ("losses-in-quantity", "335.5", "0.13", None),
    ("losses-own-line", 305, "0.13", "30.5"),
    ("whole-units", 305, "0.13", 31),
)
def test_an_offer_chooses_where_losses_appear(point, offer, kwh, price, losses_kwh):
    point.contract("2026-07-01", offer=offer)
    point.used((305, 0, 0))
    bill = yield JULY
    energy = bill.line("energy", band="F1")
    assert (energy["quantity"], energy["unit_price_eur"]) == (exact(kwh), exact(price))
    assert bill.eur("energy") == cents(kwh, price)
    assert bill.eur("energy_losses") == (losses_kwh and cents(losses_kwh, price))
    assert bill.kwh() == bill.invoice["kwh"] == 305


@scenario()
def test_whole_losses_are_rounded_in_each_band(point):
    point.contract("2026-07-01", offer="whole-units")
    point.used((14, 14, 15))
    bill = yield JULY
    assert bill.by_band("quantity", "energy_losses") == {"F1": 1, "F2": 1, "F3": 2}
    assert bill.quantity("dispatching") == 47


@scenario()
def test_with_losses_on_their_own_line_the_price_is_shown_net_of_them(point):
    point.contract("2026-07-01", offer="spread-after-losses")
    point.used(1000)
    bill = yield JULY
    # As Adagio prints its prices both ways: net = gross / 1.1.
    net_price = exact("1.05", "0.11464") + exact("0.01") + exact("0.02", "10/11")
    assert (bill.eur("energy"), bill.eur("energy_losses")) == (cents(1000, net_price), cents(100, net_price))


@scenario(("quarter-hour", 30), ("duferco-dinamica", 0))
def test_only_a_quarter_hour_index_sees_the_dear_last_quarter(point, offer, dearer_eur_mwh):
    point.contract("2026-07-01", offer=offer)
    point.curve(JULY, lambda start: 2 if start.minute == 45 else 0)  # 0.5 kWh an hour
    assert (yield JULY).eur("energy") == cents("0.5", 85290 + 744 * dearer_eur_mwh, "0.0011")


@scenario()
def test_a_quarter_hour_index_on_registers_is_the_mean_of_the_quarters(point):
    point.contract("2026-07-01", offer="quarter-hour")
    point.used(372)
    assert (yield JULY).eur("energy") == cents("0.5", 85290, "0.0011")


@scenario()
def test_a_part_month_takes_the_index_of_the_whole_month(point):
    point.contract("2026-07-26", **ARGOS, formulation="mono")
    point.used(600, first="2026-07-26")
    assert (yield JULY).eur("energy") == cents(600, exact("0.11464", "1.1") + exact("0.0187"))


@scenario()
def test_energy_in_a_band_that_has_no_supplied_hour_is_not_lost(point):
    point.contract("2026-07-26", "2026-07-26")  # a Sunday
    point.used((1, 2, 7), first="2026-07-26", last="2026-07-26")
    bill = yield JULY
    assert bill.kwh() == bill.quantity("energy") == 10
    assert bill.eur("energy") == cents(10, "0.09", "1.1")
