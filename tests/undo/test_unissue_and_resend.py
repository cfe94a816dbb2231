"""Taking a run back, and sending an e-invoice again."""

from datetime import date

import pytest
from lxml import etree

from bolletta import api
from bolletta.billing.issue import issue_run
from bolletta.cli import asking
from bolletta.documents.direct_debits import write_direct_debits
from bolletta.documents.render import render_month
from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.maintenance.backups import back_up
from bolletta.maintenance.cleaning import clean
from bolletta.maintenance.verification import verify
from tests.support.documents import MAY, PERSON, with_seller_keys
from tests.support.ledgers import (
    CURVE_POINTS,
    READ_POINT,
    computed,
    consecutive,
    drafted,
    issued,
    let_two_days_pass,
    numbers,
    runs_of,
)

pytestmark = pytest.mark.slow


@pytest.fixture
def seller(new_retailer, template):
    """May is issued, and its customers have the data that documents need."""
    made = new_retailer("sqlite", template.home)
    (made.home.root / "bolletta.toml").write_text(with_seller_keys('creditor_id = "IT45ZZZ0000012345670017"'))
    made.home = Home.open(made.home.root)
    issued(made.home, template.may)
    made.contracts(*({"pod": point, "start_date": "2026-05-01"} | PERSON for point in (*CURVE_POINTS, READ_POINT)))
    return made


def counters(folder):
    return sorted(path.stem[-5:] for path in folder.glob("*.xml"))


def test_a_run_taken_back_frees_its_numbers_and_stays_on_record(retailer, template, command, tmp_path):
    home = retailer.home
    may = issued(home, template.may)
    june = drafted(home, computed(home, "2026-06", "2026-07-10"))
    code, said = command(home, "unissue", "2026-05", "--why", "wrong date")
    assert (code, "took back 4 invoices, 2026/0000001 to 2026/0000004" in said) == (0, True)
    assert retailer.export("invoices", "2026-05") == retailer.export("invoices", "2026-06") == []
    for run, cause in ((may, "taken back"), (june, "replaced"), (drafted(home, template.june), "taken back since")):
        with pytest.raises(BollettaError, match=cause):
            issue_run(home, run.run_id)

    retailer.bill("2026-05", "2026-06-01", issue=True)
    assert numbers(retailer, "2026-05") == consecutive(2026, 1, 4)
    let_two_days_pass(home)
    clean(home)
    assert back_up(home, tmp_path / "copy").faults == verify(home).faults == []
    assert "unissued" in {run.status for run in runs_of(Home.open(tmp_path / "copy"))}
    assert command(home, "replay", may.run_id)[0] == 0


def test_only_the_latest_run_goes_and_a_repeat_takes_no_other(seller):
    root = seller.home.root
    seller.readings((READ_POINT, "2026-05-31", 1210))
    seller.bill("2026-05", issue=True)
    with pytest.raises(BollettaError, match="2026-06 has no issued run"):
        api.unissue("2026-06", why="a slip", home=root)
    for _ in range(2):
        assert api.unissue("2026-05", why="a slip", home=root).invoice_count == 1
    assert numbers(seller, "2026-05") == consecutive(2026, 1, 4)
    seller.bill("2026-06", issue=True)
    with pytest.raises(BollettaError, match="only the latest issued run can be taken back, and that is 2026-06"):
        api.unissue("2026-05", why="another", home=root)


