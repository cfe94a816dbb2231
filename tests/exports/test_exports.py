"""One small home with a correction, read through `export`, `explain` and `sql`."""

import csv
import io
from decimal import Decimal

import pyarrow.parquet as pq
import pytest
from python_calamine import CalamineWorkbook

from bolletta.cli.main import run
from tests.support.retailer import Retailer, matching, pod, total

CURVE, BANDS, ESTIMATED, HELD, SPLIT = map(pod, range(1, 6))
HOSTILE_NAME = '=1+1; "Società" <b>& #Παπάς'


def price(start):
    return 50 + 7 * start.hour


@pytest.fixture(scope="module")
def retailer(tmp_path_factory):
    retailer = Retailer(tmp_path_factory.mktemp("exports"), "points_per_shard = 3")
    start = {"start_date": "2026-09-01", "province": "MI"}
    retailer.contracts(
        {"pod": CURVE, "name": HOSTILE_NAME, "customer_id": "007", **start},
        {"pod": BANDS, "offer": "duferco-pianeta-blu", **start},
        {"pod": ESTIMATED, "annual_kwh": 2400, "area": "SUD", **start},
        {"pod": HELD, **start},
        {"pod": SPLIT, "offer": "duferco-fix-adagio", "use": "business", "activated_on": "2025-10-17", **start},
    )
    retailer.prices("2026-09", "2026-10", price=price)
    retailer.pra("2026-09", "2026-10", weight=lambda start: 10 + start.hour)
    retailer.curves({CURVE: "0.25"}, "2026-09", "2026-10")
    for day, step in (("2026-08-31", 1), ("2026-09-30", 2), ("2026-10-31", 3)):
        retailer.readings(*((point, day, (100 * step, 70 * step, 50 * step)) for point in (BANDS, SPLIT)))
    retailer.bill("2026-09", issue=True)
    retailer.curves({CURVE: "0.30"}, "2026-09")
    retailer.bill("2026-10")
    return retailer


@pytest.fixture
def home(retailer):
    return retailer.home


def rows(text, **options):
    return list(csv.DictReader(io.StringIO(text), **options))


@pytest.mark.parametrize(
    ("table", "promised"),
    [
        (
            "invoices",
            "invoice_id,number,status,date,due_date,billing_month,customer_id,pod,kwh,net_eur,vat_eur,total_eur",
        ),
        (
            "lines",
            "invoice_id,pod,billing_month,supply_month,kind,section,component,band,quantity,unit,unit_price_eur,"
            "amount_eur,vat_rate,estimated",
        ),
        ("held", "pod,supply_month,reason,detail"),
        ("hourly", "pod,start,band,kwh,pun_eur_mwh,amount_eur,basis"),
    ],
)
def test_the_promised_columns_come_first_even_when_there_are_no_rows(cli, table, promised):
    outcome = cli("export", table, "2020-01")
    assert outcome.code == 0
    assert outcome.out.startswith(promised)
    assert "2020-01 has not been billed" in outcome.err


def test_a_draft_has_no_number_and_the_pod_option_narrows(cli):
    (issued,), (draft,) = (
        rows(cli("export", "invoices", month, "--pod", CURVE.lower()).out) for month in ("2026-09", "2026-10")
    )
    assert (issued["status"], issued["number"][:5], issued["due_date"]) == ("issued", "2026/", "2026-10-30")
    # October's 745 x 0.25, and September's 720 x (0.30 - 0.25)
    assert (draft["status"], draft["number"], draft["kwh"], draft["name"]) == ("draft", "", "222.250", HOSTILE_NAME)


def test_the_hours_add_up_to_the_energy_lines(retailer):
    hours, lines = retailer.export("hourly", "2026-10"), retailer.export("lines", "2026-10")
    for point, kwh, basis in (
        (CURVE, "402.25", "metered"),
        (BANDS, "220", "pra"),
        (ESTIMATED, "200", "estimated"),
        (SPLIT, "220", "pra"),
    ):
        assert total(hours, pod=point) == total(lines, pod=point, component="energy", kind="charge") > 0
        assert total(hours, "kwh", pod=point) == Decimal(kwh)
        assert {hour["basis"] for hour in matching(hours, pod=point)} == {basis}
    assert total(hours, "kwh", pod=BANDS, band="F2") == 70
    assert not matching(hours, pod=HELD)
    twice = [hour for hour in matching(hours, pod=CURVE) if hour["start"].startswith("2026-10-25T02")]
    assert [hour["start"][-6:] for hour in twice] == ["+02:00", "+01:00"]
    # 0.25 kWh x 64 EUR/MWh x 1.1 = 0.0176, give or take its share of the line's rounding
    assert all(abs(hour["amount_eur"] - Decimal("0.0176")) <= Decimal("0.00001") for hour in twice)


