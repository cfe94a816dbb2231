"""Random curves and registers against exact fractions, over both clock changes, holidays and the flat profile."""

import os
import random
from collections import defaultdict
from decimal import Decimal
from fractions import Fraction

import pytest

from bolletta.samples import sii
from tests.support.arithmetic import band_of, cents, exact, is_peak
from tests.support.retailer import Retailer, days_of, hours_of
from tests.support.timeline import Point, Post, bills_of, install

SEED = int(os.environ.get("PROPERTY_SEED", "1"))
MONTHS = ("2026-03", "2026-04", "2026-10", "2026-12", "2027-01")
GROUPS = {
    "mono": lambda start: "F0",
    "bands": band_of,
    "two_bands": lambda start: "F1" if band_of(start) == "F1" else "F23",
    "peak_offpeak": lambda start: "peak" if is_peak(start) else "offpeak",
}


def spread(wh, hours, weights):
    whole = sum(weights[hour] for hour in hours)
    return {hour: Fraction(wh * weights[hour], whole) for hour in hours}


def random_point(point, chance, month, meter, weights):
    """Send a supply within the month. Returns its formulation and the Wh of each of its hours."""
    days = days_of(month)
    first, last = (days[0], days[-1]) if chance.random() < 0.5 else (chance.choice(days[:10]), chance.choice(days[18:]))
    formulation = chance.choice(list(GROUPS))
    point.contract(str(first), str(last), formulation=formulation, power_kw=60)  # enough for the fullest holes
    hours = [hour for hour in hours_of(month) if first <= hour[0] <= last]
    energy = {}
    if meter in ("curve", "curve with holes"):
        holes = set(chance.sample(hours, 40)) if meter == "curve with holes" else set()
        quarters = {hour: [sii.ABSENT if hour in holes else chance.randrange(900) for _ in range(4)] for hour in hours}
        point.send("PDO", sii.curve_block(point.pod, first, [wh for hour in hours for wh in quarters[hour]]))
        energy = {hour: sum(quarters[hour]) for hour in hours if hour not in holes}
    if meter != "curve":
        bands = [("F1", "F2", "F3")] if meter == "single" else [("F1",), ("F2",), ("F3",)]
        registers = []
        for band in bands:
            its_hours = [hour for hour in hours if band_of(hour[2]) in band]
            if open_hours := [hour for hour in its_hours if hour not in energy]:
                energy |= spread(chance.randrange(1, 400_000), open_hours, weights)
            registers.append(Decimal(int(sum(energy[hour] for hour in its_hours))) / 1000)
        point.used(registers[0] if meter == "single" else tuple(registers), str(first), str(last))
    return "mono" if meter == "single" else formulation, energy


def quarter_hour_point(point, chance, month, quarter_prices):
    """Send a month of curves under a quarter-hour index. Returns the POD and the exact cost."""
    days = days_of(month)
    prices = [price for hour in hours_of(month) for price in quarter_prices[hour]]
    energy = [chance.randrange(3000) for _ in prices]
    point.contract(str(days[0]), str(days[-1]), offer="quarter-hour", power_kw=15)
    point.send("PDO", sii.curve_block(point.pod, days[0], energy))
    return point.pod, exact(sum(wh * price for wh, price in zip(energy, prices, strict=True)), "1.1", "1/1000000")


@pytest.fixture(scope="module")
def billed(tmp_path_factory):
    """For each month and kind of meter: the bills, each with the exact Wh and EUR of its energy lines."""
    chance = random.Random(SEED)
    retailer = Retailer(tmp_path_factory.mktemp("profiling"))
    install(retailer, "january_2027.yaml", "offers/quarter-hour.yaml")
    post, hours = Post(retailer), hours_of(*MONTHS)
    quarters = {hour: [Decimal(chance.randrange(-200_000, 4_000_000)) / 10**4 for _ in range(4)] for hour in hours}
    prices = {hour: sum(four) / 4 for hour, four in quarters.items()}
    pra = {hour: chance.randrange(1, 10**6) for hour in hours}
    retailer.table(
        [
            {"date": hour[0], "period": 4 * hour[1] - 3 + step, "pun_eur_mwh": price}
            for hour, four in quarters.items()
            for step, price in enumerate(four)
        ]
    )
    retailer.table([{"area": "NORD", "date": hour[0], "hour": hour[1], "pra": weight} for hour, weight in pra.items()])
    weights = {hour: pra[hour] if hour[0].year < 2027 else 1 for hour in hours}
    cases = [(month, meter) for month in MONTHS for meter in ("curve", "curve with holes", "bands", "single")] * 4
    points = [Point(number, post) for number in range(len(cases))]
    sent = [random_point(point, chance, *case, weights) for point, case in zip(points, cases, strict=True)]
    by_quarter = {
        month: quarter_hour_point(Point(1000 + number, post), chance, month, quarters)
        for number, month in enumerate(MONTHS)
    }
    post.deliver()
    seen, found = set(), defaultdict(list)
    runs = []
    for month in (MONTHS[0], MONTHS[-1]):
        retailer.bill(month, issue=True)
        runs.append(bills_of(retailer, month, seen))
    for point, case, (formulation, energy) in zip(points, cases, sent, strict=True):
        wh, eur = defaultdict(int), defaultdict(int)
        for hour, hour_wh in energy.items():
            band = GROUPS[formulation](hour[2])
            wh[band] += hour_wh
            eur[band] += hour_wh * Fraction(prices[hour]) * Fraction(11, 10**7)
        found[case].append((runs[case[0] != MONTHS[0]](point.pod), wh, eur))
    for month, (pod, eur) in by_quarter.items():
        found[month, "quarters"] = runs[month != MONTHS[0]](pod), eur
    return found


@pytest.mark.parametrize("month", MONTHS)
@pytest.mark.parametrize("meter", ["curve", "curve with holes", "bands", "single"])
def test_energy_is_conserved_and_priced_as_exact_fractions_would(billed, month, meter):
    # A spread is kept in whole Wh, which can tip a line that is within 0.1 of a half cent.
    slack_wh, slack_eur = (0, 0) if meter == "curve" else (2, Fraction(1, 1000))
    assert len(billed[month, meter]) == 4
    for bill, wh, eur in billed[month, meter]:
        bill.check_sums()
        assert bill.kwh() * 1000 == bill.quantity("energy") * 1000 == sum(wh.values())
        assert bill.by_band().keys() == eur.keys()
        assert not bill.estimated
        for band, amount in bill.by_band().items():
            assert abs(Fraction(bill.quantity("energy", band=band)) * 1000 - wh[band]) <= slack_wh
            assert abs(Fraction(amount) - eur[band]) <= Fraction(1, 200) + slack_eur


@pytest.mark.parametrize("month", MONTHS)
def test_each_quarter_hour_meets_its_own_price(billed, month):
    bill, eur = billed[month, "quarters"]
    assert bill.eur("energy") == cents(eur)
