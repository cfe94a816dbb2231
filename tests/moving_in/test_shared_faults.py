"""Three moves that went wrong, in one home, with the opening balances that their stories tell."""

import pytest

from bolletta.ingest.loader import load_paths
from tests.support.retailer import Retailer, pod, total

# Each story's points are numbered from its own ten.
BALANCES = {
    "migration-opening-estimate": {
        11: {"f1": 4000, "f2": 3000, "f3": 3000},
        12: {"f1": 4800, "f2": 3600, "f3": 3600},
    },
    "old-systems-months-billed-again": {21: {}, 22: {}},
    "deposits": {number: {"deposit_held_eur": held} for number, held in {31: 0, 32: 115, 33: 0, 34: 115}.items()},
}


@pytest.fixture(scope="module")
def retailer(tmp_path_factory, shared):
    retailer = Retailer(tmp_path_factory.mktemp("faults"))

    def load(step):
        for ten, fault in enumerate(BALANCES, 1):
            for path in sorted((shared / "faults" / fault / step).glob("*.csv")):
                retailer.load(path.read_text().replace("IT999E0000000", f"IT999E000000{ten}"))

    assert not load_paths(retailer.home, [shared / "faults/market"]).refusals
    load("first")
    rows = {number: row for balances in BALANCES.values() for number, row in balances.items()}
    retailer.table([{"pod": pod(number), "billed_until": "2026-02-28", **row} for number, row in rows.items()])
    retailer.bill("2026-03", "2026-04-08", issue=True)
    retailer.january = retailer.bill("2026-01", "2026-04-09")
    load("later")
    retailer.bill("2026-04", "2026-05-08")
    for table in ("invoices", "lines"):
        setattr(retailer, table, retailer.export(table, "2026-03") + retailer.export(table, "2026-04"))
    return retailer


def test_an_estimate_that_the_old_system_billed_to_is_settled(retailer):
    assert [total(retailer.invoices, "kwh", pod=pod(number)) for number in (11, 12)] == [13000 - 10000, 12000 - 12000]


def test_the_old_systems_months_are_not_billed_again(retailer):
    assert retailer.january.point_count == 0
    assert {str(line["supply_month"])[:7] for line in retailer.lines} == {"2026-03", "2026-04"}


def test_deposits_are_returned_as_they_are_held(retailer):
    lines = [line for line in retailer.lines if line["component"].startswith("deposit")]
    assert [total(lines, pod=pod(number)) for number in (31, 32, 33, 34)] == [0, -115, 0, 0]
    assert [row["pod"] for row in retailer.export("warnings", "2026-03") if "deposit" in row["code"]] == [pod(33)]
