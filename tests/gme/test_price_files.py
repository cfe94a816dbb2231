import csv
import json
from datetime import date
from decimal import Decimal

import pytest

from bolletta.ingest.document import Document, Refused, SetAside
from bolletta.ingest.formats.gme_daily_xml import read_xml
from bolletta.samples import gme
from bolletta.samples.tables import table_csv, workbook
from tests.support.gme_server import packed
from tests.support.tables import column, read, refusal, rows

MAY, OCTOBER = date(2026, 5, 4), date(2026, 10, 25)
HEADER = "date,hour,pun_eur_mwh\n"
XML = gme.daily_xml(MAY, [Decimal("101.5"), Decimal(-3)]).decode()


def xml_rows(content):
    content = content.encode() if isinstance(content, str) else content
    return read_xml(Document("prices.xml", content)).tables["prices"].to_pylist()


def by_time(found):
    return {(str(row["day"]), row["period"]): row["pun_eur_mwh"] for row in found}


@pytest.fixture(scope="module")
def reference(shared):
    """By grain, the independent tables of the same prices."""
    tables = {60: ("pun_hourly.csv", "hour"), 15: ("pun_15min_2025-10-01_2026-01-31.csv", "period")}
    return {
        minutes: {
            (row["date"], int(row[time])): Decimal(row["pun_eur_mwh"])
            for row in csv.DictReader((shared / "data/gme/derived" / name).read_text().splitlines())
        }
        for minutes, (name, time) in tables.items()
    }


@pytest.mark.parametrize(
    ("name", "minutes", "count"),
    [
        ("yearly/Anno 2024_12.xlsx", 60, 8784),
        ("yearly/Anno 2025_12_60.xlsx", 60, 8760),
        ("yearly/Anno 2026_01_60.xlsx", 60, 744),
        ("yearly/Anno 2026_01_15.xlsx", 15, 2976),
        ("site_export/20240101_20241231_PUN.xlsx", 60, 8784),
        ("api/MGP_ME_ZonalPrices_2025-12-30.csv", 15, 96),
        ("derived/pun_hourly.csv", 60, 31607),
        ("derived/pun_15min_2025-10-01_2026-01-31.csv", 15, 11812),
    ],
)
def test_real_files_give_every_price_exactly(shared, reference, name, minutes, count):
    found = rows((shared / "data/gme" / name).read_bytes())
    assert (len(found), {row["minutes"] for row in found}) == (count, {minutes})
    assert by_time(found).items() <= reference[minutes].items()


def test_the_real_daily_xml_gives_the_pun(shared):
    text = (shared / "data/gme/daily_xml/20210830MGPPrezzi.xml").read_text()
    written = [Decimal(piece.partition("<")[0].replace(",", ".")) for piece in text.split("<PUN>")[1:]]
    assert by_time(xml_rows(text)) == {("2021-08-30", hour): written[hour - 1] for hour in range(1, 25)}


def test_real_files_without_hours_are_refused(shared):
    assert "not hourly" in refusal((shared / "data/gme/site_export/20240101_20241231_PUN_daily.xlsx").read_bytes())
    for name in ("published_monthly_means.csv", "derived/monthly_means_check.csv"):
        assert "not a table that bolletta knows" in refusal((shared / "data/gme" / name).read_bytes())


def test_the_long_day_has_25_prices_of_its_own():
    found = rows(HEADER + "".join(f"{OCTOBER},{hour},{100 + hour}\n" for hour in range(1, 26)))
    assert by_time(found) == {("2026-10-25", hour): 100 + hour for hour in range(1, 26)}


