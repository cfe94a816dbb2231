"""Published bills of Octopus (W1), Iren (W4), Enel (W5) and Edison (W6), by test offers and overlays alone."""

from collections import Counter
from decimal import Decimal

import pytest

from tests.support.arithmetic import band_of, cents
from tests.support.retailer import Retailer, hours_of
from tests.support.timeline import Point, Post, bills_of, install

OFFERS = [f"offers/{name}.yaml" for name in ("w1-household", "w4-household", "w5-business", "w6-business")]
W1_KWH = {"2026-01": (151, 211, 441), "2026-02": (119, 150, 316), "2026-03": (38, 72, 296)}


def euros(text):
    return [Decimal(amount) for amount in text.split()]


def amounts(bill, **wanted):
    return Counter(line["amount_eur"] for line in bill.lines if wanted.items() <= line.items())


def totals(bill):
    return [bill.invoice[name] for name in ("net_eur", "vat_eur", "total_eur", "payable_eur")]


def capacity_peak(retailer, starts):
    retailer.table([{"date": start.date(), "peak_hour": start.hour + 1} for start in starts])


def new_retailer(folder):
    retailer = Retailer(folder)
    install(retailer, "real_bills.yaml", "spring_2023.yaml", *OFFERS)
    return retailer, Post(retailer)


@pytest.fixture(scope="module")
def winter(tmp_path_factory):
    retailer, post = new_retailer(tmp_path_factory.mktemp("winter"))
    w1, w6 = Point(1, post), Point(6, post)
    w1.contract("2026-01-01", offer="w1-household", power_kw=6)
    registers = (1000, 1000, 1000)
    w1.registers("2025-12-31", registers)
    for month, kwh in W1_KWH.items():
        registers = tuple(map(sum, zip(registers, kwh, strict=True)))
        w1.registers(str(hours_of(month)[-1][0]), registers)
        w1.charge(f"{month}-01", "tv_licence")
    w1.charge("2026-03-31", "credit", amount_eur=-30, vat_rate=0)
    w6.contract(
        "2026-03-01",
        offer="w6-business",
        use="business",
        power_kw=6,
        available_kw="6.6",
        last_resort="safeguard",
        split_payment="yes",
    )
    # The bill gives only the sums: 7, 9 and 13 kWh, of which 1 in a capacity peak hour. The hours are made up.
    kwh = {(2, 9): 1, (2, 10): 6, (2, 20): 4, (2, 21): 5, (2, 1): 6, (2, 2): 6, (2, 3): 1}
    w6.curve("2026-03", lambda start: kwh.get((start.day, start.hour), 0))
    capacity_peak(retailer, [start for _, _, start in hours_of("2026-03") if (start.day, start.hour) == (2, 9)])
    post.deliver()
    bills = {}
    for month in W1_KWH:
        retailer.bill(month, issue=True)
        bill_of = bills_of(retailer, month, set())
        bills[month] = bill_of(w1.pod)
    return bills | {"w6": bill_of(w6.pod)}


@pytest.mark.parametrize(
    ("month", "lines", "taxable_vat_and_to_pay"),
    [
        (
            "2026-01",
            "72.27 7.20 0.10 6 10.90 9.41 9.56 1.92 11.76 2.22 0.10 0.06 1.32 23.01 18.23",
            "174.06 17.41 200.47",
        ),
        (
            "2026-02",
            "52.65 5.31 0.10 6 6.82 6.87 6.96 1.92 11.76 1.61 0.10 0.04 0.96 16.76 13.28",
            "131.14 13.11 153.25",
        ),
        ("2026-03", "36.54 3.69 0.10 6 1.94 4.77 4.83 1.92 11.76 1.12 0.10 0.03 0.67 11.63 9.22", "94.32 9.43 82.75"),
    ],
)
def test_w1_has_every_line_and_total_of_the_octopus_bill(winter, month, lines, taxable_vat_and_to_pay):
    bill = winter[month]
    assert amounts(bill, vat_rate=10) == Counter(euros(lines))
    assert [bill.eur(vat_rate=10), bill.invoice["vat_eur"], bill.invoice["payable_eur"]] == euros(
        taxable_vat_and_to_pay
    )


