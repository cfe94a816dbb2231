"""What a bill shows of the supply, and where."""

from dataclasses import replace
from datetime import date

import pytest

from bolletta.documents.render import render_month
from bolletta.settings.documents import Documents
from tests.support import documents as made
from tests.support.documents import pdf_pages, pdf_text
from tests.support.retailer import Retailer, pod

MARCH = date(2026, 3, 1)
READ_ON_THE_DAY, READ_LATER, NO_ADDRESS = map(pod, range(1, 4))
TERMS = {"offer": "duferco-fix-adagio", "power_kw": 10, "start_date": "2026-03-01", "annual_kwh": 12000}


def holders(point, last_day, first_day):
    return (
        made.contract(point, made.FIRM | TERMS, customer_id="A", end_date=last_day),
        made.contract(point, made.FIRM | TERMS, customer_id="B", start_date=first_day),
    )


@pytest.fixture(scope="module")
def retailer(tmp_path_factory):
    retailer = Retailer(tmp_path_factory.mktemp("supplies"), made.SELLER)
    retailer.contracts(
        *holders(READ_ON_THE_DAY, "2026-03-15", "2026-03-16"),
        *holders(READ_LATER, "2026-04-05", "2026-04-06"),
        made.contract(NO_ADDRESS, made.FIRM | TERMS, supply_address=""),
    )
    retailer.readings(
        *((point, "2026-02-28", (4000, 3000, 3000)) for point in (READ_ON_THE_DAY, READ_LATER)),
        (READ_ON_THE_DAY, "2026-03-15", (4120, 3090, 3090)),
        (READ_ON_THE_DAY, "2026-03-31", (4400, 3300, 3300)),
        (READ_LATER, "2026-04-08", (4400, 3300, 3300)),
    )
    retailer.bill("2026-03", issue=True)
    return retailer


@pytest.fixture(scope="module")
def bills(retailer):
    """Paths by point, in the order of their holders."""
    assert render_month(retailer.home, MARCH, "pdf", retailer.folder / "pdf").without_supply_address == 1
    paths = sorted((retailer.folder / "pdf").iterdir())
    return {point: [path for path in paths if point in path.name] for point in {path.stem[-14:] for path in paths}}


def days_read(path):
    words = pdf_text(path).split()
    return [words[place - 1] for place, word in enumerate(words) if word == "Rilevata"]


def test_each_holder_sees_only_their_own_readings(bills):
    assert [*map(days_read, bills[READ_ON_THE_DAY])] == [["28/02/2026", "15/03/2026"], ["15/03/2026", "31/03/2026"]]
    assert [*map(days_read, bills[READ_LATER])] == [["28/02/2026"]]


def test_only_a_supply_that_goes_on_is_asked_for_a_reading(bills):
    assert ["Autolettura." in pdf_text(path) for path in bills[READ_ON_THE_DAY]] == [False, True]


def test_each_part_has_its_page(bills):
    front, second, third, *_ = pdf_pages(bills[READ_ON_THE_DAY][0])
    assert "Via di Prova 1, 20121 Milano (MI)" in front
    assert [words for words in ("Scontrino", "Box", "Comunicazioni") if words in front] == []
    assert second.startswith("Scontrino dell'energia")
    assert "Box dell'offerta" in second
    assert third.startswith("Elementi informativi essenziali")


def test_separate_details_are_rendered_on_request(retailer, bills, tmp_path):
    documents = Documents(details="separate", details_at="energia.example/dettaglio")
    home = replace(retailer.home, settings=retailer.home.settings.model_copy(update={"documents": documents}))
    bill, details = (
        render_month(home, MARCH, name, tmp_path, pod=READ_LATER).first_path for name in ("pdf", "details")
    )
    assert details.name == f"{bill.stem}_dettaglio.pdf"
    assert "energia.example/dettaglio" in pdf_pages(bill)[1]
    assert "Elementi di dettaglio" not in pdf_text(bill)

    def lines(path):
        return pdf_text(path).partition("Elementi di dettaglio")[2].partition("Totale documento")[0]

    assert lines(details) == lines(bills[READ_LATER][0]) != ""


def test_a_later_load_gives_a_missing_supply_address_and_changes_nothing_else(retailer, bills, tmp_path):
    retailer.contracts(
        made.contract(NO_ADDRESS, made.FIRM | TERMS, supply_address="Via Nuova 2", name="Altro nome"),
        *holders(READ_LATER, "2026-04-20", "2026-04-21"),
        {"pod": READ_LATER, "start_date": "2026-04-06", "cancelled": "yes"},
    )
    assert render_month(retailer.home, MARCH, "pdf", tmp_path).without_supply_address == 0
    mended = pdf_text(tmp_path / bills[NO_ADDRESS][0].name)
    assert ("Via Nuova 2" in mended, "Altro nome" in mended) == (True, False)
    assert (tmp_path / bills[READ_LATER][0].name).read_bytes() == bills[READ_LATER][0].read_bytes()
