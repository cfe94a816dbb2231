"""The mistakes in ../shared/faults that once had no way out."""

from datetime import date
from decimal import Decimal

import pytest
from lxml import etree

from bolletta.cli import asking
from tests.support.retailer import Retailer, matching, pod, total

pytestmark = pytest.mark.slow


@pytest.fixture
def case(shared, tmp_path, command):
    """A home with that folder's first files, a way to run commands in it, and the folder."""

    def begin(name):
        faults = shared / "faults"
        retailer = Retailer(tmp_path, f"threads = 1\n{(faults / 'bolletta.toml').read_text()}")

        def run(*arguments):
            code, said = command(retailer.home, *arguments)
            assert code == 0, said
            return said

        run("ingest", faults / name / "first")
        return retailer, run, faults / name

    return begin


def test_a_wrong_meter_file_is_withdrawn(case):
    retailer, run, folder = case("wrong-meter-file-cannot-be-withdrawn")
    run("withdraw", folder / "first" / "curves.csv", "--why", "another point's curve")
    run("ingest", folder / "later" / "readings.csv")
    retailer.bill("2026-03", "2026-04-08", issue=True)
    assert [row["kwh"] for row in retailer.export("invoices", "2026-03")] == [1000, 200]


def test_an_e_invoice_is_put_right(case, tmp_path):
    retailer, run, folder = case("einvoice-cannot-be-put-right")
    retailer.bill("2026-03", "2026-04-08", issue=True)
    run("render", "2026-03", "--format", "fatturapa", "-o", tmp_path / "xml")
    before = set((tmp_path / "xml").iterdir())
    run("ingest", folder / "later")
    assert "takes `bolletta reissue`" not in run("resend", "2026/0000001", "--why", "wrong VAT number")
    run("render", "2026-03", "--format", "fatturapa", "-o", tmp_path / "xml")
    (resent,) = map(etree.parse, set((tmp_path / "xml").iterdir()) - before)
    paths = (".//Numero", ".//Data", ".//CessionarioCommittente//IdCodice")
    assert [resent.findtext(path) for path in paths] == ["2026/0000001", "2026-04-08", "07777770012"]

    assert "split_payment has changed" in run("resend", "2026/0000002", "--why", "the wrong verb")
    run("reissue", "2026/0000002", "--why", "split payment")
    retailer.bill("2026-03", "2026-04-10", issue=True)
    asked = [row["payable_eur"] for row in matching(retailer.export("invoices", "2026-03"), pod=pod(2))]
    assert asked == [Decimal("365.52"), Decimal("-365.52"), Decimal("299.61")]


def test_a_date_in_the_future_is_asked_about_and_can_be_taken_back(case, command, monkeypatch):
    retailer, run, _ = case("future-date-locks-the-home")
    mistake = ("bill", "2026-03", "--date", "2062-04-08", "--issue")
    with monkeypatch.context() as patch:
        patch.setattr(asking, "is_terminal", lambda: True)
        patch.setattr(asking, "agrees", lambda _: False)
        code, said = command(retailer.home, *mistake)
    assert (code, "is in the future" in said, retailer.export("invoices", "2026-03")) == (1, True, [])
    assert "2062/0000001" in run(*mistake)
    run("unissue", "2026-03", "--why", "2062 for 2026")
    retailer.bill("2026-03", "2026-04-08", issue=True)
    (invoice,) = retailer.export("invoices", "2026-03")
    assert (invoice["number"], invoice["date"]) == ("2026/0000001", date(2026, 4, 8))
    assert not matching(retailer.export("lines", "2026-03"), component="late_bill_compensation")


def test_a_wrong_estimate_is_made_afresh(case):
    retailer, run, folder = case("wrong-estimate-frozen")
    run("ingest", folder.parent / "market")
    retailer.bill("2026-03", "2026-04-08", issue=True)
    run("ingest", folder / "later")
    run("reissue", "2026/0000001", "--why", "24000 for 2400")
    retailer.bill("2026-03", "2026-04-12", issue=True)
    invoices = retailer.export("invoices", "2026-03")
    assert [row["kwh"] for row in invoices] == [2000, -2000, 2400 / 12]
    assert total(invoices[:2], "total_eur") == 0
