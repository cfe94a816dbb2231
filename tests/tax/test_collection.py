"""Direct debits for the bank, and the accounts' list of unpaid invoices."""

from datetime import date
from decimal import Decimal
from importlib.resources import files

import pytest
from lxml import etree

from bolletta import api
from bolletta.billing.results import bind_results
from bolletta.cli.main import run
from bolletta.documents.direct_debits import write_direct_debits
from bolletta.errors import BollettaError
from bolletta.ingest.loader import load_paths
from bolletta.lake.session import Session
from tests.support.documents import APRIL, FIRM, ODD_TEXT, contract, with_seller_keys
from tests.support.retailer import Retailer, matching, pod, total

PLAIN, FOREIGN, SLOW, ODD, MISTYPED, NO_MANDATE, TRANSFER, CREDITED = POINTS = [pod(n) for n in range(1, 9)]
IBAN, BAD_IBAN = "IT60X0542811101000000123456", "IT60X0542811101000000123457"
SETTINGS = with_seller_keys('creditor_id = "IT45ZZZ0000012345670017"')


def debited(point, **columns):
    mandate = {"iban": IBAN, "mandate_id": f"M-{point[-2:]}", "mandate_date": "2026-03-15"}
    return contract(point, FIRM | {"offer": "duferco-fix-adagio"} | mandate, **columns)


@pytest.fixture(scope="module")
def retailer(tmp_path_factory):
    retailer = Retailer(tmp_path_factory.mktemp("debits"), SETTINGS)
    retailer.contracts(
        debited(PLAIN, split_payment="yes"),
        debited(FOREIGN, iban="de89 3704 0044 0532 0130 00"),
        debited(SLOW, payment_days=60),
        debited(ODD, name=ODD_TEXT),
        debited(MISTYPED, iban=BAD_IBAN),
        debited(NO_MANDATE, mandate_id=""),
        debited(TRANSFER, payment="other"),
        debited(CREDITED),
    )
    retailer.pra("2026-04")
    retailer.readings(
        *(
            (point, day, 1000 + step * 37 * n)
            for n, point in enumerate(POINTS, 1)
            for step, day in enumerate(("2026-03-31", "2026-04-30"))
        )
    )
    retailer.table([{"pod": CREDITED, "date": "2026-04-05", "item": "credit", "amount_eur": -900}])
    retailer.load("as_of,customer_id,invoice_number,unpaid_eur\n2026-05-02,C0002,OLD/1,99\n")
    retailer.load(
        "Situazione al;Codice cliente;Numero fattura;Scadenza;Insoluto\n"
        "05/05/2026;C0001;OLD/2;30/03/2026;10,50\n"
        "05/05/2026;C0001;OLD/3;;1.020,00\n"
        "05/05/2026;C0003;OLD/4;20/05/2026;7,00\n"
    )
    retailer.issued = retailer.bill("2026-04", issue=True)
    return retailer


def read(folder):
    schema = etree.XMLSchema(etree.parse(str(files("sepaxml") / "schemas" / "pain.008.001.08.xsd")))
    roots = [etree.parse(path) for path in sorted(folder.iterdir())]
    for root in roots:
        schema.assertValid(root)
    return roots


def texts(roots, tag):
    return [element.text for root in roots for element in root.iter(f"{{*}}{tag}")]


def test_the_debits_add_up_to_the_payable_amounts_and_none_is_written_twice(retailer, tmp_path, capfd):
    def render(folder):
        code = run(["--home", str(retailer.home.root), "render", "2026-04", "--format", "sepa", "-o", str(folder)])
        return code, "".join(capfd.readouterr())

    invoices = [each for each in retailer.export("invoices", "2026-04") if each["pod"] not in (TRANSFER, CREDITED)]
    code, said = render(tmp_path / "a")
    assert (code, MISTYPED in said, NO_MANDATE in said) == (3, True, True)
    assert (BAD_IBAN in said, "3457 is not valid" in said) == (False, True)
    first = read(tmp_path / "a")
    assert Decimal(first[0].findtext(".//{*}GrpHdr/{*}CtrlSum")) == total(invoices[:4], "payable_eur")
    assert texts(first, "ReqdColltnDt") == ["2026-05-30", "2026-07-09"]  # 20 and 60 days from 10 May
    assert sorted(texts(first, "EndToEndId")) == [f"2026-000000{n}" for n in range(1, 5)]

    assert f"also written to {tmp_path / 'a'}" in render(tmp_path / "b")[1]
    for tag in ("MsgId", "PmtInfId", "EndToEndId"):
        assert texts(read(tmp_path / "b"), tag) == texts(first, tag)

    retailer.contracts(debited(MISTYPED), debited(NO_MANDATE))
    assert render(tmp_path / "a")[0] == render(tmp_path / "a")[0] == 0
    both = read(tmp_path / "a")
    assert (len(both), len(set(texts(both, "MsgId")))) == (2, 2)
    assert sorted(map(Decimal, texts(both, "InstdAmt"))) == sorted(each["payable_eur"] for each in invoices)


