"""Network and system charges, taxes and part months, at the Portale Offerte's values for July 2026."""

from tests.support.arithmetic import band_of, cents, exact
from tests.support.timeline import ADAGIO, ARGOS, PLACET, Run, Timeline, install

JULY = "2026-07"
LARGE = ARGOS | {"power_kw": 50}


def market(retailer):
    install(retailer, "medium_voltage_cdispd.yaml")
    retailer.prices(JULY)
    retailer.pra(JULY)


timeline = Timeline(Run(JULY, before=market))
failures = timeline.fixture()
scenario = timeline.scenario


@scenario(("resident", None), ("non_resident", cents("95.0916", "1/12")))
def test_a_household_pays_network_and_system_charges_on_metered_energy(point, use, fixed_asos):
    point.contract("2026-07-01", use=use, power_kw="4.5")
    point.used(400)
    bill = yield JULY
    fixed = cents("23.04", "1/12") + cents("4.5", "23.52", "1/12") + cents("4.5", "0.1988", "1/12")
    assert bill.eur(section="network") == fixed + cents(400, "0.0119") + cents(400, "0.00276") + cents(400, "0.00007")
    assert bill.eur("asos_fixed") == fixed_asos
    assert bill.eur(section="system") == cents(400, "0.031515") + cents(400, "0.001638") + (fixed_asos or 0)


@scenario(
    ("1.5", None, "32.9297", "5.3471"),
    ("1.6", None, "31.1874", "5.3471"),
    ("3", "3.3", "31.1874", "5.3471"),
    ("3.1", None, "34.672", "5.3471"),
    ("6", "6.6", "34.672", "5.3471"),
    ("6.1", None, "34.672", "5.8818"),
    ("15", "16.5", "34.672", "5.8818"),
    ("16", "17.6", "32.9297", "5.3471"),
    ("16.6", None, "32.9297", "5.3471"),
)
def test_a_business_class_goes_by_contract_power_and_bta6_by_available_power(point, kw, available, per_kw, fixed):
    point.contract("2026-07-01", **ARGOS | {"power_kw": kw}, available_kw=available)
    point.used(100)
    bill = yield JULY
    assert bill.eur("distribution_power") == cents(kw, per_kw, "1/12")
    assert bill.eur("distribution_fixed") == cents(fixed, "1/12")
    assert bill.eur("metering") == cents("21.8469", "1/12")


@scenario(
    (100, "768.9318", "35.9875"),
    (101, "718.2113", "32.3151"),
    (500, "718.2113", "32.3151"),
    (501, "702.7748", "28.3493"),
)
def test_medium_voltage_goes_by_available_power_and_warns_of_its_second_hand_rates(point, available, fixed, per_kw):
    point.contract("2026-07-01", **LARGE, voltage="MT", available_kw=available)
    point.used(1000)
    bill = yield JULY
    assert bill.eur("network_total_fixed") == cents(fixed, "1/12")
    assert bill.eur("network_total_power") == cents(50, per_kw, "1/12")
    # Only MTA2's system total is known in its parts.
    is_split = 100 < available <= 500
    assert bill.eur("uc3", section="network") == (cents(1000, "0.00111") if is_split else None)
    assert (bill.eur("system_total_energy") is None) == is_split
    assert "second_hand_rate" in bill.warnings


@scenario((None, 40), (45_000, 45), (30_000, 40))
def test_the_billed_peak_is_the_highest_quarter_hour_or_the_declared_one(point, declared_w, kw):
    point.contract("2026-07-01", **LARGE, power_basis="peak")
    point.curve(
        JULY, lambda start: 40 if (start.day, start.hour, start.minute) == (9, 10, 15) else 4, peak_w=declared_w
    )
    bill = yield JULY
    assert bill.eur("distribution_power") == cents(kw, "32.9297", "1/12")
    assert bill.eur("asos_power") == cents(kw, "14.8164", "1/12")


