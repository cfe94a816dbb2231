"""The operator's rates: templates to fill in, and tables. All the values for 2027 are made up."""

import re
from datetime import date
from decimal import Decimal

import pytest
import xlsxwriter

from bolletta.ingest.document import Document, Refused
from bolletta.ingest.recognition import read_table
from tests.support.retailer import Retailer, matching, pod
from tests.support.timeline import ARGOS, PIANETA

HEADER = "rate,classes,from,to,value,unit\n"


def rows_of(text):
    return read_table(Document("in/rates.csv", text.encode())).tables["rates"].to_pylist()


def test_a_template_changes_nothing_until_a_value_is_filled_in(cli, home, rates):
    path = home.tariffs / "2027.yaml"
    assert cli("tariffs", "--template", "2027-01", "-o", path).code == 0
    template = path.read_text()
    assert "value:  # last: 0.4 in 2026-12" in template
    assert "value:  # last: 115 in 2026-01; only if it is due again" in template
    assert "to: 2027-12\n      value:  # last: 9 in 2026-01\n" in template
    assert re.search(r"  dispatching:.*\n.*\[BT\]\n.*\n.*\n.*the Portale's file brings it", template)
    # Medium voltage is asked for in the form that was last known.
    assert re.search(r"system_total.fixed:.*\n.*MTA1", template)
    path.write_text(template.replace("value:  # last: 0.4 in", "value: 0.42  # last: 0.4 in"))
    march = rates("2027-03", "TD_RESIDENT")
    assert (march["social_bonus.small"]["value"], march["social_bonus.large"]["status"]) == ("0.42", "missing")
    again = cli("tariffs", "--template", "2027-01", "-o", path)
    assert (again.code, "0.42" in path.read_text()) == (2, True)


