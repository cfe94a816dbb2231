"""Real meter exports and parameter files. Totals are the sums of their cells, or those of their notes."""

import csv
import re
from datetime import date
from decimal import Decimal
from pathlib import Path

from bolletta.ingest.loader import load_paths
from tests.support.loading import stored
from tests.support.tables import POD, read, refusal, rows

STATED_WH = {
    "household_2024/ExportData_gennaio": 336_447,
    "household_2024/ExportData_marzo": 342_543,
    "household_2024/ExportData_ottobre": 358_386,
    "business/ExportData_marzo": 20_592_800,
}


def test_every_e_distribuzione_export_loads_whole(shared):
    totals, hours = {}, 0
    for path in (shared / "data/meter/edistribuzione").glob("*/*.csv"):
        parsed = read(path.read_bytes())
        curves = parsed.tables["curves"].to_pydict()
        cells = re.findall(r'"([\d,]+)"', path.read_text())
        assert sum(curves["total_wh"]) == sum(Decimal(cell.replace(",", ".")) for cell in cells) * 1000
        assert parsed.warnings == []
        totals[f"{path.parent.name}/{path.stem}"] = sum(curves["total_wh"])
        hours += sum(curves["hour_count"])
    assert STATED_WH.items() <= totals.items()
    assert hours == 366 * 24 + 743  # all of 2024, and March 2019


def test_the_real_long_day_has_its_two_hours_in_order(shared):
    path = shared / "data/meter/edistribuzione/household_2024/ExportData_ottobre.csv"
    parts = [line for line in csv.reader(path.read_text().splitlines(), delimiter=";") if line[0] == "27/10/2024"]
    (day,) = (row for row in rows(path.read_bytes()) if row["day"] == date(2024, 10, 27))
    assert [day["h3"], day["h4"]] == [sum(Decimal(c.replace(",", ".")) for c in part[9:13]) * 1000 for part in parts]


def test_what_holds_no_readings_is_refused(shared):
    meter = shared / "data/meter"
    header_only = (meter / "portale_consumi/letture_luce_header_only.csv").read_bytes()
    assert refusal(header_only) == "the table of Portale Consumi readings has a header and no rows"
    assert "not a table that bolletta knows" in refusal((meter / "load/entsoe_zonal_load_hourly_mw.csv").read_bytes())


def test_parameter_files_load_as_published(shared):
    paths = sorted((shared / "data/tariffs/portale_offerte").glob("PO_Parametri*"))
    assert len(paths) >= 5
    for path in paths:
        published = {name: Decimal(value) for name, value, _ in csv.reader(path.read_text().splitlines()[1:])}
        assert {row["parameter"]: row["value"] for row in rows(path.read_bytes(), name=path.name)} == published


def test_real_injection_and_zonal_exports_are_kept_out(shared, home):
    report = load_paths(home, [shared / "faults/real-files" / name for name in ("edistribuzione", "gme")], pod=POD)
    assert sum(row["total_wh"] for row in stored(home, "curves")) == 18_075_988
    assert [Path(each.file).parent.name for each in report.set_aside] == ["Immissioni"]
    assert ["the PUN" in each.cause for each in report.refusals] == [True] * 3
    assert {row["day"] for row in stored(home, "prices")} == {date(2025, 9, 21), date(2025, 10, 27)}