@scenario(("peak", 31_500, "31.5"), ("contract", 31_500, 50), ("peak", None, 50))
def test_registers_give_the_peak_and_without_one_contract_power_is_billed(point, basis, declared_w, kw):
    point.contract("2026-07-01", **LARGE, power_basis=basis)
    point.registers("2026-06-30", (1, 1, 1), peak_w=49_000)
    point.registers("2026-07-31", (900, 900, 900), peak_w=declared_w)
    bill = yield JULY
    assert bill.quantity("distribution_power") == exact(kw)
    assert ("missing_peak" in bill.warnings) == (declared_w is None)


@scenario(("3.3", 0), ("3.4", "43.2"), ("9", "2462.4"))  # the excess over 3.3 in 253 + 179 hours
def test_reactive_energy_is_charged_beyond_33_percent_in_f1_and_f2(point, kvarh_an_hour, excess):
    point.contract("2026-07-01", **LARGE)
    point.curve(JULY, 10, reactive=kvarh_an_hour, injected=1)
    bill = yield JULY
    assert (bill.eur("reactive_drawn") or 0) == cents(excess, "0.01088")
    assert bill.eur("reactive_injected") == cents(312, "0.01088")


@scenario()
def test_a_band_under_the_reactive_threshold_does_not_offset_the_other(point):
    point.contract("2026-07-01", **LARGE)
    point.curve(JULY, 10, reactive=lambda start: 5 if band_of(start) == "F1" else 0)
    assert (yield JULY).quantity("reactive_drawn") == exact(253, "1.7")


@scenario(("BT", 1, "0.01088"), ("BT", 10, "0.01088"), ("MT", 1, "0.00377"))
def test_reactive_registers_are_differenced_and_multiplied(point, voltage, ka, rate):
    point.contract("2026-07-01", **LARGE, voltage=voltage)
    point.registers("2026-06-30", (10, 10, 10), reactive_varh=(5000, 5000, 5000), ka=ka)
    point.registers("2026-07-31", (1010, 510, 210), reactive_varh=(505_000, 205_000, 905_000), ka=ka)
    assert (yield JULY).eur("reactive_drawn") == cents(500 - 330 + 200 - 165, ka, rate)


@scenario(ARGOS | {"power_kw": 15, "available_kw": "16.5"}, {"power_kw": 20})
def test_small_businesses_and_households_pay_no_reactive_energy(point, terms):
    point.contract("2026-07-01", **terms)
    point.curve(JULY, 5, reactive=5, injected=1)
    bill = yield JULY
    assert (bill.kwh(), bill.eur("reactive_drawn"), bill.eur("reactive_injected")) == (3720, None, None)


@scenario()
def test_missing_reactive_data_only_warns(point):
    point.contract("2026-07-01", **LARGE)
    point.used((100, 100, 100))
    bill = yield JULY
    assert bill.kwh() == 300
    assert "missing_reactive" in bill.warnings


@scenario(
    ("protected", {"dispbt": cents("1.107", "1/12")}),
    ("safeguard", {"safeguard_recovery": cents(5000, "0.000572")}),
    ("gradual", {}),
    (None, {}),
)
def test_the_last_resort_charge_follows_the_customers_entitlement(point, service, expected):
    point.contract("2026-07-01", "2026-07-31", **PLACET, last_resort=service)
    point.used(5000)
    bill = yield JULY
    charged = {name: bill.eur(name) for name in ("dispbt", "safeguard_recovery", "gradual_recovery") if bill.eur(name)}
    assert (bill.kwh(), charged) == (5000, expected)


@scenario(
    *[(kwh, "3", taxed) for kwh, taxed in {150: 0, 151: 1, 220: 70, 221: 72, 369: 368, 370: 370, 371: 371}.items()],
    *[(kwh, "1.5", taxed) for kwh, taxed in {150: 0, 151: 2, 299: 298, 300: 300}.items()],
    (200, "1.6", 50),
    (200, "3.1", 200),
)
def test_residents_have_150_kwh_free_of_excise_until_it_is_clawed_back(point, kwh, kw, taxed_kwh):
    point.contract("2026-07-01", power_kw=kw)
    point.used(kwh)
    bill = yield JULY
    taxed = [line for line in bill.lines if line["section"] == "excise" and line["unit_price_eur"]]
    assert (bill.kwh(), sum(line["quantity"] for line in taxed)) == (kwh, taxed_kwh)
    assert {line["unit_price_eur"] for line in taxed} <= {exact("0.0227")}


