"""What is written is what is read, and damage gives a refusal or a table, never a crash."""

import json
import random
from contextlib import suppress
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bolletta.civil_time import hours_in_day
from bolletta.ingest.document import Document, Refused
from bolletta.ingest.formats.gme_daily_xml import read_xml
from bolletta.ingest.recognition import read_table
from bolletta.lake.datasets import DATASETS
from bolletta.samples import gme, tables
from tests.support.tables import POD, rows

few = settings(max_examples=6)
days = st.sampled_from([date(2026, 3, 29), date(2026, 10, 25)]) | st.dates(date(2000, 1, 1), date(2099, 12, 30))
pods = st.integers(0, 99_999_999).map("IT999E{:08}".format)
names = st.text("aZè' ,;\"\n=", max_size=10).map("A{}z".format)
writers = st.sampled_from(
    [tables.table_csv, lambda records: tables.table_csv(records, italian=True), tables.table_xlsx]
)


def decimals(low, high, places):
    return st.integers(low * 10**places, high * 10**places).map(lambda number: Decimal(number).scaleb(-places))


@st.composite
def series(draw, per_hour):
    """Whole days of values from 1 to 99,999."""
    chance = random.Random(draw(st.integers()))
    chosen = draw(st.lists(days, min_size=1, max_size=3, unique=True))
    return {day: [chance.randint(1, 99_999) for _ in range(hours_in_day(day) * per_hour)] for day in chosen}


def some(**columns):
    key = next(iter(columns))
    return st.lists(st.fixed_dictionaries(columns), min_size=1, max_size=4, unique_by=lambda row: row[key])


TABLES = {
    "contracts": some(
        pod=pods,
        customer_id=names,
        offer=st.just("made-up"),
        start_date=days,
        use=st.sampled_from(["resident", "non_resident", "business"]),
        power_kw=decimals(12, 2000, 1),
        area=st.just("NORD"),
        paperless=st.none() | st.booleans(),
        annual_kwh=st.none() | decimals(0, 10**6, 3),
        name=st.none() | names,
    ),
    "charges": some(pod=pods, date=days, item=st.just("fee"), amount_eur=decimals(-9999, 9999, 2), description=names),
    "readings": some(pod=pods, date=days, **{band: decimals(0, 10**5, 3) for band in ("f1", "f2", "f3")}),
    "pra": some(date=days, area=st.just("SUD"), hour=st.integers(1, 23), pra=decimals(0, 10**6, 6)),
    "peak hours": some(date=days, peak_hour=st.integers(1, 23)),
    "parameters": some(nome_parametro=st.integers(0, 99).map("p{}".format), valore=decimals(-99, 9999, 6)),
}
STORED_AS = {"date": "day", "peak_hour": "hour", "nome_parametro": "parameter", "valore": "value"}


@pytest.mark.parametrize("kind", TABLES)
@few
@given(data=st.data(), write=writers)
def test_an_operators_table_reads_back(kind, data, write):
    records = data.draw(TABLES[kind])
    for record, row in zip(records, rows(write(records), name="2026Q1.csv"), strict=True):
        row |= {band: Decimal(row[f"{band}_wh"]) / 1000 for band in ("f1", "f2", "f3") if band in record}
        assert {name: row[STORED_AS.get(name, name)] for name in record} == record


CURVE_WRITERS = {
    "curves": lambda energy: tables.table_csv(tables.curve_records(POD, energy)),
    "Italian curves": lambda energy: tables.table_csv(tables.curve_records(POD, energy), italian=True),
    "e-distribuzione": tables.e_distribuzione_csv,
    "old e-distribuzione": lambda energy: tables.e_distribuzione_csv(energy, layout="old"),
    "Unareti": lambda energy: tables.unareti_csv(POD, energy),
}


@pytest.mark.parametrize("kind", CURVE_WRITERS)
@few
@given(energy=series(4))
def test_a_curve_reads_back(kind, energy):
    assert {row["day"]: row["quarters_wh"] for row in rows(CURVE_WRITERS[kind](energy))} == energy


@few
@given(energy=series(4))
def test_a_portale_consumi_export_reads_back(energy):
    content = tables.portale_consumi_csv(POD, energy)
    ordinary = {day: quarters for day, quarters in energy.items() if len(quarters) < 100}
    assert {row["day"]: row["quarters_wh"] for row in rows(content, "curves")} == ordinary
    assert max(row["total_wh"] for row in rows(content, "registers")) == sum(map(sum, energy.values()))