def test_another_debit_under_the_same_number_is_not_taken_for_this_one(retailer, tmp_path):
    (path,) = write_direct_debits(retailer.home, APRIL, tmp_path, pod=PLAIN).paths
    path.write_text(path.read_text().replace(PLAIN, FOREIGN))
    report = write_direct_debits(retailer.home, APRIL, tmp_path, pod=PLAIN)
    assert (report.written, report.already_there, len(report.faults)) == (0, 0, 1)
    path.write_text("<Document")
    with pytest.raises(BollettaError, match="is damaged"):
        write_direct_debits(retailer.home, APRIL, tmp_path)


def test_debits_that_a_copy_of_the_home_set_aside_are_not_written_again(retailer, tmp_path):
    (path,) = write_direct_debits(retailer.home, APRIL, tmp_path, pod=PLAIN).paths
    path.rename(f"{path}.unissued")
    with pytest.raises(BollettaError, match="in a copy of this home"):
        write_direct_debits(retailer.home, APRIL, tmp_path)


def stored_invoices(retailer, run):
    with Session(retailer.home) as session:
        bind_results(session, [run])
        return session.rows("from run_invoices order by pod")


def test_an_invoice_keeps_only_the_masked_iban(retailer):
    invoices = stored_invoices(retailer, retailer.issued)
    assert invoices[0]["masked_iban"] == "IT" + "*" * 21 + "3456"
    assert IBAN not in repr(invoices)


def test_the_newest_list_gives_each_customer_what_is_overdue(retailer):
    invoices = stored_invoices(retailer, retailer.issued)
    assert {each["payments_as_of"] for each in invoices} == {date(2026, 5, 5)}
    assert (invoices[0]["unpaid_eur"], invoices[0]["unpaid_invoices"]) == (Decimal("1030.50"), ["OLD/2", "OLD/3"])
    assert matching(invoices[1:], unpaid_eur=0) == invoices[1:]


@pytest.fixture(scope="module")
def reissued(retailer):
    """A draft of 6 June, in which SLOW's invoice is made again with 10 EUR more, and CREDITED's as it was."""
    for number in ("2026/0000003", "2026/0000008"):
        api.reissue(number, why="a test", home=retailer.home.root)
    retailer.table([{"pod": SLOW, "date": "2026-04-05", "item": "distributor_work", "amount_eur": 10}])
    return stored_invoices(retailer, retailer.bill("2026-04", "2026-06-06"))


def test_an_invoice_made_again_is_debited_only_for_what_it_adds(reissued):
    assert sorted(each["direct_debit_eur"] for each in reissued) == [0, 0, 0, total(reissued, "payable_eur")]
    assert max(each["payable_eur"] for each in matching(reissued, pod=CREDITED)) > 0  # the refund, taken back
    assert abs(total(reissued, "payable_eur") - Decimal("12.20")) <= Decimal("0.01")


def test_a_list_more_than_a_month_old_claims_nothing(reissued):
    assert {(each["payments_as_of"], each["unpaid_eur"]) for each in reissued} == {(None, None)}


@pytest.mark.parametrize("row", ["2026-05-05,,X,5", "2026-05-05,C,X,", "2026-05-04,C,X,5", "2026-05-05,C,X,-5"])
def test_one_bad_row_refuses_the_whole_list(home, tmp_path, row):
    path = tmp_path / "unpaid.csv"
    path.write_text(f"as_of,customer_id,invoice_number,unpaid_eur\n2026-05-05,A,Y,1\n{row}\n")
    report = load_paths(home, [path])
    assert (report.loaded, "line 3" in str(report.refusals[0])) == (0, True)


def test_a_debtor_without_a_contract_gets_a_warning(retailer, tmp_path):
    path = tmp_path / "unpaid.csv"
    path.write_text("as_of,customer_id,invoice_number,unpaid_eur\n2026-01-05,C0001,Y,1\n2026-01-05,1,X,1\n")
    (warning,) = load_paths(retailer.home, [path]).warnings
    assert "no contract has the customer_id 1:" in warning