@scenario()
def test_a_non_resident_has_no_exemption(point):
    point.contract("2026-07-01", use="non_resident")
    point.used(100)
    assert (yield JULY).eur(section="excise") == cents(100, "0.0227")


@scenario()
def test_the_exemption_scales_by_days_in_a_part_month(point):
    point.contract("2026-07-22")
    point.used(60, first="2026-07-22")
    assert (yield JULY).eur(section="excise") == cents(60 - exact(150, "10/31"), "0.0227")


@scenario((200_000, 2500), (200_200, "2501.5"), (1_200_000, 10_000), (1_200_001, 2500 + 4820))
def test_business_excise_has_two_tiers_and_then_a_flat_sum(point, kwh, excise):
    point.contract("2026-07-01", **ARGOS | {"power_kw": 3000}, voltage="MT")
    point.used(kwh)
    assert (yield JULY).eur(section="excise") == cents(excise)


@scenario(({}, 10), (ARGOS, 22), (ARGOS | {"vat_rate": 10}, 10), ({"vat_rate": 22}, 22))
def test_vat_goes_by_use_unless_the_contract_says_otherwise(point, terms, percent):
    point.contract("2026-07-01", **terms)
    point.used(400)
    invoice = (yield JULY).invoice
    assert invoice["vat_eur"] == cents(invoice["net_eur"], percent, "1/100")
    assert invoice["payable_eur"] == invoice["total_eur"]
    assert (str(invoice["date"]), str(invoice["due_date"])) == ("2026-08-10", "2026-08-30")


@scenario()
def test_split_payment_shows_the_vat_and_takes_it_off_the_amount_due(point):
    point.contract("2026-07-01", **ARGOS, split_payment="yes")
    point.used(400)
    invoice = (yield JULY).invoice
    assert invoice["vat_eur"] == cents(invoice["net_eur"], "0.22")
    assert invoice["payable_eur"] == invoice["net_eur"]


@scenario((1, "0.40"), (2, "0.40"), (3, "0.51"), (4, "0.51"), (5, "0.56"))
def test_the_social_bonus_goes_by_people_and_days_and_lowers_the_vat_base(point, people, a_day):
    point.contract("2026-07-12", social_bonus=people)
    point.used(100, first="2026-07-12")
    bill = yield JULY
    assert bill.eur(section="other", vat_rate=10) == -cents(20, a_day)


@scenario()
def test_the_one_off_bonus_can_take_a_bill_below_zero(point):
    point.contract("2026-07-01", social_bonus=2)
    point.used(100)
    point.charge("2026-07-15", "social_bonus_one_off")
    bill = yield JULY
    assert bill.eur("social_bonus_one_off") == -115
    assert bill.invoice["total_eur"] < 0


@scenario()
def test_the_tv_licence_has_no_vat(point):
    point.contract("2026-07-01")
    point.used(100)
    point.charge("2026-07-01", "tv_licence")
    line = (yield JULY).line("tv_licence")
    assert (line["amount_eur"], line["vat_rate"], line["vat_nature"], line["section"]) == (9, 0, "N2.2", "other")


@scenario(
    ("2026-07-01", "2026-07-31", "1/12"),
    ("2026-07-02", None, "30/365"),
    ("2026-06-01", "2026-07-30", "30/365"),
    ("2026-07-31", None, "1/365"),
)
def test_a_whole_month_is_a_twelfth_and_a_part_month_goes_by_days(point, start, end, share):
    point.contract(start, end)
    point.curve(JULY, "0.2")
    bill = yield JULY
    assert bill.eur("sales_fee") == cents("181.23", share)
    assert bill.eur("sigma2") == cents(3, "23.52", share)


@scenario()
def test_a_monthly_fee_is_a_yearly_one_in_a_part_month(point):
    point.contract("2026-07-01", "2026-07-10", **PLACET)
    point.curve(JULY, 1)
    bill = yield JULY
    assert (bill.kwh(), bill.eur("sales_fee")) == (240, cents(120, "10/365"))


