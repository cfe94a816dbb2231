"""However files come, and whatever is billed or undone in between, the net is that of a clean run on the final data."""

import os
import random
from collections import Counter
from datetime import date, timedelta
from itertools import accumulate

import pytest

from bolletta import api
from bolletta.billing.results import bind_results
from bolletta.civil_time import parse_month
from bolletta.exports.tables import export_query
from bolletta.home import Home
from bolletta.lake.session import Session
from bolletta.ledger import Ledger
from bolletta.ledger.runs import issued_runs
from bolletta.maintenance.verification import verify
from bolletta.samples import sii
from tests.support.loading import stored
from tests.support.retailer import Retailer, days_of, hours_of, matching
from tests.support.timeline import ADAGIO, ARGOS, PIANETA, PLACET, Point, Post

pytestmark = pytest.mark.slow

SEED = int(os.environ.get("PROPERTY_SEED", "1"))
POINTS = int(os.environ.get("PROPERTY_POINTS", "40"))
MONTHS = ("2026-07", "2026-08", "2026-09", "2026-10")
DAYS = [date(2026, 6, 30), *(day for month in MONTHS for day in days_of(month))]
MONTH_ENDS = [day for day in DAYS if (day + timedelta(1)).day == 1]
READ_DAYS = [day for month in ("2026-03", "2026-04", "2026-05", "2026-06", *MONTHS) for day in days_of(month)]
LOADS = 5
# Curves and registers are drawn apart here, and would hold most of the points that have both.
SETTINGS = "[holds]\nmax_curve_gap_kwh = 100000"