def test_negative_zero_and_partial_prices_load():
    parsed = read(f"{HEADER}{MAY},1,-4500\n{MAY},2,0\n{MAY},3,0.01\n{MAY},4,\n{MAY},1,-4500.0")
    assert parsed.tables["prices"]["pun_eur_mwh"].to_pylist() == [-4500, 0, Decimal("0.01")]
    assert "line 5" in parsed.warnings[0]
    assert "only part of the prices of 2026-05-04" in parsed.warnings[-1]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (f"{HEADER}{MAY},25,100", "25 is past the end of 2026-05-04, which has 24 hours"),
        (f"{HEADER}2026-03-29,24,100", "which has 23 hours"),
        ("date,period,pun\n2026-03-29,93,100", "which has 23 hours"),
        (f"{HEADER}{MAY},0,100", "the first after midnight is 1"),
        (f"date,period,pun\n{MAY},0,100", "the first after midnight is 1"),
        (f"{HEADER}{MAY},01:00,100", "not a whole number"),
        (f"{HEADER}{MAY},,100", "column hour: the cell is empty"),
        (f"{HEADER}{OCTOBER},3,100\n{OCTOBER},3,90", "line 2 and line 3 give different values"),
        (f"{HEADER}{MAY},1,4500.01", "beyond 4500"),
        (f"{HEADER}{MAY},1,0.11\n{MAY},2,0.12", "look like EUR/kWh"),
        (f"{HEADER}{OCTOBER},1,99\n" + "".join(f"{MAY},{hour},0.11\n" for hour in range(1, 25)), "look like EUR/kWh"),
        (f"Data;Ora;PUN (€/kWh)\n{MAY};1;0,11", "are in EUR/kWh"),
        (f"date,hour,period,pun\n{MAY},2,1,100", "quarter-hour 1 of the day is not in hour 2"),
        (f"flowdate,hour,zone,price\n{MAY},1,NAT,100", "NAT and the zones are not the PUN"),
        (f"flowdate,hour,market,zone,price\n{MAY},1,MI1,PUN,100", "not the day-ahead market"),
        (workbook({"MGP-PrezziZonaliNORD": [["Data", "Ora", "€/MWh"], [MAY, 1, 100]]}), "not the day-ahead PUN"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_bad_prices_are_refused(content, cause):
    assert cause in refusal(content)


def test_repeated_hours_of_early_2025_load_as_quarters():
    content = gme.yearly_workbook({date(2025, 1, 1): [Decimal(100 + n // 4) for n in range(96)]}, quarters=True)
    assert [(row["minutes"], row["pun_eur_mwh"]) for row in rows(content)[3:5]] == [(15, 100), (15, 101)]


def test_a_workbook_with_dates_and_hours_as_text():
    sheet = [["   Data/Date\n(YYYYMMDD)", "Ora\n/Hour", None, "PUN", "NORD"], ["20210830", "7", None, 101.234, 9]]
    assert by_time(rows(workbook({"Prezzi-Prices": sheet}))) == {("2021-08-30", 7): Decimal("101.234")}


@pytest.mark.parametrize("period", [lambda hour: hour, lambda hour: 4 * hour, lambda hour: 0])
def test_hourly_api_rows_go_by_their_hour(period):
    prices = gme.made_up_prices(MAY)
    saved = [row | {"Period": period(int(row["Hour"]))} for row in gme.api_rows({MAY: prices})]
    for content in (table_csv(saved), json.dumps(packed(saved)), "\n".join(map(json.dumps, saved))):
        assert (column(content, "pun_eur_mwh"), set(column(content, "minutes"))) == (prices, {60})


@pytest.mark.parametrize(
    "content",
    [
        XML.encode("utf-8-sig"),
        XML.encode("utf-16"),
        XML.replace('standalone="yes"', "encoding='ISO-8859-1'").replace("Made-up", "È").encode("latin-1"),
        XML.replace("<NewDataSet>", '<NewDataSet xmlns="urn:made-up">'),
        XML.replace("<PUN>101,5", "<PUN>\n 10<!-- split -->1<![CDATA[,5]]>"),
    ],
    ids=["BOM", "UTF-16", "Latin-1", "namespace", "comment and CDATA"],
)
def test_any_spelling_of_the_xml_reads_alike(content):
    assert by_time(xml_rows(content)) == {("2026-05-04", 1): Decimal("101.5"), ("2026-05-04", 2): -3}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (XML[:-30], "still being copied"),
        (XML.replace("PUN>", "PAN>"), "no PUN"),
        (XML.replace("<NAT>", "<PUN>1</PUN><NAT>"), "must appear once"),
        (XML.replace("<Ora>2", "<Ora>25"), "column Ora: 25 is past the end"),
        ("<html><body>Manutenzione</body></html>", "web page"),
        ("<NewDataSet/>", "no GME prices"),
    ],
    ids=lambda value: "" if "<" in value else value,
)
def test_bad_xml_is_refused(content, cause):
    with pytest.raises(Refused, match=cause):
        xml_rows(content)


def test_entities_are_never_resolved(tmp_path):
    (tmp_path / "price").write_text("77")
    for entity in ('"77"', f'SYSTEM "{(tmp_path / "price").as_uri()}"'):
        content = XML.replace("<NewDataSet>", f"<!DOCTYPE NewDataSet [<!ENTITY p {entity}>]><NewDataSet>")
        with pytest.raises(Refused, match="DOCTYPE"):
            xml_rows(content.replace("101,500000", "&p;"))


def test_another_gme_file_is_set_aside():
    with pytest.raises(SetAside, match="Quantita"):
        xml_rows(XML.replace("Prezzi>", "Quantita>"))
