"""Multipliers and cancelled meter data, from the table to the bill."""

from tests.support.retailer import Retailer, pod


def test_a_multiplier_and_cancelled_rows_reach_the_bill(tmp_path):
    retailer = Retailer(tmp_path)
    retailer.contracts(*({"pod": pod(n), "start_date": "2026-05-01", "power_kw": 10} for n in (1, 2, 3, 4)))
    retailer.prices("2026-05")
    retailer.readings(
        *((pod(1), day, kwh) for day, kwh in (("2026-04-30", 10_000), ("2026-05-20", 13_500), ("2026-05-31", 11_000))),
        (pod(2), "2026-04-30", 500),
        (pod(2), "2026-05-31", 700),
    )
    retailer.curves({pod(2): 2}, "2026-05")
    retailer.load(f"POD;Data;Lettura;Costante K\n{pod(3)};30/04/2026;390;40\n{pod(3)};31/05/2026;433;40")
    retailer.load(f"POD;Data;Lettura;K\n{pod(4)};30/04/2026;100;20\n{pod(4)};31/05/2026;110;20")
    retailer.readings((pod(4), "2026-04-30", 100), (pod(4), "2026-05-31", 111))
    retailer.table([{"pod": pod(1), "date": "2026-05-20", "kind": "actual", "cancelled": "yes"}])
    retailer.table(
        [{"pod": pod(2), "start": f"2026-05-{day:02}T00:00+02:00", "cancelled": "yes"} for day in range(1, 32)]
    )
    retailer.bill("2026-05")
    billed = {row["pod"]: row["kwh"] for row in retailer.export("invoices", "2026-05")}
    assert billed == {pod(1): 11_000 - 10_000, pod(2): 700 - 500, pod(3): (433 - 390) * 40, pod(4): (111 - 100) * 20}