class History:
    """Random deliveries for one point, each a load's number and what it does to a `Point`.

    SII files carry their order in their names, so they arrive in any order and some arrive twice. Tables rank by
    arrival, so their versions keep their order.
    """

    def __init__(self, chance):
        self.chance, self.deliveries, self._sent = chance, [], 0
        self._contracts()
        self._charges()
        meter = chance.choice(["single", "bands", "curve", "curve and bands"])
        if "curve" in meter:
            self._curves()
        if meter != "curve":
            self._registers(1 if meter == "single" else 3)

    def _at(self, load, method, *arguments, **fields):
        self.deliveries.append((load, lambda point: getattr(point, method)(*arguments, **fields)))

    def _flow(self, day, code, block):
        self._sent += 1
        sent, on_time = self._sent, max(day.month - 7, 0)
        for _ in range(self.chance.choice([1, 1, 1, 2])):
            load = on_time if self.chance.random() < 0.5 else self.chance.randrange(on_time, LOADS)
            self.deliveries.append((load, lambda point: point.send(code, block(point.pod), sent)))

    def _terms(self):
        pick = self.chance.choice
        terms = pick(
            [
                {"options": pick(["", "green", "domustech"]), "social_bonus": pick([0, 3])},
                PIANETA,
                ARGOS,
                PLACET,
                ADAGIO,
            ]
        )
        return terms | {
            "customer_id": pick(["ROSSI", "ROSSI", "BIANCHI"]),
            "power_kw": pick([3, 6, 10]),
            "payment": pick(["sdd", "other"]),
            "area": pick(["NORD", "SUD"]),
            "annual_kwh": 2400,
        }

    def _contracts(self):
        chance, starts = self.chance, set()
        opening = chance.choice([date(2025, 8, 17), date(2026, 6, 1), DAYS[1], chance.choice(DAYS[1:70])])
        terms = self._terms()
        for load in sorted({chance.choice([0, 0, 0, 1, 2]), *chance.sample(range(LOADS), chance.randrange(3))}):
            cuts = {chance.choice([chance.choice(DAYS), chance.choice(MONTH_ENDS)]) for _ in range(chance.randrange(3))}
            ends = sorted(day for day in cuts if day > opening) + chance.choice([[None], [None], []])
            rows = dict(zip([opening, *(end + timedelta(1) for end in ends if end)], ends, strict=False))
            for start in sorted(starts - rows.keys()):
                self._at(load, "contract", start, cancelled="yes")
            for start, end in rows.items():
                terms = chance.choice([terms, terms, terms | {"power_kw": 4}, self._terms()])
                self._at(load, "contract", start, end, **terms)
            starts = set(rows)

    def _charges(self):
        day = self.chance.choice(DAYS[1:])
        for load in sorted(self.chance.sample(range(LOADS), self.chance.randrange(3))):
            cancelled = self.chance.choice(["no", "no", "yes"])
            self._at(load, "charge", day, "paperwork", amount_eur=self.chance.randint(1, 50), cancelled=cancelled)

    def _curve(self, first, last, code, reason=None):
        quarters = [self.chance.randrange(60) for _ in range(sii.quarter_count(first, last))]
        self._flow(first, code, lambda point: sii.curve_block(point, first, quarters, reason=reason))

    def _curves(self):
        chance = self.chance
        for days in map(days_of, MONTHS):
            cut = chance.randrange(5, 25)
            for part in (days[:cut], days[cut:]):
                if chance.random() < 0.95:
                    self._curve(part[0], part[-1], "PDO")
            if chance.random() < 0.1:
                self._flow(
                    days[0], "RFO", lambda point, day=days[0]: sii.cancellation_block(point, day, whole_month=True)
                )
            if chance.random() < 0.3:
                self._curve(days[cut - 2], days[cut + 2], "RFO", chance.choice([1, 2, 4]))

    def _reading(self, day, shown, code="PNO", **fields):
        self._flow(day, code, lambda point: sii.register_block(point, day, shown, **fields))

    def _registers(self, band_count):
        chance = self.chance
        totals = [list(accumulate(chance.randrange(2000, 4000) for _ in READ_DAYS)) for _ in range(band_count)]
        replaced = chance.choice(READ_DAYS) if chance.random() < 0.2 else date.max

        def shown(day, error=0):
            return [
                band[READ_DAYS.index(day)] + error + (2_000_000 if day > replaced else 5_000_000) for band in totals
            ]

        if replaced != date.max:
            change = (replaced, shown(replaced), shown(replaced, -3_000_000))
            self._flow(replaced, "SMIS", lambda point: sii.meter_change_block(point, *change))
        fates = [
            "absent",
            "wrong",
            "estimated",
            "self",
            "cancelled",
            *chance.choice([["plain"] * 6, ["plain"] * 3, ["estimated"] * 4]),
        ]
        month_ends = [day for day in READ_DAYS if (day + timedelta(1)).day == 1]
        for day in sorted({*month_ends, *chance.sample(READ_DAYS, 3)}):
            fate = chance.choice(fates)
            if fate in ("estimated", "self"):
                self._reading(
                    day, shown(day, chance.randint(-9000, 150_000)), data_type={"self": "A", "estimated": "S"}[fate]
                )
            if fate in ("wrong", "cancelled"):
                self._reading(day, shown(day, chance.choice([-200_000, -1500, 1500, 200_000, 1_500_000])))
            if fate == "wrong":
                self._reading(day, shown(day), "RNO", reason=2)
            elif fate == "cancelled":
                self._flow(day, "RNO", lambda point, day=day: sii.cancellation_block(point, day))
            elif fate == "plain" or (fate != "absent" and chance.random() < 0.6):
                self._reading(day, shown(day))
        if chance.random() < 0.15:
            days = days_of(chance.choice(MONTHS))
            rebuilt = (days[0], days[-1], [80_000] * band_count)
            self._flow(days[0], "RNO", lambda point: sii.consumption_block(point, *rebuilt, reason=5))


def shared_deliveries(chance):
    """Each is a load's number and what it does to a `Retailer`. Few, as each reopens a month for every point."""
    deliveries = []
    for number, month in enumerate(MONTHS):
        prices = [
            {"date": day, "hour": hour, "pun_eur_mwh": chance.randint(-10, 300)} for day, hour, _ in hours_of(month)
        ]
        deliveries.append((number, lambda retailer, rows=prices: retailer.table(rows)))
        for area in ("NORD", "SUD"):
            pra = [
                {"area": area, "date": day, "hour": hour, "pra": chance.randint(1, 9)}
                for day, hour, _ in hours_of(month)
            ]
            late = area == "SUD" and chance.random() < 0.4
            deliveries.append((number + late, lambda retailer, rows=pra: retailer.table(rows)))
    rate = "rates: {uc3: [{classes: [BT], from: 2026-08, to: 2026-08, value: 0.005, source: made up}]}"
    corrections = [
        lambda retailer: retailer.table([{"date": "2026-07-14", "hour": 12, "pun_eur_mwh": 2000}]),
        lambda retailer: retailer.tariff_file("corrected.yaml", rate),
        lambda retailer: retailer.table([{"date": "2026-07-14", "peak_hour": hour} for hour in range(10, 20)]),
    ]
    return [*deliveries, (chance.randrange(1, LOADS - 1), chance.choice(corrections))]


