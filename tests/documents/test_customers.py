import random
import string

import pyarrow as pa
import pytest
from stdnum import luhn
from stdnum.it import codicefiscale, iva

from bolletta.documents.customers import customer_faults
from bolletta.lake.datasets import CUSTOMER_COLUMNS
from bolletta.lake.session import Session
from tests.support.documents import ODD_TEXT, PERSON

SCHEMA = pa.schema((name, pa.string()) for name in ("pod", "invoice_id", *CUSTOMER_COLUMNS))


@pytest.fixture
def faults_of(home):
    def judge(changes):
        rows = [PERSON | {"pod": "P", "invoice_id": str(index)} | change for index, change in enumerate(changes)]
        with Session(home) as session:
            session.load("run_invoices", pa.Table.from_pylist(rows, SCHEMA))
            found = {int(row["invoice_id"]): row["fault"] for row in customer_faults(session)}
        return [found.get(index) for index in range(len(rows))]

    return judge


def test_each_fault_names_its_column_and_cause(faults_of):
    abroad = {"country": "DE", "tax_code": None, "vat_number": "DE123456788", "postcode": None, "province": "BAYERN"}
    cases = [
        ({}, None),
        ({"name": ODD_TEXT, "province": None, "sdi_code": "ABC1234", "pec": "a.b+c@pec.example"}, None),
        ({"tax_code": "rcc mnl 83s18 d969h"}, None),
        (abroad, None),
        (abroad | {"vat_number": "DE<1>"}, "vat_number DE<1> is not a VAT number"),
        ({"name": " - "}, "name is missing"),
        ({"tax_code": None}, "tax_code or vat_number is missing"),
        ({"vat_number": "12345670018"}, "vat_number 12345670018 is not a valid partita IVA"),
        ({"address": None, "city": None, "postcode": None}, "address is missing; city is missing; postcode is missing"),
        ({"postcode": "2012A"}, "postcode 2012A is not five digits"),
        ({"province": "MILANO"}, "province MILANO is not a two-letter code"),
        ({"country": "GERMANIA"}, "country GERMANIA is not a two-letter code"),
        ({"sdi_code": "ABC"}, "sdi_code ABC is not six or seven letters and digits"),
        ({"pec": "nicolò@pec"}, "pec nicolò@pec is not an email address"),
    ]
    assert faults_of([change for change, _ in cases]) == [fault for _, fault in cases]


def _personal_code(chance):
    digits = string.digits * 3 + "LMNPQRSTUV"
    places = [string.ascii_uppercase] * 6 + [digits] * 2 + ["ABBBCDEHLMPRSTZ", "01234567MV", digits, "ADHZ"]
    start = "".join(map(chance.choice, places + [digits] * 3))
    return start + codicefiscale.calc_check_digit(start)


def _company_code(chance):
    office = chance.choice([0, 1, 10, 99, 100, 101, 120, 121, 122, 888, 999, chance.randrange(130)])
    start = f"{chance.choice([0, *[chance.randrange(10**7)] * 9]):07}{office:03}"
    return start + luhn.calc_check_digit(start)


def _mistyped(chance, code):
    place = chance.randrange(len(code))
    return code[:place] + chance.choice(["", "É", " ", *string.digits, *"ABLVZa"]) + code[place + chance.randrange(2) :]


def test_the_check_digits_agree_with_stdnum(faults_of):
    chance = random.Random(1)
    codes = [make(chance) for make in (_personal_code, _company_code) for _ in range(1500)]
    codes += [_mistyped(chance, code) for code in codes]
    for column, library in (("tax_code", codicefiscale), ("vat_number", iva)):
        valid = [library.is_valid(code) for code in codes]
        assert 500 < sum(valid) < len(codes) - 500
        assert [fault is None for fault in faults_of([{column: code} for code in codes])] == valid
