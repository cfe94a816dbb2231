"""The Portale Offerte's parameter files and the home's own values, seen through `bolletta tariffs`."""

import csv
import io
import shutil

import pytest

PARAMETERS = "data/tariffs/portale_offerte/PO_Parametri_Mercato_Libero_E_{}.csv"


@pytest.fixture
def rates(cli):
    def of(month, tariff_class):
        shown = cli("tariffs", month, "--class", tariff_class, "--format", "csv")
        return {row["rate"]: row for row in csv.DictReader(io.StringIO(shown.out))}

    return of


@pytest.fixture
def load_as_2027(cli, shared, tmp_path):
    """A real file under a later date, where no shipped value can stand in for it."""

    def load(published, day="20270104"):
        path = tmp_path / f"PO_Parametri_Mercato_Libero_E_{day}.csv"
        shutil.copyfile(shared / PARAMETERS.format(published), path)
        assert cli("ingest", path).code == 0

    return load


def test_a_parameter_file_fills_its_quarter_and_no_more(rates, load_as_2027):
    assert rates("2027-02", "BTA3")["asos.power"]["status"] == "missing"
    load_as_2027("20261004")
    march = rates("2027-03", "BTA3")
    assert (march["asos.power"]["value"], march["asos.power"]["unit"]) == ("15.6012", "EUR/kW/year")
    assert {name for name, row in march.items() if row["status"] == "missing"} == {"capacity.peak", "capacity.offpeak"}
    assert rates("2027-04", "BTA3")["asos.power"]["status"] == "missing"


def test_cdispd_is_each_months_own_and_not_the_files_quarter_mean(rates, load_as_2027):
    # ARERA's July to September 2026 were 0.038464, 0.018468 and 0.015068; the file says 0.024000.
    load_as_2027("2026Q3_undated")
    months = [rates(f"2027-0{month}", "TD_RESIDENT") for month in (1, 2, 3)]
    assert [month["cdispd"]["value"] for month in months] == ["0.038464", "0.018468", "0.015068"]
    # The five parts already include losses: 0.003659 + 0.001339 + 0.003346 + 0.000717 + 0.00249.
    assert (months[0]["dispatching"]["value"], months[0]["dispatching"]["unit"]) == ("0.011551", "EUR/kWh")


def test_a_false_zero_is_a_hole_and_a_true_one_is_a_value(rates, load_as_2027):
    load_as_2027("20250508")
    january = rates("2027-01", "BTA6")
    assert january["asos.energy"]["status"] == "missing"
    assert january["gradual_recovery"]["value"] == "0"
    # `terna` is 0 there, but the other four parts add up to the published rate: 0.008948 x 1.1.
    assert january["dispatching"]["value"] == "0.009844"


def test_a_false_zero_does_not_replace_a_shipped_value(cli, shared, rates):
    assert cli("ingest", shared / PARAMETERS.format("20250508")).code == 0
    assert rates("2025-05", "BTA6")["asos.energy"]["value"] == "0.042284"


def test_the_same_figures_published_for_two_quarters_fill_both(rates, load_as_2027):
    load_as_2027("20261004")
    load_as_2027("20261004", day="20270402")
    assert rates("2027-05", "TD_RESIDENT")["sigma1"]["value"] == "23.04"


def test_the_homes_value_beats_the_parameter_file(home, rates, load_as_2027):
    load_as_2027("20261004")
    value = "{classes: [TD], from: 2027-02, to: 2027-02, value: 2, unit: EUR/month, source: made up}"
    (home.tariffs / "2027.yaml").write_text(f"rates: {{sigma1: [{value}]}}")
    assert [rates(month, "TD_RESIDENT")["sigma1"]["value"] for month in ("2027-01", "2027-02")] == ["23.04", "2"]


def test_the_holes_are_listed_by_months_and_classes(cli):
    holes = list(csv.DictReader(io.StringIO(cli("tariffs", "--class", "BTA3", "--format", "csv").out)))
    assert {"from": "2025-10", "to": "2026-06", "classes": "BTA3", "missing": "dispbt"} in holes


def test_medium_voltage_totals_are_marked_second_hand(rates):
    shown = rates("2026-05", "MTA1")
    assert (shown["network_total.fixed"]["value"], shown["network_total.fixed"]["status"]) == (
        "768.9318",
        "second-hand",
    )
    assert shown["cdispd"]["status"] == "missing"
    assert "distribution.fixed" not in shown
