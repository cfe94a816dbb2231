"""What a load says of a parameter file, and whose value then counts."""

from tests.support.portale_server import parameter_file

APRIL = "data/tariffs/added/PO_Parametri_Mercato_Libero_E_20250401.csv"
OFFICIAL = "data/tariffs/portale_offerte"


def load(cli, folder, day, **values):
    path = folder / f"PO_Parametri_Mercato_Libero_E_{day}.csv"
    path.write_bytes(parameter_file(**values))
    done = cli("ingest", path)
    assert done.code == 0, done.err
    return [line.partition(".csv: ")[2] for line in done.err.splitlines() if "no usable value" not in line]


def test_the_wrong_file_of_april_2025_is_doubted_and_replaces_nothing_right(cli, shared, rates):
    said = cli("ingest", shared / APRIL).err
    assert "dispatching for BT in 2025-04 to 2025-06 is 0.013962 EUR/kWh, 42% above the shipped value" in said
    assert "bills keep the shipped value, whose source is of 2025-05-08" in said
    april = rates("2025-04", "TD_RESIDENT")
    # Terna's notice, and that with April's capacity and 10% of losses.
    assert (april["dispatching"]["value"], april["cdispd"]["value"]) == ("0.008948", "0.013863")
    said = cli("ingest", shared / OFFICIAL / "PO_Parametri_Mercato_Libero_E_20250508.csv").err
    assert "is 0.009844 EUR/kWh, 29% below the file of 2025-04-01 (0.013962); bills take it" in said


def test_the_shipped_values_agree_with_the_files_that_date_them(cli, shared):
    done = cli("ingest", *(shared / OFFICIAL).glob("PO_Parametri*"))
    assert "files loaded: 5" in done.out
    assert [line.partition(".csv: ")[2].partition(" in ")[0] for line in done.err.splitlines()] == [
        "asos.energy for BTA6"  # a false zero, in two files
    ] * 2


def test_a_later_file_beats_the_shipped_value_and_the_operator_beats_both(cli, home, tmp_path, rates):
    assert load(cli, tmp_path, "20261003", sigma1=24) == [
        "sigma1 for TD in 2026-10 to 2026-12 is 24 EUR/year, 4% above the shipped value (23.04); "
        "bills keep the shipped value, whose source is of 2026-10-04"
    ]
    value = "{classes: [TD], from: 2026-12, to: 2026-12, value: 2, unit: EUR/month, source: made up}"
    (home.tariffs / "own.yaml").write_text(f"rates: {{sigma1: [{value}]}}")
    gaps = "is 25 EUR/year, 9% above the shipped value (23.04) and 4% above the file of 2026-10-03 (24)"
    assert load(cli, tmp_path, "20261201", sigma1=25) == [
        f"sigma1 for TD in 2026-10 to 2026-11 {gaps}; bills take it",
        f"sigma1 for TD in 2026-12 {gaps}; bills keep yours, in tariffs/own.yaml",
    ]
    assert [rates(month, "TD_RESIDENT")["sigma1"]["value"] for month in ("2026-11", "2026-12")] == ["25", "2"]


def test_a_sharp_change_is_listed_and_an_impossible_figure_is_no_value(cli, tmp_path, rates):
    # January's capacity is 33% above December's, but that is the season: it was 0.01358 a year before.
    assert load(cli, tmp_path, "20270104", sigma1=24, sigma3="0.119", cpty_mrkt_1="0.0135", iva_c=10) == [
        "sigma3 for TD in 2027-01 to 2027-03 is 0.119 EUR/kWh, 900% above 2026-12 (0.0119); bills take it"
    ]
    assert rates("2027-01", "TD_RESIDENT")["vat"]["status"] == "missing"


def test_a_false_zero_leaves_the_value_of_the_quarters_earlier_file(cli, tmp_path, rates):
    load(cli, tmp_path, "20270114", sigma1=0, sigma2=25)
    load(cli, tmp_path, "20270110", sigma1=24, sigma2=24)
    assert load(cli, tmp_path, "20270120", sigma1="24.5", sigma2=0) == [
        "sigma1 for TD in 2027-01 to 2027-03 is 24.5 EUR/year, 2% above the file of 2027-01-10 (24); bills take it"
    ]
    january = rates("2027-01", "TD_RESIDENT")
    assert (january["sigma1"]["value"], january["sigma2"]["value"]) == ("24.5", "25")


def test_last_quarters_figures_are_recognised_without_last_quarters_file(cli, tmp_path):
    capacity = {"cpty_mrkt_1": "0.003765", "cpty_mrkt_2": "0.003765", "cpty_mrkt_3": "0.010167"}
    assert "may not have been updated" in load(cli, tmp_path, "20270101", sigma1="23.04", **capacity)[0]
