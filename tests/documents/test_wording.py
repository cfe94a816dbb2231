"""Numbers, letters and prices, without a home."""

import json
import re
from datetime import date
from decimal import Decimal

import pytest
import typst

from bolletta.documents import italian
from bolletta.documents.fatturapa import file_counter, unit_price
from bolletta.documents.letters import FONT_RANGES, latin_1, printable
from bolletta.documents.notes import self_reading_window
from bolletta.documents.shares import task_count
from bolletta.errors import BollettaError
from bolletta.settings import load_settings
from bolletta.settings.documents import Documents
from tests.support.documents import SELLER, with_seller_keys


def settings_of(tmp_path, text):
    (tmp_path / "bolletta.toml").write_text(text)
    return load_settings(tmp_path / "bolletta.toml")


def test_numbers_read_the_italian_way():
    assert italian.euros(Decimal("-1234567.5")) == "−1.234.567,50 €"
    assert italian.euros(Decimal("-0.001")) == "0,00 €"
    assert italian.quantity(Decimal("1200.000")) == "1.200"
    assert italian.thousandths(1500, 0) == "2"
    assert italian.number(Decimal("0.0227"), 8, at_least=6) == "0,022700"


def test_each_cause_is_worded_once():
    assert italian.causes(["tariffs+contract", None, "contract"]) == (
        "variazione dei dati contrattuali; aggiornamento di tariffe o corrispettivi"
    )
    assert italian.causes(["unheard_of"]) == italian.causes(["review"])


@pytest.mark.parametrize(
    ("days", "invoiced_on", "window"),
    [
        ((25, 31), "2026-02-10", ("2026-02-25", "2026-02-28")),
        ((25, 31), "2026-12-31", ("2027-01-25", "2027-01-31")),
        ((30, 3), "2026-02-10", ("2026-02-28", "2026-03-03")),
        ((28, 3), "2026-01-02", ("2025-12-28", "2026-01-03")),
    ],
)
def test_the_self_reading_window_is_the_next_to_close(days, invoiced_on, window):
    documents = Documents(self_reading_from_day=days[0], self_reading_to_day=days[1])
    assert tuple(map(str, self_reading_window(date.fromisoformat(invoiced_on), documents))) == window


def test_pdfs_fill_the_slots_that_are_worth_starting():
    assert [task_count(invoices, "pdf", 128) for invoices in (0, 3, 926, 100_000)] == [0, 1, 4, 41]
    assert [task_count(invoices, "pdf", 2) for invoices in (3, 926, 100_000)] == [1, 2, 20]
    assert task_count(926, "fatturapa", 128) == 1


def test_letters_are_kept_where_they_can_be():
    assert latin_1("Nicolo\u0300 D’Alì\tŁukasz\x00Иван 李 5 €") == "Nicolò D'Alì Lukasz Ivan Li 5 EUR"
    assert printable("Nicolo\u0300 D’Alì\tŁukasz\x00Иван 李 5 €") == "Nicolò D’Alì Łukasz Иван Li 5 €"


def test_any_text_becomes_latin_1():
    every_letter = "".join(chr(code) for code in range(0x20000) if not 0xD800 <= code < 0xE000)
    assert re.fullmatch(r"[\x20-\x7e\xa0-\xff]+", latin_1(every_letter))


def test_the_fonts_have_every_letter_that_is_kept():
    def typeset(letters):
        source = b'#set text(font: "Libertinus Serif"); #json(bytes(sys.inputs.letters))'
        inputs = {"letters": json.dumps(" ".join(letters))}
        # PDF/A refuses a letter that no font has.
        return typst.compile(source, sys_inputs=inputs, ignore_system_fonts=True, pdf_standards="a-2b", timestamp=0)

    assert typeset(chr(code) for first, last in FONT_RANGES for code in range(first, last + 1))
    with pytest.raises(typst.TypstError):
        typeset("李")


@pytest.mark.parametrize(
    ("quantity", "billed", "total", "price"),
    [
        ("100", "0.1234567891", "12.35", "0.12345679"),
        # 0.10000000 gives 150,000.00, which is 2 cents short; 0.10000001 gives 150,000.015.
        ("1500000", "0.1000000049", "150000.02", "0.10000001"),
        # A step of the eighth decimal is worth 10 cents here.
        ("10000000", "0.100000005", "1000000.05", None),
        ("0", "1", "0", None),
    ],
)
def test_a_unit_price_gives_its_total(quantity, billed, total, price):
    assert unit_price(Decimal(quantity), Decimal(billed), Decimal(total)) == (price and Decimal(price))


def test_file_names_count_on_from_the_sellers_first(tmp_path):
    seller = settings_of(tmp_path, with_seller_keys('first_sdi_file = "ZZZYZ"')).seller
    assert [file_counter(seller, place) for place in (1, 2, 37)] == ["ZZZYZ", "ZZZZ0", "ZZZZZ"]
    with pytest.raises(BollettaError, match="past ZZZZZ"):
        file_counter(seller, 38)


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ('vat_number = "12345670017', 'vat_number = "12345670018', "seller.vat_number: is not a valid partita IVA"),
        ('tax_code = "12345670017', 'tax_code = "ABC', "seller.tax_code: is not a valid codice fiscale"),
        ("IT60X", "IT61X", "seller.iban: is not a valid IBAN"),
        ('"Carbone" = 3', '"Carbone" = 13', "seller.fuel_mix.1.percent: adds up to 110, not 100"),
        ('city = "Torino"', "", "seller.city: Field required"),
    ],
)
def test_a_mistake_in_the_seller_is_named(tmp_path, right, wrong, message):
    with pytest.raises(BollettaError, match=message):
        settings_of(tmp_path, SELLER.replace(right, wrong))