@scenario()
def test_a_change_of_power_shares_the_twelfth_by_days(point):
    point.contract("2026-01-01", "2026-07-10", power_kw=3)
    point.contract("2026-07-11", power_kw=6)
    point.curve(JULY, "0.2")
    bill = yield JULY
    assert bill.eur("sigma2") == cents(3, "1.96", "10/31") + cents(6, "1.96", "21/31")
    assert bill.eur(section="excise") == cents("100.8", "0.0227")  # the 48 kWh at 3 kW are under 150 x 10 / 31
    assert bill.invoice["kwh"] == exact("148.8")
    assert not bill.invoice["is_closing"]


@scenario()
def test_rows_that_continue_a_supply_share_one_exemption(point):
    point.contract("2026-01-01", "2026-07-10")
    point.contract("2026-07-11", paperless="yes")
    point.curve(JULY, lambda start: "0.6" if start.day <= 10 else 0)
    bill = yield JULY
    assert (bill.kwh(), bill.eur(section="excise") or 0) == (144, 0)


@scenario()
def test_a_change_of_offer_prices_each_part_on_its_own_terms_in_one_invoice(point):
    point.contract("2026-01-01", "2026-07-10", **ARGOS, formulation="mono")
    point.contract("2026-07-11", **ADAGIO, formulation="mono")
    point.curve(JULY, 1)
    bill = yield JULY
    assert bill.eur("energy") == cents(240, "0.1287") + cents(504, "0.1507")
    assert bill.eur("sales_fee") == cents(160, "1/12", "10/31") + cents(15, "21/31")
    assert bill.eur("cdispd") == cents(240, "0.038464")
    assert bill.invoice["kwh"] == 744


@scenario()
def test_a_change_of_customer_makes_two_invoices_of_part_months(point):
    point.contract("2026-01-01", "2026-07-10")
    point.contract("2026-07-11", customer_id="BIANCHI")
    point.curve(JULY, 1)
    bill = yield JULY
    found = {
        invoice["customer_id"]: (
            invoice["kwh"],
            bill.eur("sales_fee", invoice_id=invoice["invoice_id"]),
            invoice["is_closing"],
        )
        for invoice in bill.invoices
    }
    assert found == {
        "ROSSI": (240, cents("181.23", "10/365"), True),
        "BIANCHI": (504, cents("181.23", "21/365"), False),
    }


@scenario()
def test_days_between_two_supplies_are_not_billed(point):
    point.contract("2026-01-01", "2026-07-10")
    point.contract("2026-07-21")
    point.curve(JULY, 1)
    bill = yield JULY
    assert bill.kwh() == 21 * 24
    assert bill.eur("sales_fee") == cents("181.23", "10/365") + cents("181.23", "11/365")


@scenario(
    ({"annual_kwh": 5000}, False),
    ({"annual_kwh": 5001}, True),
    ({"use": "business"}, True),
    (ARGOS | {"use": "resident"}, True),
    (ARGOS | {"voltage": "MT"}, False),
)
def test_a_contract_outside_the_offers_eligibility_is_billed_with_a_warning(point, terms, warns):
    point.contract("2026-07-01", **terms)
    point.used(100)
    bill = yield JULY
    assert (bill.invoice["kwh"], "not_eligible" in bill.warnings) == (100, warns)


@scenario()
def test_a_missing_rate_holds_the_point_and_is_named(point):
    point.contract("2026-07-01", **ADAGIO, voltage="MT")
    point.used(100)
    bill = yield JULY
    assert (bill.held, bill.lines) == ({"missing_rate"}, [])
    assert "safeguard_recovery" in bill.held_detail
    assert JULY in bill.held_detail


@scenario()
def test_a_peak_declared_with_the_registers_counts_on_a_month_of_curves(point):
    point.contract("2026-07-01", **LARGE, power_basis="peak")
    point.curve(JULY, 10)
    point.reading("2026-06-30", (1, 1, 1))
    point.reading("2026-07-31", (2531, 1791, 3121), peak_kw=45)
    assert (yield JULY).quantity("distribution_power") == 45
