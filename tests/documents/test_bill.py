"""What a bill shows of the supply, and where."""

import shutil
from dataclasses import replace
from datetime import date

import pytest

from bolletta import api
from bolletta.documents.render import render_month
from bolletta.settings.documents import Documents
from tests.support import documents as made
from tests.support.documents import pdf_pages, pdf_text
from tests.support.retailer import Retailer, matching, pod

MARCH = date(2026, 3, 1)
READ_ON_THE_DAY, READ_LATER, NO_ADDRESS, PUBLIC_BODY, EXPORTER, IN_CREDIT, MOVED_IN = map(pod, range(1, 8))
TERMS = {"offer": "duferco-fix-adagio", "power_kw": 10, "start_date": "2026-03-01", "annual_kwh": 12000}


def holders(point, last_day, first_day):
    return (
        made.contract(point, made.FIRM | TERMS, customer_id="A", end_date=last_day),
        made.contract(point, made.FIRM | TERMS, customer_id="B", start_date=first_day),
    )


@pytest.fixture(scope="module")
def retailer(tmp_path_factory):
    retailer = Retailer(tmp_path_factory.mktemp("supplies"), 'credits = "carry"\n' + made.SELLER)
    retailer.contracts(
        *holders(READ_ON_THE_DAY, "2026-03-15", "2026-03-16"),
        *holders(READ_LATER, "2026-04-05", "2026-04-06"),
        made.contract(NO_ADDRESS, made.FIRM | TERMS, supply_address=""),
        made.contract(
            PUBLIC_BODY, made.FIRM | TERMS, customer_id="COMUNE", split_payment="yes", sdi_code="UF0000",
            payment="other", cig="Z1A2B3C4D5", cup="J11B22000330004", voltage_v=400,
        ),
        made.contract(
            EXPORTER, made.FIRM | TERMS, vat_nature="N3.5", intent_protocol="26010112345678901-000001",
            intent_date="2026-01-02", excise_exemption="art. 52, c. 3, lett. f) D.Lgs. 504/95",
            iban="IT60X0542811101000000123456", mandate_id="M-1", mandate_date="2026-02-01",
        ),
        made.contract(
            IN_CREDIT, offer="duferco-pianeta-blu", start_date="2026-03-01", annual_kwh=1200, social_bonus=2,
            social_bonus_to="2026-12-31",
        ),
        made.contract(MOVED_IN, made.FIRM | TERMS, start_date="2025-01-01"),
    )  # fmt: skip
    retailer.prices("2026-03")
    retailer.pra("2026-03")
    retailer.table([{"pod": IN_CREDIT, "date": "2026-03-05", "item": "credit", "amount_eur": -200}])
    retailer.table(
        [{"pod": MOVED_IN, "billed_until": "2026-03-10", "credit_eur": 30, "f1": 980, "f2": 1000, "f3": 1000}]
    )
    retailer.table(
        [{"pod": MOVED_IN, "month": f"2025-{month:02}", "kwh": 100, "spend_eur": 50} for month in range(1, 13)]
        + [{"pod": MOVED_IN, "month": f"2026-{month:02}", "kwh": 40, "spend_eur": 20} for month in range(1, 4)]
    )
    retailer.table(
        [
            {
                "as_of": "2026-04-08",
                "customer_id": "COMUNE",
                "invoice_number": "77/E",
                "due_date": "2026-03-01",
                "unpaid_eur": "120.50",
            }
        ]
    )
    retailer.readings(
        *((point, "2026-02-28", (4000, 3000, 3000)) for point in (READ_ON_THE_DAY, READ_LATER)),
        (READ_ON_THE_DAY, "2026-03-15", (4120, 3090, 3090)),
        (READ_ON_THE_DAY, "2026-03-31", (4400, 3300, 3300)),
        (READ_LATER, "2026-04-08", (4400, 3300, 3300)),
        (MOVED_IN, "2026-03-10", (1000, 1000, 1000)),
        (MOVED_IN, "2026-03-31", (1100, 1060, 1050)),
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


@pytest.mark.parametrize(
    ("point", "page", "shown"),
    [
        (READ_ON_THE_DAY, 0, ["Bolletta di chiusura", "15/03/2026"]),
        (PUBLIC_BODY, 0, ["CIG Z1A2B3C4D5", "CUP J11B22000330004", "Al 08/04/2026", "120,50 €", "77/E"]),
        (PUBLIC_BODY, 1, ["art. 17-ter"]),
        (PUBLIC_BODY, 2, ["400 V, bassa tensione"]),
        (EXPORTER, 0, ["3456", "M-1", "non risultano bollette"]),
        (EXPORTER, 1, ["26010112345678901-000001 del 02/01/2026", "Imposta di bollo", "2,00 €"]),
        (EXPORTER, 2, ["Non imponibile art. 8", "art. 52, c. 3"]),
        (IN_CREDIT, 0, ["0,00 €", "Scaleremo"]),
        (IN_CREDIT, 1, ["Credito riportato alle prossime bollette", "Totale da pagare 0,00 €"]),
        (IN_CREDIT, 2, ["31/12/2026"]),
        (MOVED_IN, 0, ["230 kWh", "11/03/2026 – 31/03/2026"]),
        (MOVED_IN, 1, ["Credito dalle bollette precedenti −30,00 €", "lettura di passaggio del 10/03/2026: 20 kWh"]),
    ],
)
def test_a_page_says_what_is_special(bills, point, page, shown):
    text = pdf_pages(bills[point][0])[page]
    assert [words for words in shown if words not in text] == []
    assert "0542811101" not in text


def test_the_year_takes_in_another_systems_months(retailer, bills):
    (invoice,) = matching(retailer.export("invoices", "2026-03"), pod=MOVED_IN)
    front = pdf_pages(bills[MOVED_IN][0])[0]
    # April to December at 100 kWh and 50 EUR, three months at 40 kWh and 20 EUR, and 210 kWh after 10 March.
    assert f"{9 * 100 + 3 * 40 + 210:,} kWh".replace(",", ".") in front
    assert f"{9 * 50 + 3 * 20 + invoice['total_eur']} €".replace(".", ",") in front
    assert "11/03/2026 – 31/03/2026 Da letture 100 60 50 210" in pdf_text(bills[MOVED_IN][0])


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


def test_a_reissue_tells_what_it_cancels_and_asks_for_nothing_twice(retailer, bills, tmp_path):
    shutil.copytree(retailer.home.root, tmp_path / "home")
    again = Retailer(tmp_path, made.SELLER)
    (first,) = matching(again.export("invoices", "2026-03"), pod=EXPORTER)
    api.reissue(first["number"], why="a test", by="a test", home=again.home.root)
    again.bill("2026-03", "2026-04-15", issue=True, pods=[EXPORTER])
    render_month(again.home, MARCH, "pdf", tmp_path / "pdf", pod=EXPORTER)
    _, note, new = (pdf_pages(path)[0] for path in sorted((tmp_path / "pdf").iterdir()))
    assert f"annulla la fattura n. {first['number']} del 10/04/2026" in note
    assert ("rimborseremo" in note, "Non devi pagare nulla" in new, "due anni" in new) == (False, True, False)
    assert f"sostituisce la n. {first['number']} del 10/04/2026" in new
    render_month(again.home, MARCH, "fatturapa", tmp_path / "xml", pod=EXPORTER)
    xml = max((tmp_path / "xml").iterdir()).read_text()
    assert (f"Sostituisce la fattura {first['number']}" in xml, "MP22" in xml, "MP19" in xml) == (True, True, False)


def test_provisional_rates_are_named(tmp_path):
    retailer = Retailer(tmp_path, "provisional_rates_months = 12\n" + made.SELLER)
    retailer.contracts(made.contract(NO_ADDRESS, made.FIRM | TERMS, start_date="2027-04-01"))
    retailer.bill("2027-04")
    pages = pdf_pages(render_month(retailer.home, date(2027, 4, 1), "pdf", tmp_path / "pdf").first_path)
    assert "In attesa dei nuovi valori regolati" in pages[0]
    assert "Misura (provvisorio)" in pages[-1]