def test_w6_has_every_line_and_total_of_the_edison_bill(winter):
    bill = winter["w6"]
    sales = "1.03 1.42 1.85 0.15 0.16 0.14 0.02 0.01 0.07 0.09 0.08 0.02 0.09 0.10 0.05 0.01"
    assert amounts(bill, section="sales") == Counter(euros(sales))
    assert amounts(bill, section="system") == Counter(euros("0.25 0.05 1.82 0.99 1.21 7.17"))
    # The bill leaves out UC6 on energy, which rounds to nothing.
    assert amounts(bill, section="network") == Counter(euros("0.08 0.14 0.45 17.34 0.02 1.64 0.35 0.00"))
    assert totals(bill) == euros("37.16 8.18 45.34 37.16")


def test_w5_has_every_line_and_total_of_the_enel_bill(tmp_path):
    retailer, post = new_retailer(tmp_path)
    point = Point(5, post)
    terms = {"power_kw": "62.5", "power_basis": "peak", "last_resort": "safeguard", "split_payment": "yes"}
    point.contract("2024-07-01", offer="w5-business", use="business", **terms)
    # The bill gives only the sums by band and the 2283 kWh of the capacity peak hours. The hours are made up.
    starts = {
        band: [start for _, _, start in hours_of("2024-07") if band_of(start) == band] for band in ("F1", "F2", "F3")
    }
    peak_hours = starts["F1"][:100]
    lots = [
        (peak_hours, 2283),
        (starts["F1"][100:200], 3186 - 2283),
        (starts["F2"][:100], 1693),
        (starts["F3"][:100], 3248),
    ]
    kwh = {start: Decimal(total) / 100 for hours, total in lots for start in hours}
    retailer.curves({point.pod: lambda start: kwh.get(start, 0)}, "2024-07")
    capacity_peak(retailer, peak_hours)
    point.reading("2024-06-30", (1, 1, 1), reactive_f1=0, reactive_f2=0, injected_f3=0)
    point.reading("2024-07-31", (3187, 1694, 3249), reactive_f1=1581, reactive_f2=760, injected_f3=198, peak_kw="56.6")
    post.deliver()
    retailer.bill("2024-07")
    bill = bills_of(retailer, "2024-07", set())(point.pod)
    sales = "363.65 36.41 230.42 23.00 358.06 35.83 52.42 4.65 112.76 18.28"
    assert amounts(bill, section="sales") == Counter(euros(sales))
    # The bill has one line of 13.25 for UC3 and UC6 on energy, here 12.68 and 0.57.
    assert amounts(bill, section="network") == Counter(euros("2.17 147.91 91.02 8.55 2.31 0.14 12.68 0.57"))
    assert amounts(bill, section="system") == Counter(euros("0.98 341.12 68.02 0.92 45.20 64.13"))
    assert totals(bill) == euros("2122.79 467.01 2589.80 2122.79")


@pytest.fixture(scope="module")
def spring_2023(tmp_path_factory):
    retailer, post = new_retailer(tmp_path_factory.mktemp("spring"))
    point, business = Point(4, post), Point(7, post)
    business.contract("2023-05-01", "2023-05-31", offer="w4-household", use="business", power_kw=50, vat_rate=22)
    business.curve("2023-05", 10, reactive=9)
    point.contract("2023-04-01", offer="w4-household")
    for day, kwh in {"2023-03-31": 1000, "2023-04-30": 1352, "2023-05-31": 1730}.items():
        point.registers(day, kwh)
    post.deliver()
    retailer.bill("2023-05")
    bill_of = bills_of(retailer, "2023-05", set())
    return {"w4": bill_of(point.pod), "business": bill_of(business.pod)}


def test_reactive_energy_of_2023_has_the_two_steps_that_argos_prints(spring_2023):
    bill = spring_2023["business"]
    # 22 working days and 4 Saturdays have 416 hours in F1 and F2. Of 9 kvarh, 4.2 are from 33% to 75% and 1.5 above.
    assert bill.eur("reactive_first_step") == cents(416, "4.2", "0.01274")
    assert bill.eur("reactive_second_step") == cents(416, "1.5", "0.01689")


def test_w4_has_the_excise_lines_of_the_iren_bill(spring_2023):
    bill = spring_2023["w4"]
    found = {
        (line["supply_month"], line["quantity"], line["amount_eur"])
        for line in bill.lines
        if line["section"] == "excise"
    }
    april, may = {18: "0", 132: "3.00", 202: "4.59"}, {150: "3.41", 228: "5.18"}
    assert found == {
        (month, kwh, Decimal(eur))
        for month, lines in {"2023-04": april, "2023-05": may}.items()
        for kwh, eur in lines.items()
    }
    assert bill.eur(section="excise") == Decimal("16.18")
