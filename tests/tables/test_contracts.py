from datetime import date
from decimal import Decimal

import pytest

from bolletta.ingest.loader import load_paths
from bolletta.samples.tables import table_csv, table_xlsx
from tests.support.tables import OTHER_POD, POD, column, read, refusal, rows


def contract(pod=POD, **changes):
    terms = {"customer_id": "C1", "offer": "made-up", "start_date": "2026-01-01", "use": "resident"}
    return {"pod": pod, **terms, "power_kw": 3, "area": "NORD"} | changes


def given(row):
    return {name: value for name, value in row.items() if value is not None}


def test_italian_headings_and_values():
    text = (
        "Codice POD;Codice cliente;Cliente;Offerta;Data di inizio;Uso;Potenza (kW);Zona;Formulazione;Opzioni;"
        "Modalità di pagamento;Bolletta web;Aliquota IVA %;Consumo annuo;P. IVA;CAP;Scissione dei pagamenti\n"
        f"{POD};007;Caffè Città;Made-Up;01/02/2026;Altri usi;4,5;nord;Bioraria;Ogyre + green;"
        "Bonifico;Sì;22%;2.700;1234567897;184;no\n"
    )
    assert given(rows(text.encode("cp1252"))[0]) == {
        "pod": POD,
        "start_date": date(2026, 2, 1),
        "cancelled": False,
        "customer_id": "007",
        "offer": "made-up",
        "use": "business",
        "power_kw": Decimal("4.5"),
        "area": "NORD",
        "formulation": "two_bands",
        "options": ["green", "ogyre"],
        "payment": "other",
        "paperless": True,
        "vat_rate": 22,
        "annual_kwh": 2700,
        "split_payment": False,
        "name": "Caffè Città",
        "vat_number": "01234567897",
        "postcode": "00184",
        "line": 2,
    }


def test_blank_optional_cells_stay_null():
    row = rows(table_csv([contract(vat_rate=None, paperless=None, options=None, social_bonus=0)]))[0]
    assert given(row).keys() == {*contract(), "cancelled", "options", "line"}
    assert row["options"] == []


def test_codes_stored_as_numbers_get_their_zeros_back_in_italy_only():
    codes = {"customer_id": 1042, "vat_number": 1234567897, "tax_code": 1234567897, "postcode": 184, "sdi_code": 0}
    home, abroad = rows(table_xlsx([contract(**codes), contract(OTHER_POD, postcode=6900, country="ch")]))
    assert [home[name] for name in codes] == ["1042", "01234567897", "01234567897", "00184", "0000000"]
    assert (abroad["postcode"], abroad["country"]) == ("6900", "CH")


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("customer_id", "", "is empty"),
        ("customer_id", "1.23E+11", "lost digits"),
        ("start_date", "31/02/2026", "not a day"),
        ("end_date", "2026-05-31", "before the start"),
        ("activated_on", "2026-06-02", "after the start"),
        ("use", "domestico", "resident, non_resident, business"),
        ("power_kw", "0", "not above zero"),
        ("power_kw", "-3", "negative"),
        ("area", "NORD.", "stray sign"),
        ("voltage", "AT", "BT, MT"),
        ("paperless", "forse", "yes, no"),
        ("cancelled", "-1", "yes, no"),
        ("vat_rate", "0.22", "write 22"),
        ("vat_rate", "220", "not a percentage"),
        ("deposit_eur", "10.005", "more than 2 decimals"),
        ("social_bonus", "yes", "whole number"),
        ("options", "green ogyre", "joined by +"),
        ("name", "#N/D", "spreadsheet error"),
    ],
)
def test_a_bad_row_leaves_out_its_point_and_no_other(name, value, cause):
    records = [contract(end_date="2026-05-31"), contract(OTHER_POD), contract(start_date="2026-06-01") | {name: value}]
    parsed = read(table_csv(records))
    assert parsed.tables["contracts"]["pod"].to_pylist() == [OTHER_POD]
    sibling, fault = parsed.rejections
    assert (sibling.place, fault.place) == ("line 2, column pod", f"line 4, column {name}")
    assert cause in fault.cause


def test_a_row_without_a_pod_affects_no_point():
    parsed = read(table_csv([contract("IT999"), contract(None), contract()]))
    assert [each.place for each in parsed.rejections] == ["line 2, column pod", "line 3, column pod"]
    assert parsed.tables["contracts"].num_rows == 1


@pytest.mark.parametrize(
    ("heading", "advice"),
    [
        ("vat_rat", "call it vat_rate"),
        ("IVA applicata aliquota", "call it vat_rate"),
        ("Cauzione", "call it deposit_eur"),
        ("Spread €/kWh", "term_spread"),
        ("Sconto %", "term_discount"),
        ("Costante K", "the column multiplier"),
    ],
)
def test_an_unknown_column_that_may_change_amounts_names_the_one_that_is_read(heading, advice):
    loud, plain = read(table_csv([contract(**{heading: 4, "Note": "x", "Data attiva": ""})])).warnings
    assert f"{heading!r} is NOT READ" in loud and advice in loud
    assert plain == "not a column of contracts, so not read: 'Note', 'Data attiva'"