def test_rendered_e_invoices_need_a_statement_and_are_never_mistaken_for_the_new(seller, command, monkeypatch):
    home, folder = seller.home, seller.folder / "xml"
    render_month(home, MAY, "fatturapa", folder)
    code, said = command(home, "unissue", "2026-05", "--why", "wrong date")
    assert (code, str(folder) in said, "--none-sent" in said) == (1, True, True)
    monkeypatch.setattr(asking, "is_terminal", lambda: True)
    for answer, expected in ((False, (1, 4)), (True, (0, 0))):
        monkeypatch.setattr(asking, "agrees", lambda _, answer=answer: answer)
        assert (command(home, "unissue", "2026-05", "--why", "wrong date")[0], len(counters(folder))) == expected
    assert len(list(folder.glob("*.xml.unissued"))) == 4

    seller.bill("2026-05", "2026-06-11", issue=True)
    assert render_month(home, MAY, "fatturapa", folder).written == 4
    assert counters(folder) == ["00005", "00006", "00007", "00008"]
    bill = render_month(home, MAY, "pdf", folder, pod=READ_POINT).first_path
    assert bill.name.endswith(f"{READ_POINT}_r1.pdf")
    api.unissue("2026-05", why="again", none_sent=True, home=home.root)
    assert not bill.exists()


def test_its_direct_debits_and_requests_go_with_it(seller, command):
    home, folder = seller.home, seller.folder / "debits"
    mandate = {"iban": "IT60X0542811101000000123456", "mandate_id": "M1", "mandate_date": "2026-03-15"}
    seller.contracts({"pod": READ_POINT, "start_date": "2026-05-01"} | PERSON | mandate)
    (sent,) = write_direct_debits(home, MAY, folder, pod=READ_POINT).paths
    (invoice,) = (row for row in seller.export("invoices", "2026-05") if row["pod"] == READ_POINT)
    api.reissue(invoice["number"], why="too little", home=home.root)
    seller.readings((READ_POINT, "2026-05-31", 1300))
    seller.bill("2026-05", issue=True)
    (unsent,) = write_direct_debits(home, MAY, folder, pod=READ_POINT).paths
    assert invoice["number"] in command(home, "sources", "done")[1]

    assert "pending again (1)" in command(home, "unissue", "2026-05", "--why", "wrong date", "--none-sent")[1]
    assert {path.name for path in folder.iterdir()} == {sent.name, f"{unsent.name}.unissued"}
    assert invoice["number"] in command(home, "sources", "pending")[1]
    assert "have lapsed (1)" in command(home, "unissue", "2026-05", "--why", "wrong too", "--none-sent")[1]
    assert invoice["number"] in command(home, "sources", "lapsed")[1]


def test_a_resend_says_that_it_cannot_follow_a_corrected_customer_id(seller, command):
    (invoice,) = (row for row in seller.export("invoices", "2026-05") if row["pod"] == READ_POINT)
    seller.contracts({"pod": READ_POINT, "start_date": "2026-05-01"} | PERSON | {"customer_id": "OTHER"})
    said = command(seller.home, "resend", invoice["number"], "--why", "rejected")[1]
    assert f"no contract with {invoice['customer_id']} now" in said


def test_a_resent_invoice_has_a_name_that_no_other_file_gets(seller):
    home, folder = seller.home, seller.folder / "xml"
    render_month(home, MAY, "fatturapa", folder)
    (invoice,) = (row for row in seller.export("invoices", "2026-05") if row["pod"] == READ_POINT)
    seller.contracts({"pod": READ_POINT, "start_date": "2026-05-01"} | PERSON | {"name": "Altro Nome"})
    names = [api.resend(invoice["number"], why="rejected, 00306", home=home.root) for _ in range(2)]
    report = render_month(home, MAY, "fatturapa", folder)
    assert (report.written, report.already_there, (folder / names[0]).exists()) == (1, 3, False)
    sent = etree.parse(folder / names[1])
    paths = (".//Numero", ".//Data", ".//ProgressivoInvio", ".//CessionarioCommittente//Denominazione")
    assert [sent.findtext(path) for path in paths] == [invoice["number"], "2026-06-10", "00006", "Altro Nome"]
    assert sent.findtext(".//ImportoTotaleDocumento") == str(invoice["total_eur"])

    seller.bill("2026-06", issue=True)
    render_month(home, date(2026, 6, 1), "fatturapa", folder)
    assert counters(folder) == [f"0000{place}" for place in "12346789A"]
    assert verify(home).faults == []