def plain_prices(prices, quarters):
    time = "period" if quarters else "hour"
    return tables.table_csv(
        {"date": day, time: n, "pun_eur_mwh": price} for day in prices for n, price in enumerate(prices[day], 1)
    )


PRICE_WRITERS = {
    "plain": plain_prices,
    "workbook": gme.yearly_workbook,
    "API as JSON": lambda prices, quarters: json.dumps(gme.api_rows(prices, quarters=quarters)).encode(),
    "API as CSV": lambda prices, quarters: tables.table_csv(gme.api_rows(prices, quarters=quarters)),
    "site": lambda prices, quarters: gme.site_export(prices),
    "XML": lambda prices, quarters: gme.daily_xml(min(prices), prices[min(prices)], quarters=quarters),
}


def read_any(content):
    document = Document("2026Q1.csv", content, POD)
    return read_xml(document) if content.startswith(b"<?xml") else read_table(document)


@pytest.mark.parametrize("kind", PRICE_WRITERS)
@few
@given(data=st.data(), quarters=st.booleans())
def test_prices_read_back(kind, data, quarters):
    quarters &= kind != "site"
    numbers = data.draw(series(4 if quarters else 1))
    prices = {day: [Decimal(number - 9000) / 25 for number in numbers[day]] for day in sorted(numbers)}
    found = read_any(PRICE_WRITERS[kind](prices, quarters=quarters)).tables["prices"].to_pylist()
    assert [tuple(row.values()) for row in found] == [
        (day, 15 if quarters else 60, period, price)
        for day in ([min(prices)] if kind == "XML" else prices)
        for period, price in enumerate(prices[day], 1)
    ]


DAY = date(2026, 10, 25)
CONTRACT = {"pod": POD, "customer_id": "è", "offer": "o", "start_date": DAY, "use": "resident", "power_kw": 3}
SEEDS = {
    "contracts": lambda: tables.table_csv(
        [CONTRACT | {"area": "SUD", "options": "a", "vat_rate": 22}] * 2, italian=True
    ),
    "contracts xlsx": lambda: tables.table_xlsx([CONTRACT | {"area": "SUD"}]),
    "charges": lambda: f"pod,date,item,amount_eur\n{POD},{DAY},fee,1.5\n{POD},{DAY},tv,9\n".encode(),
    "readings": lambda: f"pod,date,f1,f2,f3,digits\n{POD},{DAY},1,2.5,3,5\n".encode(),
    "pra": lambda: f"area,date,hour,pra\nSUD,{DAY},25,1.5\n".encode(),
    "curves": lambda: CURVE_WRITERS["curves"]({DAY: [5] * 4}),
    "e-distribuzione": lambda: tables.e_distribuzione_csv({DAY: [1500] * 100}),
    "Unareti": lambda: tables.unareti_csv(POD, {DAY: [5] * 8}),
    "Portale Consumi": lambda: tables.portale_consumi_csv(POD, {date(2026, 3, 29): [1500] * 92}),
    **{
        kind: lambda write=write: write({DAY: [Decimal(90)] * 2}, quarters=True)
        for kind, write in PRICE_WRITERS.items()
    },
}
NOISE = [b"", b"\n", b'"', b";", b",", b".", b"-", b"0", b"9" * 20, b"e9", b"\xff", b"\0", b"\r", b"null", b"[", b" "]


def damaged(content, chance):
    for _ in range(chance.randint(1, 2)):
        # Mostly past the header, where the rows are.
        at = int(len(content) * chance.random() ** 0.4)
        content = content[:at] + chance.choice(NOISE) + content[at + chance.choice([0, 0, 1, 1, 4, 10**6]) :]
    return content


@pytest.mark.parametrize("kind", SEEDS)
def test_damage_gives_only_clean_refusals(kind):
    chance, sound = random.Random(kind), SEEDS[kind]()
    assert read_any(sound).tables
    for _ in range(12 if kind in ("e-distribuzione", "Portale Consumi") else 40):
        with suppress(Refused):
            for name, table in read_any(damaged(sound, chance)).tables.items():
                assert table.select(DATASETS[name].content.names).schema == DATASETS[name].content
                assert not any(table[key].null_count for key in ("pod", "day") if key in table.column_names)
