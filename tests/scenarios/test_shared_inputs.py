"""Prices, profiles, capacity hours and tariffs that are missing, arrive late or are corrected."""

from tests.support.arithmetic import band_of, cents, exact, price_by_band
from tests.support.retailer import hours_of
from tests.support.timeline import ADAGIO, ARGOS, PIANETA, Run, Timeline, install

JULY, AUGUST, CORRECTED = "2026-07", "2026-08", "2026-08 corrected"
MEDIUM_VOLTAGE = ADAGIO | {"voltage": "MT", "offer": "capacity-by-the-hour"}


def first_market(retailer):
    """No list of capacity peak hours, no PRA for SUD, and no CDISPD for medium voltage."""
    install(retailer, "offers/capacity-by-the-hour.yaml", "offers/quarter-hour.yaml")
    retailer.prices(JULY, price=price_by_band)
    retailer.pra(JULY, AUGUST)


def late_inputs(retailer):
    """And August's prices, but for their last hour."""
    retailer.table([{"date": day, "hour": hour, "pun_eur_mwh": -20} for day, hour, _ in hours_of(AUGUST)[:-1]])
    retailer.pra(JULY, area="SUD", weight=lambda start: 3 if band_of(start) == "F2" else 1)
    retailer.table([{"date": f"2026-07-0{day}", "peak_hour": hour} for day in (1, 2) for hour in range(17, 22)])
    install(retailer, "medium_voltage_cdispd.yaml")


def corrections(retailer):
    retailer.table(
        [{"date": "2026-08-31", "hour": 24, "pun_eur_mwh": 0}, {"date": "2026-07-05", "hour": 1, "pun_eur_mwh": 1090}]
    )
    value = "{classes: [TD_NON_RESIDENT], from: 2026-07, to: 2026-07, value: 120, source: made up}"
    retailer.tariff_file("corrected.yaml", f"rates: {{asos.fixed: [{value}]}}")


timeline = Timeline(Run(JULY, before=first_market), Run(AUGUST, before=late_inputs), Run(CORRECTED, before=corrections))
failures = timeline.fixture()
scenario = timeline.scenario


@scenario("curve", "registers")
def test_capacity_is_estimated_at_the_flat_rate_until_the_peak_hours_come(point, meter):
    point.contract("2026-07-01", "2026-07-31", **PIANETA)
    point.curve(JULY, 2) if meter == "curve" else point.used((506, 358, 624))
    july = yield JULY
    line = july.line("capacity_monthly")
    assert (line["amount_eur"], line["estimated"]) == (cents(1488, "1.1", "0.024466"), True)
    bill = yield AUGUST
    assert bill.eur("capacity_monthly") == -line["amount_eur"]
    assert bill.eur("capacity_peak") == cents(20, "1.1", "0.065")
    assert bill.eur("capacity_offpeak") == cents(1468, "1.1", "0.003197")
    assert not bill.invoice["estimated"]


@scenario()
def test_without_a_flat_rate_capacity_is_the_weighted_mean_of_the_two(point):
    point.contract("2026-07-01", "2026-07-31", **MEDIUM_VOLTAGE)
    point.curve(JULY, 10)
    line = (yield JULY).line("capacity_mean")
    mean = exact("0.065", "500/8760") + exact("0.003197", "8260/8760")
    assert (line["amount_eur"], line["estimated"]) == (cents(7440, "1.038", mean), True)


@scenario()
def test_a_late_pra_replaces_the_flat_profile(point):
    point.contract("2026-07-01", "2026-07-31", area="SUD")
    point.used(300)
    assert (yield JULY).estimated
    bill = yield AUGUST
    assert bill.eur("energy") == cents(300, "138990/1102", "0.0011") - cents(300, "85290/744", "0.0011")
    assert not bill.estimated
    assert "profile" in bill.line("energy", kind="charge")["cause"]


@scenario()
def test_a_point_held_for_a_rate_is_billed_when_the_operator_gives_it(point):
    point.contract("2026-07-01", "2026-07-31", **ARGOS, voltage="MT")
    point.used(1000)
    july = yield JULY
    assert (july.held, "cdispd" in july.held_detail) == ({"missing_rate"}, True)
    assert (yield AUGUST).eur("cdispd") == 30


@scenario({}, ARGOS)
def test_one_missing_hour_holds_the_points_that_need_the_index_and_negative_prices_are_valid(point, terms):
    point.contract("2026-08-01", **terms, formulation="mono")
    point.curve(AUGUST, 1)
    assert (yield AUGUST).held == {"missing_prices"}
    monthly = exact(744, exact("-0.01997", "1.1") + exact("0.0187"))  # -20 x 743 / 744
    assert (yield CORRECTED).eur("energy") == cents(monthly if terms else exact(743, "-0.02", "1.1"))


@scenario()
def test_hourly_prices_do_not_stand_in_for_a_quarter_hour_index(point):
    point.contract("2026-07-01", "2026-07-31", offer="quarter-hour")
    point.curve(JULY, 1)
    assert (yield JULY).held == {"missing_prices"}


@scenario()
def test_a_fixed_price_needs_no_index(point):
    point.contract("2026-08-01", **ADAGIO, formulation="mono")
    point.curve(AUGUST, 1)
    assert (yield AUGUST).eur("energy") == cents(744, "0.1507")
    assert (yield CORRECTED).lines == []


@scenario()
def test_a_corrected_price_is_trued_up(point):
    point.contract("2026-07-01", "2026-07-31")
    point.curve(JULY, 1)
    assert (yield AUGUST).lines == []
    bill = yield CORRECTED
    assert bill.invoice["net_eur"] == exact("1.1")  # one kWh, dearer by 1000 EUR/MWh
    assert "prices" in bill.line("energy", kind="charge")["cause"]


@scenario()
def test_a_corrected_rate_redoes_an_estimate_on_the_same_energy(point):
    point.contract("2026-07-01", "2026-07-31", **ADAGIO | {"use": "non_resident"}, annual_kwh=1200)
    yield AUGUST
    bill = yield CORRECTED
    assert (bill.invoice["net_eur"], bill.kwh()) == (10 - cents("95.0916", "1/12"), 0)
    assert "tariffs" in bill.line("asos_fixed", kind="charge")["cause"]
