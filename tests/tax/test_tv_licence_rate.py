"""A year whose TV licence has no rate yet."""

from tests.support.retailer import Retailer, matching, pod, total

RATE = "rates:\n  tv_licence: [{classes: [TD_RESIDENT], from: 2027-01, to: 2027-10, value: 8, source: made up}]\n"


def test_the_supply_is_billed_on_provisional_rates_and_the_instalment_follows_its_rate(tmp_path):
    retailer = Retailer(tmp_path)
    retailer.contracts({"pod": pod(1), "start_date": "2027-01-01", "tv_licence": "yes", "annual_kwh": 2400})
    retailer.prices("2027-01")
    retailer.bill("2027-01")
    (hold,) = retailer.export("held", "2027-01")
    assert (hold["reason"], "tv_licence" in hold["detail"]) == ("missing_rate", True)

    retailer = Retailer(tmp_path, "provisional_rates_months = 3")
    retailer.bill("2027-01", issue=True)
    assert total(retailer.export("invoices", "2027-01"), "kwh") == 200
    assert matching(retailer.export("lines", "2027-01"), component="tv_licence") == []
    assert matching(retailer.export("warnings", "2027-01"), code="tv_licence_waits")

    retailer.tariff_file("tv.yaml", RATE)
    retailer.bill("2027-02", issue=True)
    assert total(retailer.export("lines", "2027-02"), component="tv_licence", supply_month="2027-01") == 8