def test_the_later_table_wins_and_a_tariff_file_beats_it(cli, home, tmp_path, rates):
    (tmp_path / "a.csv").write_text(HEADER + "sigma1,TD,2027-01,2027-03,24,\nsigma2,TD,2027-01,2027-03,24,\n")
    with xlsxwriter.Workbook(tmp_path / "b.xlsx", {"default_date_format": "mmm-yy"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Componente", "Classi", "Dal", "Al", "Valore", "Unità", "Fonte"])
        for row, name in enumerate(("sigma1", "sigma2"), 1):
            sheet.write_row(row, 0, [name, "TD", date(2027, 2, 1), date(2027, 2, 28), 25.5, None, "ARERA"])
    value = "{classes: [TD], from: 2027-02, to: 2027-02, value: 26, source: made up}"
    (home.tariffs / "own.yaml").write_text(f"rates: {{sigma2: [{value}]}}")
    assert cli("ingest", tmp_path / "a.csv").code == 0
    assert "bills keep yours, in tariffs/own.yaml" in cli("ingest", tmp_path / "b.xlsx").err
    february, march = rates("2027-02", "TD_RESIDENT"), rates("2027-03", "TD_RESIDENT")
    shown = [
        (month[name]["value"], month[name]["source"]) for month in (february, march) for name in ("sigma1", "sigma2")
    ]
    assert shown == [("25.5", "ARERA"), ("26", "made up"), ("24", "a.csv"), ("24", "a.csv")]


def test_the_operators_total_beats_the_shipped_parts(home, rates):
    value = "{classes: [MTA2], from: 2026-09, to: 2026-09, value: 0.035, source: made up}"
    (home.tariffs / "own.yaml").write_text(f"rates: {{system_total.energy: [{value}]}}")
    shown = rates("2026-09", "MTA2")
    assert shown["system_total.energy"]["value"] == "0.035"
    assert shown.keys() & {"asos.energy", "uc3", "asos.fixed"} == {"asos.fixed"}


def test_an_italian_table_reads_the_same():
    italian = "Componente;Classe;Dal;Al;Valore;Unità di misura\nDispBT;bta1 bta2;gen-27;31/03/2027;-1,5;€/anno\n"
    rows = rows_of(italian + "uc3;BT;01/2027;03/2027;;\n")
    assert rows == rows_of(HEADER + 'dispbt,"BTA1, BTA2",2027-01,2027-03,-1.5,EUR/year\n')
    assert [(row["tariff_class"], row["last_month"], row["value"]) for row in rows] == [
        (name, date(2027, 3, 1), Decimal("-1.5")) for name in ("BTA1", "BTA2")
    ]


def test_cents_and_megawatt_hours_are_turned_into_euro_and_kilowatt_hours():
    written = ("sigma3;1,19;c€/kWh", "sigma1;2304;c€/punto/anno", "dispatching;9,888;€/MWh con perdite")
    rows = rows_of(
        "rate;value;unit;classes;from;to\n" + "".join(f"{row};TD_RESIDENT;gen-27;mar-27\n" for row in written)
    )
    assert [(row["value"], row["unit"]) for row in rows] == [
        (Decimal("0.0119"), "EUR/kWh"),
        (Decimal("23.04"), "EUR/year"),
        (Decimal("0.009888"), "EUR/kWh_with_losses"),
    ]


@pytest.mark.parametrize(("figure", "said"), [("186.15", "the year's amount"), ("-0.51", "without the minus")])
def test_an_impossible_bonus_in_a_tariff_file_is_an_error(cli, home, figure, said):
    value = f"{{classes: [TD], from: 2027-01, to: 2027-12, value: {figure}, source: made up}}"
    (home.tariffs / "own.yaml").write_text(f"rates: {{social_bonus.medium: [{value}]}}")
    shown = cli("tariffs", "2027-01", "--class", "TD_RESIDENT")
    assert (shown.code, said in shown.err) == (1, True)


def test_a_run_warns_of_the_operators_slips_where_they_are_billed(tmp_path):
    retailer = Retailer(tmp_path, "provisional_rates_months = 1")
    supply = {"start_date": "2027-01-01", "annual_kwh": 2400}
    retailer.contracts({"pod": pod(1)} | supply, {"pod": pod(2)} | supply | PIANETA, {"pod": pod(3)} | supply | ARGOS)
    retailer.prices("2027-01")
    # A month's amount as a year's, Terna's figure without its unit, and a true rise by half.
    figures = {"sigma2": "1.96", "dispatching": "0.009888", "sigma1": "35"}
    entry = "  {}: [{{classes: [TD], from: 2027-01, to: 2027-03, value: {}, source: made up}}]\n"
    retailer.tariff_file("own.yaml", "rates:\n" + "".join(entry.format(*each) for each in figures.items()))
    retailer.bill("2027-01")
    warnings = matching(retailer.export("warnings", "2027-01"), code="doubtful_rate")
    power = "sigma2 is 1.96 EUR/kW/year, 92% below the last known value (23.52)"
    losses = "dispatching is 0.009888 EUR/kWh, being read in EUR/kWh where the last value (0.009888) was in"
    assert {row["pod"]: row["detail"] for row in warnings} == {
        pod(1): power,
        pod(2): f"{losses} EUR/kWh_with_losses; {power}",
    }


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("sigmal,TD,2027-01,2027-03,24,", "line 3: no rate is called sigmal; did you mean"),
        ("sigma1,BTA9,2027-01,2027-03,24,", "BTA9 is not one of"),
        ("sigma1,MT,2027-01,2027-03,24,", "owe this rate"),
        ("sigma1,TD,2027-01-15,2027-03,24,", "rates go by whole months"),
        ("sigma1,TD,2027-04,2027-03,24,", "`to` is before `from`"),
        ("sigma1,TD,2027-01,,24,", "is empty"),
        ("sigma1,TD,2027-01,2027-03,24,EUR/kWh", "its unit is EUR/month or EUR/year"),
        ("sigma3,TD,2027-01,2027-03,1.19,", "is it in EUR/MWh or in cents?"),
        ("vat,TD,2027-01,2027-03,10,", "write a ratio"),
        ("social_bonus.small,TD,2027-01,2027-03,-0.4,", "without the minus"),
        ("social_bonus.small,TD,2027-01,2027-03,146,", "146 is too large; if it is the year's amount, write a day's"),
        ("tv_licence,TD,2027-01,2027-10,90,", "write one instalment"),
        ("reactive.drawn,BTA6,2027-01,2027-10,1.088,", "is it in cents?"),
        ("uc3,BTA2,2027-03,2027-06,0.003,", "line 2 gives uc3 for the same class and month"),
    ],
)
def test_a_bad_row_refuses_the_table(row, said):
    with pytest.raises(Refused, match=re.escape(said)):
        rows_of(f"{HEADER}uc3,BT,2027-01,2027-03,0.0028,\n{row}\n")