def deliver(retailer, post, histories, shared, load):
    for when, action in shared:
        if when == load:
            action(retailer)
    for number, history in enumerate(histories):
        for when, action in history.deliveries:
            if when == load:
                action(Point(number, post))
    post.deliver()


class Slips:
    """An operator's mistakes and their undoing, in the home that lives through the history."""

    def __init__(self, retailer, chance):
        self.retailer, self.chance = retailer, chance
        self.reason = {"why": "a slip", "home": retailer.home.root}
        self._wrong_files, self.reissued = [], set()

    def load_wrong_files(self, load):
        """Each is withdrawn before one of the later runs."""
        chance, retailer = self.chance, self.retailer
        versions = sorted(stored(retailer.home, "contracts"), key=lambda row: row["source_id"])
        current = sorted({(row["pod"], row["start_date"]): row for row in versions}.items())
        rows = [row for _, row in current if not row["cancelled"]]
        days = DAYS[1 : DAYS.index(MONTH_ENDS[min(load, 3) + 1])]

        def points():
            return sorted({row["pod"] for row in chance.sample(rows, len(rows) // 8)})

        spans = ({name: row[name] for name in ("pod", "start_date", "end_date")} for row in chance.sample(rows, 4))
        paths = [
            retailer.readings(*((point, chance.choice(days), chance.randint(4000, 7000)) for point in points())),
            retailer.curves(dict.fromkeys(points(), 0.1), MONTHS[min(load, 3)]),
            retailer.contracts(*(span | {"customer_id": "VERDI", "annual_kwh": 900 + load} for span in spans)),
            retailer.table(
                [
                    {"pod": point, "date": chance.choice(days), "item": "paperwork", "amount_eur": 7}
                    for point in points()
                ]
            ),
        ]
        if load == 0:
            paths.append(retailer.table([{"date": "2026-07-15", "hour": 12, "pun_eur_mwh": 900}]))
        self._wrong_files += [(chance.randrange(load + 1, LOADS), path) for path in paths]

    def withdraw_those_due(self, load):
        for path in (path for due, path in self._wrong_files if due == load):
            assert api.withdraw(path, **self.reason).source_ids

    def reissue_some(self):
        billed = exports(self.retailer, MONTHS, ("invoices", "lines"))
        spent = {line["invoice_id"] for line in matching(billed["lines"], cause="reissue")} | self.reissued
        open_to_it = [row for row in billed["invoices"] if row["invoice_id"] not in spent]
        for invoice in self.chance.sample(open_to_it, POINTS // 6):
            api.reissue(invoice["number"], **self.reason)
            self.reissued.add(invoice["invoice_id"])

    def issue_and_take_back(self, month):
        self.retailer.bill(month, "2062-11-01", issue=True)
        api.unissue(month, **self.reason)


def in_shards(retailer, count):
    (retailer.home.root / "bolletta.toml").write_text(f"points_per_shard = {-(-POINTS // count)}\n{SETTINGS}")
    retailer.home = Home.open(retailer.home.root)


def exports(retailer, months, names=("lines", "invoices", "held")):
    with Session(retailer.home) as session:
        return {
            name: [row for month in months for row in session.rows(export_query(session, name, parse_month(month)))]
            for name in names
        }


def point_months(rows):
    return {(row["pod"], row["supply_month"]) for row in rows}


def net(billed):
    """Quantity and amount by point, month, customer, component and VAT rate."""
    sums = Counter()
    customers = {row["invoice_id"]: row["customer_id"] for row in billed["invoices"]}
    for line in billed["lines"]:
        if line["component"] != "late_bill_compensation":
            customer = customers[line["invoice_id"]]
            for column in ("quantity", "amount_eur"):
                sums[line["pod"], line["supply_month"], customer, line["component"], line["vat_rate"], column] += line[
                    column
                ]
    return sums


@pytest.fixture(scope="module")
def homes(tmp_path_factory):
    chance = random.Random(SEED)
    histories, shared = [History(chance) for _ in range(POINTS)], shared_deliveries(chance)
    lived, clean = (Retailer(tmp_path_factory.mktemp(name), SETTINGS) for name in ("lived", "clean"))
    lived_post, clean_post = Post(lived), Post(clean)
    slips = Slips(lived, random.Random(SEED))
    taken_back_at = slips.chance.randrange(1, LOADS)
    for load in range(LOADS):
        deliver(lived, lived_post, histories, shared, load)
        deliver(clean, clean_post, histories, shared, load)
        slips.withdraw_those_due(load)
        if load in (0, 2):
            slips.load_wrong_files(load)
        if load:
            slips.reissue_some()
        if load == taken_back_at:
            slips.issue_and_take_back(MONTHS[min(load, 3)])
        in_shards(lived, 2 if load == 1 else 1)
        chosen = None
        if load == 2:
            known = sorted({row["pod"] for row in lived.export("states", MONTHS[1])})
            chosen = chance.sample(known, len(known) // 3)
        lived.bill(MONTHS[min(load, 3)], f"2026-11-0{load + 1}", issue=True, pods=chosen)
    # A home's first run bills one month alone, so the clean one takes two, both on the final data.
    clean.bill(MONTHS[0], "2026-11-10", issue=True)
    clean.bill(MONTHS[-1], "2026-11-10")
    return lived, clean


def test_the_net_billed_is_that_of_a_clean_run(homes):
    lived, clean = (exports(home, MONTHS) for home in homes)
    held, clean_held = (point_months(home.export("held", MONTHS[-1])) for home in homes)
    estimated = point_months(matching(clean["lines"], component="uc3", estimated=True))
    # A corrected contract can make a first half of a month that has been billed already.
    deferred = point_months(matching(homes[1].export("states", MONTHS[-1]), state="deferred"))
    found, expected = net(lived), net(clean)
    # June is billed only as a first half, which hangs on the contracts of the day on which the home began.
    settled = (
        {key[:2] for key in expected.keys() | found.keys() if key[1] in MONTHS} - estimated - clean_held - deferred
    )
    assert {key[:2] for key in expected.keys() | found.keys() if found[key] != expected[key]} & settled == set()
    assert {key for key in held ^ clean_held if key[1] in MONTHS} - deferred == set()
    assert len(settled) > POINTS * 2
    assert len(point_months(matching(lived["lines"], kind="reversal"))) > POINTS / 2


def test_numbers_have_no_gap_and_each_reissue_is_credited_whole_and_once(homes):
    lived, _ = homes
    billed = exports(lived, MONTHS)
    totals = {row["invoice_id"]: row["total_eur"] for row in billed["invoices"]}
    assert sorted(row["number"] for row in billed["invoices"]) == [f"2026/{n + 1:07}" for n in range(len(totals))]
    with Session(lived.home) as session, Ledger(lived.home).read() as connection:
        bind_results(session, issued_runs(connection))
        credit_notes = session.rows("from run_invoices where cancels_invoice_id is not null")
    assert len({row["cancels_invoice_id"] for row in credit_notes}) == len(credit_notes) > POINTS / 3
    assert [row["total_eur"] for row in credit_notes] == [-totals[row["cancels_invoice_id"]] for row in credit_notes]
    assert verify(lived.home).faults == []


def test_one_more_run_bills_nothing_even_if_it_prices_every_month_again(homes):
    lived, _ = homes
    unused = "rates: {cdispd: [{classes: [MT], from: 2026-06, to: 2026-10, value: 0.03, source: made up}]}"
    lived.tariff_file("unused.yaml", unused)
    run = lived.bill(MONTHS[-1], "2026-11-20")
    assert run.invoice_count == 0, matching(lived.export("invoices", MONTHS[-1]), status="draft")
    assert {row["supply_month"] for row in lived.export("states", MONTHS[-1])} >= set(MONTHS)


def test_the_results_are_the_same_in_more_shards(homes):
    _, clean = homes
    names = ("lines", "invoices", "held", "warnings", "states")
    whole = exports(clean, MONTHS[-1:], names)
    in_shards(clean, 2)
    assert clean.bill(MONTHS[-1], "2026-11-10").shard_count == 2
    assert exports(clean, MONTHS[-1:], names) == whole
    assert len(whole["invoices"]) > POINTS / 2
