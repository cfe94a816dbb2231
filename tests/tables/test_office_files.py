"""Tables as offices keep them, and files that are not what they seem."""

import io
from datetime import date

import pytest
import xlsxwriter

from bolletta.ingest.document import Refused, SetAside
from bolletta.ingest.loader import load_paths
from bolletta.samples.tables import e_distribuzione_csv
from tests.support import loading
from tests.support.tables import OTHER_POD, POD, column, read, refusal, rows

SITE_PRICES = "Data;Ora;€/MWh\n" + "".join(f"04/05/2026;{hour};101,50\n" for hour in range(1, 25))
EXPORT = e_distribuzione_csv({date(2026, 5, 4): [100] * 96})


def totals(*values, day="31/05/2026", separator=";"):
    lines = [["POD", "Data", "Lettura"], *([f"IT999E0000000{n}", day, value] for n, value in enumerate(values))]
    return "\n".join(map(separator.join, lines))


def test_a_point_marks_thousands_only_beside_an_italian_spreadsheets_whole_numbers():
    assert column(totals("12.345", "845"), "total_wh") == [12_345_000, 845_000]
    assert "is read as 12345" in read(totals("12.345", "845")).warnings[0]
    assert column(totals("12.345", "845", "7.5"), "total_wh") == [12_345, 845_000, 7500]
    for unclear in (
        totals("12.345"),
        totals("12.345", "0"),
        totals("12.345", "845", "1250"),
        totals("12.345", "845", day="2026-05-31"),
        totals("12.345", "845", separator=","),
    ):
        assert "ambiguous" in refusal(unclear)


def test_the_kind_of_a_reading_may_be_the_siis_code():
    content = "POD;Data;Lettura;Tipo lettura\n" + "".join(f"{POD};31/05/2026;1;{code}\n" for code in "ESa")
    assert (column(content, "quality"), read(content).warnings) == (["actual", "estimated", "self"], [])
    # Under an English heading, E may be meant as estimated.
    assert "SII's code" in read(content.replace("Tipo lettura", "kind")).warnings[0]


@pytest.mark.parametrize("heading", ["multiplier", "Costante", "Costante K"])
def test_a_multiplier_is_stored_beside_the_registers(heading):
    content = f"POD;Data;Lettura;{heading}\n{POD};31/05/2026;433;40\n{OTHER_POD};31/05/2026;5;\n"
    found = [(row["total_wh"], row["active_multiplier"], row["reactive_multiplier"]) for row in rows(content)]
    assert found == [(433_000, 40, 40), (5000, None, None)]
    assert f"line 2, column {heading}: '0' would erase" in refusal(content.replace(";40", ";0"))


def test_a_cancelled_reading_needs_only_its_key():
    content = (
        f"pod,date,kind,cancelled,total\n{POD},2026-03-20,self,yes,\n{POD},2026-03-21,,sì,9\n{POD},2026-03-20,self,,7"
    )
    assert [(row["day"].day, row["target"], row["reading_kind"]) for row in rows(content, "cancellations")] == [
        (20, "registers", "self"),
        (21, "registers", None),
    ]
    assert column(content, "total_wh", dataset="registers") == [7000]
    assert list(read(f"pod,date,annullata\n{POD},2026-03-20,x").tables) == ["cancellations"]
    assert "is empty" in refusal(f"pod,date,annullata\n{POD},2026-03-20,no")


def test_a_cancelled_interval_withdraws_its_day():
    parsed = read(f"pod,start,cancelled\n{POD},2026-03-01T23:00Z,yes\n{POD},2026-03-02T05:00+01:00,yes")
    assert [(row["day"], row["target"]) for row in parsed.tables["cancellations"].to_pylist()] == [
        (date(2026, 3, 2), "curves")
    ]
    assert "whole day" in parsed.warnings[0]
    assert "add a column cancelled" in refusal(f"pod,start,kwh\n{POD},2026-03-01T23:00Z,")
    assert "no column kwh" in refusal(f"pod,start,cancelled\n{POD},2026-03-01T23:00Z,no")


