"""The manual's account of the shipped rates, and medium voltage's parts."""

import csv
import io
import re
from decimal import Decimal
from pathlib import Path
from typing import get_args

from bolletta.civil_time import month_range, parse_month
from bolletta.ingest.document import Document
from bolletta.ingest.recognition import read_table
from bolletta.tariffs.fields import PassThrough, expand_classes
from bolletta.tariffs.rate_book import shipped_catalogue
from tests.support.arithmetic import cents

MANUAL = (Path(__file__).resolve().parents[2] / "docs/tariffs.md").read_text("utf-8")
PARTS = ("fixed", "power", "energy")
GROUPS = {
    "network": ["transmission", "metering", *(f"distribution.{part}" for part in PARTS)],
    "system": [f"{name}.{part}" for name in ("asos", "arim") for part in PARTS],
}


def places(rates, classes, first, last):
    months = month_range(parse_month(first), parse_month(last))
    return {(rate, name, month) for rate in rates for name in expand_classes(classes) for month in months}


def test_the_manuals_table_of_holes_is_what_the_command_says(cli):
    listed = set()
    table = MANUAL.partition("| Rates | Classes | Months |\n|---|---|---|\n")[2].partition("\n\n")[0]
    for names, classes, months in (row.strip("| ").split(" | ") for row in table.splitlines()):
        rates = [rate for name in names.split(", ") for rate in GROUPS.get(name.lower(), [name.strip("`")])]
        for span in months.split(", "):
            listed |= places(rates, classes.split(", "), *span.split(" to "))
    found = set()
    for hole in csv.DictReader(io.StringIO(cli("tariffs", "--format", "csv").out)):
        if hole["from"] < "2027":
            found |= places(hole["missing"].split(", "), hole["classes"].split(), hole["from"], hole["to"])
    assert listed == {place for place in found if place[2].year < 2027} != set()


def test_whatever_an_offer_can_pass_through_is_in_the_catalogue():
    assert {name for entry in shipped_catalogue().values() for name in entry.pass_through} == set(get_args(PassThrough))


def test_the_manuals_table_of_rates_loads():
    example = re.search(r"```csv\n(.*?)```", MANUAL, re.DOTALL)[1]
    assert read_table(Document("rates.csv", example.encode())).tables["rates"].num_rows == 4


def test_the_parts_of_mta2_make_its_totals_and_the_real_bills_sections(rates):
    value = {name: Decimal(row["value"] or 0) for name, row in rates("2026-09", "MTA2").items()}
    assert value["asos.fixed"] + value["arim.fixed"] + value["uc6.fixed"] == Decimal("550.4943")
    assert value["asos.power"] + value["arim.power"] == Decimal("17.928")
    assert value["asos.energy"] + value["arim.energy"] + value["uc3"] + value["uc6.energy"] == Decimal("0.034519")
    # 104 kW and 9,512 kWh. The parts were worked out from this bill, so this guards them and does not prove them.
    quantities = {"fixed": "1/12", "power": "104/12", "energy": 9512}
    billed = {
        name: sum(cents(value[f"{name}.{part}"], quantities[part]) for part in PARTS) for name in ("asos", "arim")
    }
    assert billed == {"asos": Decimal("461.62"), "arim": Decimal("49.27")}
