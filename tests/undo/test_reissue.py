"""April and May are issued. Then an invoice of each point is reissued, each with another kind of past."""

from collections import Counter
from datetime import date
from types import SimpleNamespace

import pytest
from lxml import etree

from bolletta import api
from bolletta.documents.render import render_month
from bolletta.errors import BollettaError
from bolletta.maintenance.replay import replay_run
from bolletta.maintenance.verification import verify
from bolletta.workflows.month import bill_month
from tests.support.documents import APRIL, FIRM, MAY, SELLER, contract
from tests.support.retailer import Retailer, matching, pod, total
from tests.support.sdi import rejections

PLAIN, CORRECTED, CORRECTING, BOTH, HELD, CALLED_OFF = POINTS = [pod(number) for number in range(1, 7)]
NEW_DATA = {"name": "Vera S.r.l.", "vat_number": "07777770012"}


def terms(point, **columns):
    return contract(point, FIRM, offer="duferco-fix-adagio", power_kw=10, **columns)


@pytest.fixture(scope="module")
def story(tmp_path_factory):
    retailer = Retailer(tmp_path_factory.mktemp("reissue"), f"threads = 1\n{SELLER}")
    root = retailer.home.root
    retailer.contracts(*map(terms, POINTS))
    days = {"2026-03-31": 1000, "2026-04-30": 1100, "2026-05-31": 1300}
    retailer.readings(*((point, day, (kwh,) * 3) for point in POINTS for day, kwh in days.items()))
    retailer.bill("2026-04", "2026-06-20", issue=True)  # late, so with compensation
    retailer.readings(*((point, "2026-04-30", (1150,) * 3) for point in (CORRECTED, CORRECTING, BOTH)))
    retailer.bill("2026-05", "2026-06-21", issue=True)

    april, may = ({row["pod"]: row for row in retailer.export("invoices", month)} for month in ("2026-04", "2026-05"))
    cancelled = [april[PLAIN], april[CORRECTED], may[CORRECTING], april[BOTH], may[BOTH]]
    retailer.contracts(*(terms(point, **NEW_DATA) for point in POINTS))
    retailer.contracts(terms(HELD, options="no-such-option"))
    for invoice in (*cancelled, cancelled[0], may[HELD]):
        api.reissue(invoice["number"], why="wrong VAT number", home=root)
    api.withdraw(api.reissue(may[CALLED_OFF]["number"], why="a slip", home=root), why="a slip", home=root)

    outcome = bill_month(retailer.home, MAY, date(2026, 6, 22), issue=True)
    assert outcome.failed_checks == []
    lines = retailer.export("lines", "2026-04") + retailer.export("lines", "2026-05")
    new = matching(retailer.export("invoices", "2026-05"), date=date(2026, 6, 22))
    return SimpleNamespace(retailer=retailer, root=root, run=outcome.run, cancelled=cancelled, lines=lines, new=new)


def amounts(story, invoice, sign=1):
    lines = matching(story.lines, invoice_id=invoice["invoice_id"])
    return Counter((line["supply_month"], line["component"], line["band"], sign * line["amount_eur"]) for line in lines)


def test_each_credit_note_mirrors_its_invoice_to_the_same_customer(story):
    credit_notes = matching(story.new, document="credit_note")
    for invoice, credit_note in zip(story.cancelled, credit_notes, strict=True):
        assert amounts(story, credit_note) == amounts(story, invoice, -1)
        assert (credit_note["total_eur"], credit_note["kwh"]) == (-invoice["total_eur"], -invoice["kwh"])
        assert credit_note["name"] == FIRM["name"]
    assert "late_bill_compensation" in {key[1] for key in amounts(story, credit_notes[0])}


def test_the_new_invoice_goes_to_todays_customer_and_nothing_is_billed_twice(story):
    invoices = matching(story.new, document="invoice")
    # April was 300 kWh, then 450; May was the 900 of both months less April.
    expected = [(PLAIN, 300), (CORRECTED, 300), (CORRECTING, 600), (BOTH, 900)]
    assert [(row["pod"], row["kwh"]) for row in invoices] == expected
    assert {row["name"] for row in invoices} == {NEW_DATA["name"]}
    for invoice in invoices:
        assert invoice["net_eur"] == total(story.cancelled, "net_eur", pod=invoice["pod"])
    # With both credited, April's first figures and their reversal are not repeated.
    assert not matching(story.lines, invoice_id=invoices[-1]["invoice_id"], kind="reversal")


def test_the_e_invoices_are_sound_and_the_credit_note_names_its_invoice(story, tmp_path):
    report = render_month(story.retailer.home, MAY, "fatturapa", tmp_path)
    assert (report.written, report.faults) == (6 + 9, [])
    roots = {root.findtext(".//Numero"): root for root in map(etree.parse, tmp_path.iterdir())}
    assert not any(rejections(root) for root in roots.values())
    credit_note, invoice = (roots[row["number"]] for row in matching(story.new, pod=PLAIN))
    paths = (".//TipoDocumento", ".//CessionarioCommittente//IdCodice", ".//DatiFattureCollegate/IdDocumento")
    assert [credit_note.findtext(path) for path in paths] == ["TD04", FIRM["vat_number"], story.cancelled[0]["number"]]
    assert [invoice.findtext(path) for path in paths] == ["TD01", NEW_DATA["vat_number"], None]


def test_it_replays_and_verifies(story):
    assert replay_run(story.retailer.home, story.run).differences == []
    assert verify(story.retailer.home).faults == []


def test_what_cannot_be_reissued(story):
    for number, cause in (
        (story.cancelled[0]["number"], "has been reissued already"),
        (story.new[0]["number"], "is the credit note of a reissue"),
        ("13", "Write it in full: the last run has 2026/0000013 to 2026/0000021"),
    ):
        with pytest.raises(BollettaError, match=cause):
            api.reissue(number, why="again", home=story.root)
    with pytest.raises(BollettaError, match="has been carried out"):
        api.withdraw(
            api.sources("reissue of 2026/0000001", home=story.root)[0].source_id, why="too late", home=story.root
        )


def test_a_held_point_waits_and_later_corrections_find_what_stands(story):
    retailer = story.retailer
    assert not matching(story.new, pod=HELD) and not matching(story.new, pod=CALLED_OFF)
    retailer.contracts(terms(HELD, **NEW_DATA))
    retailer.readings(*((point, "2026-04-30", (1200,) * 3) for point in (PLAIN, CORRECTED, CORRECTING, BOTH)))
    assert bill_month(retailer.home, MAY, date(2026, 6, 23)).failed_checks == []
    drafts = matching(retailer.export("invoices", "2026-05"), status="draft")
    assert [row["kwh"] for row in matching(drafts, pod=HELD)] == [-600, 600]
    lines = retailer.export("lines", f"{APRIL:%Y-%m}") + retailer.export("lines", "2026-05")
    for point in (PLAIN, CORRECTED, CORRECTING, BOTH):
        billed = [total(lines, "quantity", pod=point, component="uc3", supply_month=f"2026-0{n}") for n in (4, 5)]
        assert billed == [600, 300]
