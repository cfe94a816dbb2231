"""Every real bill of ../shared/bills, against the table of differences in docs/real-bills.md."""

import csv
import json
import re
from collections import defaultdict
from decimal import Decimal
from pathlib import Path

import pytest
import yaml

from bolletta.civil_time import last_day, parse_month
from bolletta.ingest.loader import load_paths
from tests.support.arithmetic import cents
from tests.support.retailer import Retailer, total

MANUAL = Path(__file__).parents[2] / "docs" / "real-bills.md"
SECTIONS = ("sales", "network", "system", "excise", "other", "vat")
JOINT_SECTIONS = {"network_system": ("network", "system"), "excise_vat": ("excise", "vat")}
# The first opens the home's history, and the last bills whatever is left.
RUNS = ("2023-12", "2024-10", "2024-11", "2024-12", "2026-09")


def own_value(month, value, **more):
    return {"from": month, "to": month, "value": value} | more


def own_capacity(month, value):
    return {"rates": {"capacity.monthly": [own_value(month, value, unit="EUR/kWh_with_losses")]}}


# What each bill states and the first format could not.
CONVENTIONS = {
    "enel-flex-2026-07": {"rates": {"cdispd": [own_value("2026-06", 0.017139), own_value("2026-07", 0.025043)]}},
    "elios-nonres-2026-09": {"whole_kwh": True},
    "vivigas-2024-11": {"excise_thresholds": "by_days", "whole_kwh": True},
    "vivigas-2024-12": {"excise_thresholds": "by_days", "whole_kwh": True},
    "acea-2024-01": {"index_decimals": 6},
    "acea-2024-03": {"index_decimals": 6},
    "iren-2026-01": own_capacity("2026-01", 0.012772),
    "iren-2026-06": own_capacity("2026-06", 0.007763),
}
WITHIN_TWO_CENTS = ("enel-flex", "elios", "vivigas", "acea-2024-03", "iren")


def manuals_rows():
    rows = re.findall(r"^\| `([a-z0-9-]+)` \|(.*)\|[^|]+\|$", MANUAL.read_text(), re.MULTILINE)
    return {name: [cell.strip().replace("−", "-") for cell in cells.split("|")] for name, cells in rows}


def dated_offer(folder, months):
    """The options m1 and m2 stood in for the bill's two months."""
    offer = yaml.safe_load((folder / "tariffs" / f"{folder.name}.yaml").read_text())
    for charge in offer.get("charges", ()):
        if found := re.fullmatch(r"m(\d)", charge.get("when", {}).get("option", "")):
            charge["when"] = dict.fromkeys(("from", "to"), months[int(found[1]) - 1])
    return yaml.safe_dump(offer | CONVENTIONS.get(folder.name, {}))


def rows_of(path):
    with path.open() as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def differences(shared, tmp_path_factory):
    """Ours less the printed amount, by bill and section; or why the bill is held."""
    retailer = Retailer(tmp_path_factory.mktemp("bills"))
    bills = {path.parent: json.loads(path.read_text()) for path in sorted(shared.glob("bills/*/bill.json"))}
    contracts, files = [], defaultdict(list)
    for folder, bill in bills.items():
        retailer.tariff_file(f"{folder.name}.yaml", dated_offer(folder, bill["months"]))
        rows = rows_of(folder / "in" / "contracts.csv")
        bill["pod"] = rows[0]["pod"]
        end = rows[-1].get("end_date") or last_day(parse_month(bill["months"][-1]))
        contracts.append(rows[0] | {"options": "", "end_date": end})
        steps = bill.get("steps") or [{"month": RUNS[0], "ingest": [path.name for path in folder.glob("in/*")]}]
        for step in steps:
            files[step["month"]] += [folder / "in" / name for name in step["ingest"] if name != "contracts.csv"]
    retailer.table(contracts)
    indexed = {month for bill in bills.values() if "pun_hourly" in bill.get("prices", "") for month in bill["months"]}
    retailer.table([row for row in rows_of(shared / "data/gme/derived/pun_hourly.csv") if row["date"][:7] in indexed])
    lines = []
    for month in RUNS:
        assert not load_paths(retailer.home, files[month]).refusals
        retailer.bill(month, issue=True)
        lines += [line | {"run": month} for line in retailer.export("lines", month)]
    held = retailer.export("held", RUNS[-1])
    return {folder.name: differences_of(bill, lines, held) for folder, bill in bills.items()}


def differences_of(bill, lines, held):
    def is_its(row):
        return row["pod"] == bill["pod"] and row["supply_month"] in bill["months"]

    if any(map(is_its, held)):
        return ["held"] + [""] * (len(SECTIONS) - 1)
    last_run = bill["steps"][-1]["month"] if "steps" in bill else None
    own = [line for line in lines if is_its(line) and last_run in (None, line["run"])]
    # A bill prints what is outside VAT after its total, and here most are billed late.
    taxed = [line for line in own if line["vat_rate"]]
    ours = {section: total(taxed, section=section) for section in SECTIONS}
    ours["vat"] = sum(
        cents(total(taxed, vat_rate=rate), rate, "1/100") for rate in {line["vat_rate"] for line in taxed}
    )
    printed = {name: Decimal(amount) for name, amount in bill["printed"].items()}
    found = {section: ours[section] - printed[section] for section in SECTIONS if section in printed}
    for name, sections in JOINT_SECTIONS.items():
        if name in printed and sections[0] not in printed:
            found[sections[0]] = sum(ours[section] for section in sections) - printed[name]
    return [f"{found[section]:+}" if found.get(section) else "0" if section in found else "" for section in SECTIONS]


def test_the_manual_gives_every_bills_differences(differences):
    assert differences == manuals_rows()


def test_the_bills_whose_conventions_are_known_are_within_two_cents_in_each_section(differences):
    known = {name: cells for name, cells in differences.items() if name.startswith(WITHIN_TWO_CENTS)}
    assert len(known) == 12
    assert max(abs(Decimal(cell)) for cells in known.values() for cell in cells if cell) <= Decimal("0.02")
