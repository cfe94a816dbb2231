"""Credits that are carried into later bills."""

import csv
import json
import random
import shutil
from collections import defaultdict
from decimal import Decimal

import pytest

from bolletta import api
from tests.support.retailer import Retailer, matching, pod, total

CARRY = 'credits = "carry"\n'
MONTHS = ("2026-04", "2026-05", "2026-06", "2026-07")
ENDS = ("2026-03-31", "2026-04-30", "2026-05-31", "2026-06-30", "2026-07-31")
FIXED = {"offer": "duferco-fix-adagio", "use": "business", "power_kw": 3, "start_date": "2026-04-01"}
POINTS = [pod(number) for number in range(1, 81)]


def test_irens_march_to_may_ask_for_what_the_real_bills_ask(shared, tmp_path):
    retailer, point, shown = Retailer(tmp_path, CARRY), pod(1), [1000] * 3
    readings = [(point, "2026-02-28", tuple(shown))]
    months, printed, rows = {"2026-03": "31", "2026-04": "30", "2026-05": "31"}, {}, []
    for month, last_day in months.items():
        folder = shared / "bills" / f"iren-{month}"
        shutil.copytree(folder / "tariffs", retailer.home.tariffs, dirs_exist_ok=True)
        printed[month] = json.loads((folder / "bill.json").read_text())
        opening, closing = csv.DictReader((folder / "in" / "readings.csv").read_text().splitlines())
        shown = [
            was + int(closing[band]) - int(opening[band]) for was, band in zip(shown, ("f1", "f2", "f3"), strict=True)
        ]
        readings.append((point, closing["date"], tuple(shown)))
        days = {"start_date": f"{month}-01", "end_date": "" if month == "2026-05" else f"{month}-{last_day}"}
        rows.append({"pod": point, "offer": f"iren-{month}", "social_bonus": 1, "tv_licence": "yes", **days})
    retailer.contracts(*rows)
    retailer.readings(*readings)
    retailer.table([{"pod": point, "date": "2026-03-31", "item": "social_bonus_one_off"}])
    asked = []
    for month, bill in printed.items():
        retailer.bill(month, bill["invoice_date"], issue=True)
        asked.append(total(retailer.export("invoices", month), "payable_eur"))
    assert [bill["printed"]["payable"] for bill in printed.values()] == ["0.00", "0.00", "17.90"]
    # March's credit is a cent smaller than Iren's, which uses its own capacity rate.
    assert asked == [0, 0, Decimal("17.91")]


@pytest.fixture(scope="module")
def history(tmp_path_factory):
    """Random credits, corrections, opening credits, changes of holder, and ends that are learned early or late."""
    dice, folder = random.Random(14), tmp_path_factory.mktemp("credits")
    retailer = Retailer(folder, CARRY)
    ends = {point: dice.choice([None, None, *ENDS[1:4], "2026-05-17"]) for point in POINTS}
    learned = {point: dice.randrange(len(MONTHS)) for point in POINTS}
    terms = {point: FIXED | {"pod": point, "split_payment": dice.choice(["yes", "no"])} for point in POINTS}
    opening = {point: Decimal(dice.randrange(30000)).scaleb(-2) for point in POINTS[::4]}
    retailer.contracts(*terms.values())
    retailer.pra(*MONTHS)
    retailer.readings(*((point, day, 1000 + 100 * step) for point in POINTS for step, day in enumerate(ENDS)))
    retailer.table([{"pod": point, "billed_until": ENDS[0], "credit_eur": eur} for point, eur in opening.items()])
    invoices = []
    for step, month in enumerate(MONTHS):
        leaving = [point for point in POINTS if ends[point] and learned[point] == step]
        retailer.contracts(
            *(terms[point] | {"end_date": ends[point]} for point in leaving),
            *(terms[point] | {"customer_id": "NEW", "start_date": "2026-07-01"} for point in leaving[::2]),
        )
        retailer.table(
            [
                {"pod": point, "date": f"{dice.choice(MONTHS[: step + 1])}-05", "item": "credit"}
                | {"amount_eur": Decimal(-dice.randrange(20000)).scaleb(-2)}
                for point in dice.sample(POINTS, 30)
            ]
        )
        retailer.bill(month, issue=True)
        invoices += retailer.export("invoices", month)
    Retailer(folder).bill("2026-08", issue=True)  # with credits refunded again
    return invoices, retailer.export("invoices", "2026-08"), opening, ends


def test_credit_carried_paid_and_refunded_always_adds_up(history):
    invoices, last_invoices, opening, _ = history
    credit = defaultdict(Decimal, {(point, f"C{point[-4:]}"): eur for point, eur in opening.items()})
    closed, seen = set(), set()
    for invoice in invoices:
        account = invoice["pod"], invoice["customer_id"]
        closed |= {account} if invoice["is_closing"] else set()
        due = invoice["net_eur" if invoice["split_payment"] else "total_eur"] - credit[account]
        expected = due if account in closed else max(due, 0)
        assert (invoice["credit_before_eur"], invoice["payable_eur"]) == (credit[account], expected), invoice
        seen.add((account in closed, credit[account] > 0, due < 0))
        credit[account] = expected - due
        assert invoice["credit_after_eur"] == credit[account]
    assert len(seen) == 8  # the dice reached every case
    assert any(credit.values())
    for invoice in last_invoices:
        assert invoice["credit_before_eur"] == credit.pop((invoice["pod"], invoice["customer_id"]), 0)
        assert invoice["credit_after_eur"] == 0
    assert not any(credit.values())
    everything = invoices + last_invoices
    owed = total(everything, "total_eur") - total(everything, "vat_eur", split_payment=True)
    assert total(everything, "payable_eur") == owed - sum(opening.values())


def test_reissuing_a_bill_whose_credit_was_used_asks_for_nothing(tmp_path):
    retailer, point = Retailer(tmp_path, CARRY), pod(1)
    retailer.contracts(FIXED | {"pod": point})
    retailer.pra(*MONTHS[:2])
    retailer.readings(*((point, day, 1000 + 100 * step) for step, day in enumerate(ENDS[:3])))
    retailer.table([{"pod": point, "date": "2026-04-05", "item": "credit", "amount_eur": -70}])
    for month in MONTHS[:2]:
        retailer.bill(month, issue=True)
    api.reissue("2026/0000001", why="a test", home=retailer.home.root)
    retailer.bill(MONTHS[1], issue=True)
    may, note, again = retailer.export("invoices", MONTHS[1])
    assert (may["credit_after_eur"], note["total_eur"] > 0) == (0, True)
    assert [note["payable_eur"], note["direct_debit_eur"], again["payable_eur"], again["credit_after_eur"]] == [0] * 4


def test_every_supply_that_ended_has_a_closing_bill(history):
    invoices, _, _, ends = history
    assert {each["pod"] for each in matching(invoices, is_closing=True)} == {point for point in ends if ends[point]}