def test_terms_are_gathered_by_name():
    spreads = [{"term_spread": "0.012", "Term Fee": "-3"}, {"term_spread": "", "Term Fee": ""}, {"term_spread": "0"}]
    content = table_csv([contract(pod=f"IT999E0000000{n}", **terms) for n, terms in enumerate(spreads)])
    assert column(content, "terms") == [[("fee", -3), ("spread", Decimal("0.012"))], None, [("spread", 0)]]
    assert read(content).warnings == []


@pytest.mark.parametrize(
    "text", ["31/12/9999", "9999-12-31", "99991231", "31/12/2099", "01/01/3000", "2958465", "99999999"]
)
def test_a_far_future_end_is_no_end(text):
    parsed = read(table_csv([contract(end_date=text)]))
    assert (parsed.tables["contracts"]["end_date"].to_pylist(), parsed.warnings) == ([None], [])
    assert read(table_csv([contract(start_date="31/12/9999")])).rejections


def test_a_far_end_that_may_be_a_slip_warns():
    assert "read as no end" in read(table_csv([contract(end_date="31/05/2206")])).warnings[0]


@pytest.mark.parametrize(
    "figure", [{"power_kw": 150_000}, {"available_kw": 150_000}, {"annual_kwh": 2_700_000}, {"deposit_eur": 20260501}]
)
def test_an_absurd_figure_is_rejected_with_its_place(figure):
    (rejection,) = read(table_csv([contract(**figure)])).rejections
    assert rejection.place == f"line 2, column {next(iter(figure))}"


def test_dates_that_may_have_the_month_first():
    def starting(*days, italian=False, **more):
        records = [contract(pod=f"IT999E0000000{n}", start_date=day, **more) for n, day in enumerate(days)]
        return table_csv(records, italian=italian)

    for days in (["5/1/2026"], ["05/01/2026", "06/01/2026"], ["5/11/26", "6/3/26"]):
        assert "as if the month came first" in read(starting(*days)).warnings[0]
    for sound in (starting("5/1/2026", "13/1/2026"), starting("5/1/2026", italian=True), starting("01/05/2026")):
        assert read(sound).warnings == []
    assert "column end_date: '5/31/2027' has the month first" in refusal(starting("5/1/2026", end_date="5/31/2027"))


def test_a_yearly_figure_read_as_decimals_warns():
    assert "below 100 kWh" in read(table_csv([contract(annual_kwh="2.700")])).warnings[0]


def test_two_rows_with_one_key_never_let_the_last_win():
    parsed = read(table_csv([contract(), contract(OTHER_POD), contract(power_kw=6), contract(OTHER_POD)]))
    assert parsed.tables["contracts"]["pod"].to_pylist() == [OTHER_POD]
    assert [each.place for each in parsed.rejections] == ["line 2", "line 4"]
    assert "line 2 and line 4 give different values" in parsed.rejections[0].cause


def test_a_bad_charge_is_left_out_alone():
    parsed = read(
        f"pod,date,item,amount_eur,reference\n{POD},2026-05-01,fee,5,a\n{POD},2026-05-01,fee,x,b\n"
        f"{POD},2026-05-01,fee,6,c\n{POD},2026-05-01,fee,7,c\n{POD},2026-05-01,fee,,\n"
    )
    assert [each.place for each in parsed.rejections] == ["line 3, column amount_eur", "line 4", "line 5"]
    assert parsed.tables["charges"].select(["reference", "amount_eur"]).to_pydict() == {
        "reference": ["a", ""],
        "amount_eur": [5, None],
    }


@pytest.fixture
def load(home, tmp_path):
    def call(*records):
        path = tmp_path / "contracts.csv"
        path.write_bytes(table_csv(records))
        report = load_paths(home, [path])
        return report.rows.get("contracts", 0), [f"{each.place}: {each.cause}" for each in report.refusals]

    return call


def test_a_full_upload_adds_only_what_changed(load):
    assert load(contract(options="a+b", name="Robert'); drop table x"), contract(OTHER_POD)) == (2, [])
    assert load(contract(OTHER_POD, power_kw=6), contract(options="b+a", name="Robert'); drop table x")) == (1, [])
    # Back to the first version, which is no longer the current one.
    assert load(contract(OTHER_POD)) == (1, [])


def test_overlaps_in_one_file_name_both_lines(load):
    stored, (fault,) = load(contract(end_date="2026-06-01"), contract(OTHER_POD), contract(start_date="2026-06-01"))
    assert stored == 1
    assert fault.startswith(f"line 4, column start_date: {POD}")
    assert "to 2026-06-01 (line 2)" in fault


def test_overlaps_are_judged_after_the_whole_file_is_applied(load):
    load(contract())
    later = contract(start_date="2026-06-01", customer_id="C2")
    stored, (fault,) = load(later)
    assert stored == 0
    assert "with no end (already loaded)" in fault
    assert load(later, contract(end_date="2026-05-31")) == (2, [])
    assert load(contract(end_date="2026-06-15"))[1][0].startswith("line 2, column end_date")


def test_a_cancelled_row_needs_only_its_key_and_frees_its_span(load):
    load(contract())
    assert load({"pod": POD, "start_date": "2026-01-01", "cancelled": "sì"}) == (1, [])
    assert load(contract(start_date="2026-02-01")) == (1, [])