def test_the_vat_and_excise_summaries_add_up_to_the_invoices(retailer):
    invoices, vat = retailer.export("invoices", "2026-10"), retailer.export("vat", "2026-10")
    assert [(row["vat_rate"], row["invoices"]) for row in vat] == [(10, 3), (22, 1)]
    assert (total(vat, "taxable_eur"), total(vat, "vat_eur")) == (
        total(invoices, "net_eur"),
        total(invoices, "vat_eur"),
    )
    excise = retailer.export("excise", "2026-10")
    assert total(excise, "quantity") == total(invoices, "kwh")
    # September again: (216 - 150) x 0.0227 = 1.50, less (180 - 150) x 0.0227 = 0.68
    assert total(excise, supply_month="2026-09") == Decimal("0.82")


def test_parquet_keeps_exact_decimals(cli, retailer, tmp_path):
    assert cli("export", "lines", "2026-10", "--format", "parquet", "-o", tmp_path / "lines").code == 0
    assert pq.read_table(tmp_path / "lines").to_pylist() == retailer.export("lines", "2026-10")


def test_in_a_workbook_text_stays_text_and_amounts_are_numbers(cli, tmp_path):
    assert cli("export", "invoices", "2026-09", "--pod", CURVE, "-o", tmp_path / "invoices.xlsx").code == 0
    header, row = CalamineWorkbook.from_path(tmp_path / "invoices.xlsx").get_sheet_by_name("invoices").to_python()
    cells = dict(zip(header, row, strict=True))
    assert (cells["name"], cells["customer_id"], cells["kwh"], str(cells["date"])) == (
        HOSTILE_NAME,
        "007",
        180,
        "2026-10-10",
    )


def test_the_csv_for_italian_excel_runs_no_formula_and_loses_no_zero(cli):
    text = cli("export", "invoices", "2026-09", "--pod", CURVE, "--format", "excel-csv").out
    assert text.startswith("\ufeffinvoice_id;")
    (row,) = rows(text, delimiter=";")
    assert (row["name"], row["customer_id"], row["kwh"], row["date"]) == (
        f"'{HOSTILE_NAME}",
        '="007"',
        "180,000",
        "10/10/2026",
    )


def test_explain_gives_formulas_sources_files_and_what_changed(cli):
    text = cli("explain", CURVE, "2026-10").out
    # The day's mean of 50 + 7 x hour is 130.5 EUR/MWh; 216 x 0.1305 x 1.1 = 31.0068, and 180 of them 25.839.
    assert "Energia: 216 kWh x 0.14355 = 31.01" in text
    assert "216 kWh metered at [0.1305 (hourly PUN weighted by consumption)] x 1.1 EUR/kWh" in text
    (earlier,) = rows(cli("export", "invoices", "2026-09", "--pod", CURVE).out)
    assert f"the meter data changed: {earlier['net_eur']} EUR billed on invoice {earlier['number']} is" in text
    assert "energy: quantity 180 -> 216, 25.84 -> 31.01 EUR (+5.17)" in text
    assert "30 of 30 days at 181.23 EUR/year / 12" in text
    assert "source: Portale Offerte" in text
    september = text[text.index("Supply of 2026-09") : text.index("Supply of 2026-10")]
    assert "table-8.csv" in september
    assert "table-4.csv" not in september


def test_explain_names_the_readings_the_profile_and_the_estimate(cli):
    banded, estimated = (cli("explain", point, "2026-09").out for point in (BANDS, ESTIMATED))
    assert "Reading of 2026-09-30 (actual): 200 / 140 / 100" in banded
    assert "220 kWh are spread over the hours by the PRA of NORD" in banded
    assert "by the flat profile, because the PRA of SUD is incomplete" in estimated
    assert "estimated from the declared yearly consumption" in estimated


def test_explain_says_why_there_is_no_bill(cli):
    assert "held (no_consumption_data)" in cli("explain", HELD, "2026-09").out
    assert cli("explain", pod(99), "2026-09").code == 1


def test_sql_sees_the_exports_and_the_lake(cli):
    query = (
        "select billing_month, count(*) as n, (select count(*) from curves) as n from invoices group by 1 order by 1"
    )
    assert cli("sql", query, "--format", "csv").out == "billing_month,n,n\n2026-09,4,91\n2026-10,4,91\n"


def test_sql_sees_what_was_refused(tmp_path, capsys):
    (tmp_path / "notice.csv").write_text("<html>Service unavailable</html>")
    assert run(["--home", str(tmp_path / "other"), "ingest", str(tmp_path / "notice.csv")]) == 3
    capsys.readouterr()
    assert run(["--home", str(tmp_path / "other"), "sql", "select name, scope from refusals", "--format", "csv"]) == 0
    assert capsys.readouterr().out == f"name,scope\n{tmp_path / 'notice.csv'},file\n"


def test_sql_can_neither_write_nor_read_outside_the_home(cli, home, tmp_path):
    (tmp_path / "other.csv").write_text("a\n1\n")
    assert cli("sql", f"copy (select 1) to '{home.lake}/new.csv'").code == 2
    assert cli("sql", "select 1; drop view lines").code == 2
    assert cli("sql", f"from read_csv('{tmp_path}/other.csv')").code == 1
    assert not (home.lake / "new.csv").exists()
