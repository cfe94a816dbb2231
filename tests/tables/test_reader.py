"""What every table shares: encodings, dialects, numbers, dates, workbooks and limits."""

import io
import json
import subprocess
import sys
import zipfile
from datetime import date
from decimal import Decimal

import pytest
import xlsxwriter

from bolletta.ingest.tables.pods import normalise_pod, pod_in_name
from bolletta.samples.tables import workbook
from bolletta.settings.limits import Limits
from tests.support.tables import POD, column, read, refusal, rows

CHARGE = f"pod,date,item,amount_eur,description\n{POD},2026-05-03,credit,-1200.50,Più caffè da 1 €\n"
ITALIAN = f"POD;Data;Voce;Importo (€);Descrizione\n{POD};03/05/2026;Credit;-1.200,50;Più caffè da 1 €\n"
EXPECTED = {
    "pod": POD,
    "day": date(2026, 5, 3),
    "item": "credit",
    "reference": "",
    "cancelled": False,
    "amount_eur": Decimal("-1200.50"),
    "vat_rate": None,
    "description": "Più caffè da 1 €",
}
SPELLINGS = {
    "plain": CHARGE,
    **{name: ITALIAN.encode(name) for name in ("cp1252", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "tabs": ITALIAN.replace(";", "\t"),
    "bars": ITALIAN.replace(";", "|"),
    "sep line": "sep=;\r\n" + ITALIAN.replace("\n", "\r\n"),
    "old Mac lines": ITALIAN.replace("\n", "\r"),
    "title": 'Addebiti, "maggio";;;;\n;;;;\n\n' + ITALIAN,
    "empty rows": ITALIAN.replace("\n", "\n;;;;\n\n"),
    "spaces": ITALIAN.replace(";", " ;\xa0").replace("Più ", "Più\xa0"),
    "quotes and spaces": ITALIAN.replace(";Credit;", '; "Credit" ;'),
    "trailing separators": ITALIAN.replace("\n", ";;\n"),
    "an empty first column": ";" + ITALIAN.replace("\n", "\n;", 1),
    "lower-case POD of 15": ITALIAN.replace(POD, POD.lower() + "x"),
    "a euro sign": ITALIAN.replace("-1.200,50", "-€ 1.200,50"),
    "two files joined": CHARGE + CHARGE,
    "no last line end": CHARGE.strip(),
    "JSON": json.dumps([dict(zip(*(line.split(",") for line in CHARGE.splitlines()), strict=True))]),
    "xlsx": workbook(
        {
            "Note": [["Maggio"]],
            "Addebiti": [
                [None, "Addebiti"],
                [],
                [None, "POD", "Data", "Voce", "Importo", "Descrizione"],
                [],
                [None, POD, date(2026, 5, 3), "credit", -1200.5, "Più caffè da 1 €"],
            ],
        }
    ),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_of_a_table_reads_alike(spelling):
    (row,) = rows(SPELLINGS[spelling])
    assert row == dict.fromkeys(row) | EXPECTED


def readings(*totals, separator=";", day="2026-05-{:02}"):
    lines = [("pod", "date", "total"), *((POD, day.format(n), f'"{total}"') for n, total in enumerate(totals, 1))]
    return "\n".join(map(separator.join, lines))


@pytest.mark.parametrize(
    ("totals", "separator", "expected_wh"),
    [
        (["1.234", "2.345,5"], ";", [1_234_000, 2_345_500]),
        (["1.234", "1.234.567"], ";", [1_234_000, 1_234_567_000]),
        (["1.234", "0.250"], ";", [1_234, 250]),
        (["1,234", "5"], ";", [1_234, 5_000]),
        (["1.234", "2.345"], ",", [1_234, 2_345]),
        (["1,234", "2,345.5"], ",", [1_234_000, 2_345_500]),
        (["1 234,5", "1'234,5", "+2", ",5"], ";", [1_234_500, 1_234_500, 2_000, 500]),
        (["1e-03", "1.5E+03", "0.30000000000000004", "0.0005"], ",", [1, 1_500_000, 300, 1]),
        (["9999999999.999"], ",", [9_999_999_999_999]),
    ],
)
def test_a_column_has_one_number_format(totals, separator, expected_wh):
    assert column(readings(*totals, separator=separator), "total_wh") == expected_wh


@pytest.mark.parametrize(
    "content",
    [
        readings("950", "1.234"),
        readings("950", "1.234", separator="\t"),
        readings("950", "1,234", separator=","),
        readings("950", "1.234", separator=",", day="{:02}/05/2026"),
        workbook({"A": [["pod", "date", "total"], [POD, "2026-05-01", 1.5], [POD, "2026-05-02", "1.234"]]}),
    ],
    ids=["semicolons", "tabs", "quoted comma", "Italian dates", "text cell"],
)
def test_a_column_that_could_be_either_is_refused(content):
    message = refusal(content)
    assert "line 3, column total" in message
    assert "ambiguous" in message


def test_another_column_can_settle_the_format():
    assert column(f"pod;date;f1;f2;f3\n{POD};2026-05-31;1.234;7,5;0", "f1_wh") == [1_234_000]
    assert column(f"pod;date;f1;f2;f3\n{POD};2026-05-31;1.234;7.5;0", "f1_wh") == [1_234]
    # A point in kW says nothing of a point in kWh.
    assert "ambiguous" in refusal(f"pod;date;total;peak_kw\n{POD};2026-05-31;1.234;4.5")


@pytest.mark.parametrize(
    ("total", "cause"),
    [
        ("abc", "not a number"),
        ("NaN", "not a number"),
        ("1e99", "not a number"),
        ("1.23.4", "not a number"),
        ("-5", "negative"),
        ("1000000000000", "too large"),
        ("9" * 18, "too large"),
        ("2.5", "decimal comma"),
    ],
)
def test_a_bad_number_is_named(total, cause):
    message = refusal(readings("1,5", "2,5", total))
    assert message.startswith(f"line 4, column total: {total!r}")
    assert cause in message


@pytest.mark.parametrize(
    "text",
    [
        "2026-05-03",
        "3/5/2026",
        "03-05-2026",
        "03.05.26",
        "20260503",
        "2026/05/03",
        "03/05/2026 00:00:00",
        "3-mag-26",
        "3 May 2026",
        "46145",
    ],
)
def test_dates_have_the_day_first(text):
    assert column(readings("1", day=text), "day") == [date(2026, 5, 3)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("31/04/2026", "not a day of the calendar"),
        ("05/31/2026", "day comes before the month"),
        ("1999-12-31", "outside the years"),
        ("31/12/9999", "outside the years"),
        ("26-05-03", "not a date"),
        ("2026-05-02T22:00:00Z", "not a date"),
    ],
)
def test_a_bad_date_is_named(text, cause):
    assert cause in refusal(readings("1", day=text))


def test_american_dates_refuse_even_a_table_that_rejects_by_row():
    assert "month first" in refusal(f"pod,date,item\n{POD},05/03/2026,fee\n{POD},05/31/2026,fee")


def test_lines_are_counted_through_titles_blanks_and_quoted_breaks():
    regular = read(f"Title\n\npod,date,item,description\n\n{POD},x,fee,\n")
    irregular = read(f'pod,date,item,description\n{POD},2026-05-01,fee,"two\nlines"\n\n{POD},x,fee,\n')
    book = read(workbook({"S": [[], [], [None, "pod", "date", "item"], [], [None, POD, "x", "fee"]]}))
    places = [parsed.rejections[0].place for parsed in (regular, irregular, book)]
    assert places == ["line 5, column date", "line 5, column date", "sheet S, line 5, column date"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (f"pod,date,total\n{POD},2026-05-31,1234,5\n", "line 2: 4 cells under 3 headings"),
        (f"pod,date,total,kind\n{POD},2026-04-30,1200,self\n{POD},2026-05-31,13", "line 3: 3 cells under 4"),
        (f'pod,date,total\n{POD},2026-04-30,"1\n{POD},2026-05-31,2\n', "line 2: a quotation mark is not closed"),
        (f'pod,date,total\n{POD},2026-04-30,"12', "a quotation mark is not closed"),
        (f"pod,date,total,totale\n{POD},2026-05-31,1,2", "'total' and 'totale' both mean total"),
        (f"pod,date,f1,f2\n{POD},2026-05-31,1,2", "readings, but it has no column for f3"),
        ("pod,customer_id,offer,start_date,power_kw\n", "contracts, but it has no column for use, area"),
        ("pod,date,total\n", "a header and no rows"),
        ("name,surname\na,b", "not a table that bolletta knows"),
        (" \n", "empty"),
        ("<!DOCTYPE html><html>Servizio non disponibile</html>", "web page"),
        (CHARGE.encode() + bytes(100), "still being copied"),
        (SPELLINGS["xlsx"][:2000], "still being copied"),
        (SPELLINGS["JSON"][:-9], "still being copied"),
        (CHARGE.encode() + CHARGE.encode("cp1252"), "not all in UTF-8"),
        (CHARGE.replace("€", "").encode("cp850"), "not all in UTF-8"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value and len(value) < 60 else "",
)
def test_a_structurally_bad_file_is_refused_with_its_cause(content, cause):
    assert cause in refusal(content)


def test_error_cells_and_formulas_without_a_result_are_not_blanks():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_row(1, 1, ["pod", "date", "item", "amount_eur"])
        for row, result in enumerate(["#N/A", "", 7], 2):
            sheet.write_row(row, 1, [POD, "2026-05-01", f"fee{row}"])
            sheet.write_formula(row, 4, "=A1", value=result)
    parsed = read(content.getvalue())
    assert [each.place for each in parsed.rejections] == [f"sheet Sheet1, line {n}, column amount_eur" for n in (3, 4)]
    assert parsed.tables["charges"]["amount_eur"].to_pylist() == [7]


def test_each_sheet_of_a_workbook_is_read_or_named():
    reading, charge = [["pod", "date", "total"], [POD, "2026-05-31", 1]], [["pod", "date", "item"], [POD, 46145, "fee"]]
    parsed = read(workbook({"Letture": reading, "Note": [["x"]], "Addebiti": charge}))
    assert {name: table.num_rows for name, table in parsed.tables.items()} == {"registers": 1, "charges": 1}
    assert "sheet Note" in parsed.warnings[0]
    assert "earlier sheet" in refusal(workbook({"Aprile": reading, "Maggio": reading}))


def with_part(book, name, change):
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as old, zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as new:
        for part in old.namelist():
            new.writestr(part, change(old.read(part)) if part == name else old.read(part))
    return content.getvalue()


def test_limits_are_named():
    padded = with_part(SPELLINGS["xlsx"], "xl/sharedStrings.xml", lambda xml: xml + b" " * (2 << 20))
    assert "limits.unpacked_mb" in refusal(padded, limits=Limits(unpacked_mb=1))
    assert "limits.file_mb" in refusal(CHARGE + "\n" * (1 << 20), limits=Limits(file_mb=1))
    for content in (CHARGE, SPELLINGS["xlsx"], SPELLINGS["JSON"]):
        assert "limits.columns" in refusal(content, limits=Limits(columns=4))
    assert "limits.columns" in refusal(CHARGE + "x," * 5000)


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on address space")
def test_a_small_workbook_with_a_far_cell_is_refused_under_a_memory_cap():
    far_cell = b'<row r="1048576"><c r="ZZ1048576"><v>1</v></c></row></sheetData>'
    sparse = with_part(
        SPELLINGS["xlsx"], "xl/worksheets/sheet2.xml", lambda xml: xml.replace(b"</sheetData>", far_cell)
    )
    script = (
        "import resource, sys; from tests.support.tables import refusal; import bolletta.ingest.recognition;"
        "resource.setrlimit(resource.RLIMIT_DATA, (2 << 30, 2 << 30)); print(refusal(sys.stdin.buffer.read()))"
    )
    root = __file__.rpartition("/tests/")[0]
    done = subprocess.run([sys.executable, "-c", script], input=sparse, capture_output=True, cwd=root, check=True)
    assert b"1048576 rows by 702 columns" in done.stdout


def test_cells_without_an_address_count_towards_the_size():
    far_row = b'<row r="1048576">' + b"<c><v>1</v></c>" * 50 + b"</row></sheetData>"
    sparse = with_part(SPELLINGS["xlsx"], "xl/worksheets/sheet2.xml", lambda xml: xml.replace(b"</sheetData>", far_row))
    assert "1048576 rows by 50 columns" in refusal(sparse)


def test_pods_in_text_and_in_names():
    assert [normalise_pod(text) for text in (" it999e00000001x ", "IT999E0000001", "IT999E00000001XY")] == [
        POD,
        None,
        None,
    ]
    assert pod_in_name(f"IT999E00000009/FORNUTA{POD.lower()}.csv") == POD
    assert pod_in_name(f"clients/{POD}/2024.zip/ExportData_marzo.csv") == POD
    assert pod_in_name(f"{POD}/IT999E00000008_IT999E00000009.csv") is None
    assert pod_in_name("ITALIENERGIA2026/ExportData_marzo.csv") is None