@pytest.mark.parametrize(
    ("content", "place"),
    [
        (f"pod,date,total\n{POD},2026-05-31,20260531000", "line 2, column total"),
        (f"pod,date,total,peak_kw\n{POD},2026-05-31,1,300000", "line 2, column peak_kw"),
        (f"pod,date,total,multiplier\n{POD},2026-05-31,1,20260531", "line 2, column multiplier"),
        (f"pod,start,kwh\n{POD},2026-05-31T00:00Z,999999", "line 2, column kwh"),
        (EXPORT.replace(b'"0,1"', b'"999999"', 1), "line 2, column 00:00-00:15"),
        (
            "area,date,hour,pra\n" + "".join(f"NORD,2026-05-04,{h},{900 + (h == 7) * 899100}\n" for h in range(1, 25)),
            "line 8, column pra",
        ),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_an_absurd_figure_is_refused_with_its_place(content, place):
    assert refusal(content).startswith(place)


def test_a_large_amount_loads_and_an_absurd_one_does_not():
    parsed = read(f"pod,date,item,amount_eur\n{POD},2026-05-03,a,-250000\n{POD},2026-05-03,b,-20260503")
    assert parsed.tables["charges"]["amount_eur"].to_pylist() == [-250_000]
    assert [each.place for each in parsed.rejections] == ["line 3, column amount_eur"]


@pytest.mark.parametrize(
    "name",
    [
        "Immissioni/x.csv",
        "IMMESSA/2019/x.csv",
        "Consumi/Immissioni/x.csv",
        "immissioni.zip/x.csv",
        "a\\Injection\\x.csv",
    ],
)
def test_an_export_under_a_name_of_injection_is_set_aside(name):
    with pytest.raises(SetAside, match="injected energy"):
        read(EXPORT, name=name)
    assert rows(EXPORT, name="Prelievi e immissioni/Consumi/2019/x.csv")[0]["total_wh"] == 9600


def test_the_folder_counts_even_when_the_command_runs_inside_it(home, tmp_path, monkeypatch):
    monkeypatch.chdir(loading.write(tmp_path / POD / "Immissioni", {"ExportData_maggio.csv": EXPORT}))
    report = load_paths(home, ["ExportData_maggio.csv"])
    assert (report.loaded, report.refusals, len(report.set_aside)) == (0, [], 1)


@pytest.mark.parametrize(
    "name",
    [
        "1_MGP_PrezziZonali_Nord.csv",
        "MGP_ZonalPrices.csv",
        "1_MI-A1_Prezzi.csv",
        "MI2.csv",
        "sicilia.csv",
        "PrezziZonali/1.csv",
    ],
)
def test_other_prices_do_not_load_as_the_pun(name):
    assert "not the day-ahead PUN" in refusal(SITE_PRICES, name=name)


@pytest.mark.parametrize("name", ["PrezziZonali/1_PUN.csv", "Nord Energia/prezzi.csv", "consumi-2026.csv"])
def test_the_pun_loads_under_an_innocent_name(name):
    assert len(rows(SITE_PRICES, name=name)) == 24


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (f"POD;Data;Ora;kWh\n{POD};04/05/2026;1;0,21".encode(), "curves, but it has no column for start"),
        (b"Date,Hour,Period,Italia,North,Sicilia\n04/05/2026,1,1,1.5,2.5,3.5", "no zone's price is the PUN"),
        (b"\xef\xbb\xbf%PDF-1.4\r\n%\xf5\xe4", "this is a PDF"),
        (b"\r\n\r\n%PDF-1.7\n\xf5", "this is a PDF"),
        (b"\xff\xd8\xff\xe0\0\x10JFIF", "this is a picture"),
    ],
)
def test_a_refusal_names_the_real_cause(content, cause):
    with pytest.raises(Refused, match=cause):
        loading.read(content)


def test_a_cancelled_interval_is_never_taken_for_a_cancelled_contract():
    content = f"POD;Inizio;Annullato\n{POD};2026-05-01T00:00+02:00;x"
    assert "may start a contract or an interval" in refusal(content)
    assert list(read(content.replace("Inizio", "Inizio intervallo")).tables) == ["cancellations"]
    assert "CONTRACT" in read(content.replace("T00:00+02:00", "")).warnings[0]


def test_a_reading_at_a_months_first_midnight_gets_a_warning():
    assert "END of that day" in read(totals("5", day="01/06/2026 00:00")).warnings[0]
    assert read(totals("5", day="31/05/2026 00:00:00")).warnings == []


def test_merged_hidden_and_struck_rows_are_read_and_named():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet("May")
        sheet.merge_range("B1:E1", "Letture")
        sheet.write_row("B2", ["POD", "Data", "Lettura", "K"])
        for n in range(4):
            struck = book.add_format({"font_strikeout": n == 3, "bold": True})
            sheet.write_row(2 + n, 1, [f"IT999E0000000{n}", "2026-05-31", 5], struck)
        sheet.merge_range("E3:E4", 20)
        for empty_or_not in (4, 8):
            sheet.set_row(empty_or_not, options={"hidden": True})
    assert column(content.getvalue(), "active_multiplier") == [20, 20, None, None]
    merged, hidden, struck = read(content.getvalue()).warnings
    assert merged.startswith("sheet May, line 4: a cell is merged")
    assert hidden.startswith("sheet May, line 5: the row is hidden") and "in all" not in hidden
    assert struck.startswith("sheet May, line 6: the row has struck-through")
