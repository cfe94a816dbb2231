"""Each tax case, from its contract row to an e-invoice that passes the schema and SdI's offline checks."""

import csv
import io
import tomllib
from datetime import date
from decimal import Decimal

import pytest
from lxml import etree
from pydantic import ValidationError

from bolletta.cli.main import run
from bolletta.documents.render import render_month
from bolletta.documents.tax_law import vat_wording
from bolletta.ingest.formats.fiscal_columns import VAT_NATURES
from bolletta.ingest.loader import load_paths
from bolletta.settings.seller import Seller
from tests.support import sdi
from tests.support.documents import APRIL, FIRM, MAY, PERSON, SELLER, contract, with_seller_keys
from tests.support.retailer import Retailer, matching, pod, total

(
    EXPORTER, RESELLER, COUNCIL, NO_CIG, EXEMPT, BARE_ZERO, ODD_RATE, OWN_NUMBER, SIX_ZEROS, BONUS, DEPOSIT, LATE_PAYER,
    MENDED, SICILIAN,
) = POINTS = [pod(number) for number in range(1, 15)]  # fmt: skip
BUSINESS = FIRM | {"offer": "duferco-fix-adagio", "power_kw": 10}
LETTER = {"vat_nature": "N3.5", "intent_protocol": "26010812345678901-000001", "intent_date": "2026-01-08"}
GROUND = "art. 52, c. 3, D.Lgs. 504/95"
SHIPPED_SELLER = tomllib.loads(SELLER)["seller"]


@pytest.fixture(scope="module")
def retailer(tmp_path_factory):
    retailer = Retailer(tmp_path_factory.mktemp("tax"), with_seller_keys('transmitter_id = "76543210157"'))
    retailer.contracts(
        contract(EXPORTER, BUSINESS, **LETTER),
        contract(RESELLER, BUSINESS, vat_nature="n6.8", split_payment="yes"),
        contract(
            COUNCIL, BUSINESS, sdi_code="UFABCD", split_payment="yes", cig="Z123456789", cup="J11B22000120004",
            payment_days=30,
        ),
        contract(NO_CIG, BUSINESS, sdi_code="UFABCD"),
        contract(EXEMPT, BUSINESS, excise_exemption=GROUND, supply_province="BZ"),
        contract(BARE_ZERO, BUSINESS, vat_rate=0),
        contract(ODD_RATE, BUSINESS, vat_rate=21),
        contract(OWN_NUMBER, BUSINESS, vat_number=SHIPPED_SELLER["vat_number"]),
        contract(SIX_ZEROS, PERSON, sdi_code="000000"),
        contract(BONUS, PERSON),
        contract(DEPOSIT, BUSINESS, payment="other", deposit_eur=900, end_date="2026-05-31"),
        contract(LATE_PAYER, BUSINESS),
        contract(MENDED, BUSINESS, vat_rate=0),
        contract(SICILIAN, BUSINESS, supply_province="PA"),
    )  # fmt: skip
    retailer.prices("2026-04", "2026-05")
    retailer.pra("2026-04", "2026-05")
    days = ("2026-03-31", "2026-04-30", "2026-05-31")
    retailer.readings(
        *(
            (point, day, 1000 + step * (100 if point == BONUS else 500))
            for point in POINTS
            for step, day in enumerate(days)
        )
    )
    retailer.table(
        [
            {"pod": BONUS, "date": "2026-04-10", "item": "social_bonus_one_off"},
            {"pod": LATE_PAYER, "date": "2026-04-10", "item": "interest", "amount_eur": 90},
        ]
    )
    retailer.bill("2026-04", issue=True)
    retailer.contracts(contract(MENDED, BUSINESS, **LETTER))
    retailer.bill("2026-05", issue=True)
    return retailer


@pytest.fixture(scope="module")
def rendered(retailer):
    """Each month's report, and its e-invoices by point."""
    found = {}
    for month in (APRIL, MAY):
        folder = retailer.folder / str(month)
        report = render_month(retailer.home, month, "fatturapa", folder)
        roots = [etree.parse(path).getroot() for path in folder.iterdir()]
        found[month] = report, {root.findtext(".//CodiceValore"): root for root in roots}
    return found


@pytest.fixture(scope="module")
def april(rendered):
    return rendered[APRIL][1]


def texts(root, path):
    return {element.text for element in root.findall(f".//{path}")}


def test_every_e_invoice_passes_the_schema_and_the_offline_checks(rendered, shared):
    schema = sdi.load_schema(shared)
    for _, roots in rendered.values():
        assert set(roots) == set(POINTS) - {OWN_NUMBER, SIX_ZEROS}
        for root in roots.values():
            schema.assertValid(root)
            assert sdi.rejections(root) == set()
            assert root.findtext(".//IdTrasmittente/IdCodice") == "76543210157"


def test_a_letter_of_intent_is_cited_on_every_line(april):
    root = april[EXPORTER]
    assert (texts(root, "Natura"), texts(root, "Imposta")) == ({"N3.5"}, {"0.00"})
    cited = [[child.text for child in line.find("AltriDatiGestionali")] for line in root.iter("DettaglioLinee")]
    assert cited == [["INTENTO", LETTER["intent_protocol"], "2026-01-08"]] * len(cited)


def test_a_nature_given_later_corrects_the_issued_month(retailer):
    lines = matching(retailer.export("lines", "2026-05"), pod=MENDED, supply_month="2026-04")
    assert {(line["kind"], line["vat_nature"]) for line in lines} == {("reversal", "N2.2"), ("charge", "N3.5")}
    assert total(lines) == 0


def test_a_reseller_is_reverse_charged_and_never_split(april):
    assert (texts(april[RESELLER], "Natura"), texts(april[RESELLER], "EsigibilitaIVA")) == ({"N6.8"}, set())


def test_a_public_body_gets_its_codes_and_its_own_term(april):
    root = april[COUNCIL]
    assert [root.findtext(f".//{tag}") for tag in ("CodiceCIG", "CodiceCUP", "DataScadenzaPagamento")] == [
        "Z123456789",
        "J11B22000120004",
        "2026-06-09",  # 30 days from 10 May
    ]


def test_stamp_duty_is_declared_on_the_natures_that_count(april, retailer):
    # The deposit is 900 EUR of N2.2. The 90 EUR of interest are N1, and a reseller's supply is N6.8.
    stamped = {point for point, root in april.items() if root.findtext(".//ImportoBollo") == "2.00"}
    assert stamped == {EXPORTER, BARE_ZERO, MENDED, DEPOSIT}
    (invoice,) = matching(retailer.export("invoices", "2026-04"), pod=EXPORTER)
    assert invoice["payable_eur"] == invoice["net_eur"] == total(retailer.export("lines", "2026-04"), pod=EXPORTER)


def test_a_negative_total_that_corrects_nothing_is_an_invoice(rendered):
    for root in (rendered[APRIL][1][BONUS], rendered[MAY][1][DEPOSIT]):
        assert root.findtext(".//TipoDocumento") == "TD01"
        assert sdi.figure(root, ".//ImportoTotaleDocumento") < 0
        assert root.find(".//DatiPagamento") is None
    assert sdi.figure(rendered[MAY][1][DEPOSIT], ".//Imposta") > 0


def test_what_sdi_would_reject_is_caught_offline(rendered):
    faults = {fault["pod"]: fault["fault"] for fault in rendered[APRIL][0].faults}
    assert ("seller's own" in faults[OWN_NUMBER], "six zeros" in faults[SIX_ZEROS]) == (True, True)


def test_doubtful_tax_data_gets_a_warning(retailer):
    codes = {"zero_vat_without_nature", "unknown_vat_rate", "public_body_without_cig", "old_letter_of_intent"}
    found = {(row["pod"], row["code"]) for row in retailer.export("warnings", "2026-05") if row["code"] in codes}
    assert found == {
        (BARE_ZERO, "zero_vat_without_nature"),
        (ODD_RATE, "unknown_vat_rate"),
        (NO_CIG, "public_body_without_cig"),
    }


def test_excise_goes_by_the_place_of_supply_and_shows_exempt_energy(retailer, april):
    rows = retailer.export("excise", "2026-04")
    (exempt,) = matching(rows, excise_area="Bolzano")
    assert (exempt["quantity"], exempt["amount_eur"], exempt["excise_exemption"]) == (500, 0, GROUND)
    assert f"Esente da accisa: {GROUND}" in texts(april[EXEMPT], "Causale")
    # Billed to Milan and supplied in Palermo: 500 kWh at 0.0125.
    (sicily,) = matching(rows, excise_area="Sicilia")
    assert (sicily["province"], sicily["amount_eur"], sicily["is_customers_province"]) == ("PA", Decimal("6.25"), False)
    assert {row["is_customers_province"] for row in matching(rows, province="MI")} == {True}


def test_the_register_has_each_invoice_of_its_days_by_rate_and_nature(retailer, capfd):
    def register(*days):
        assert run(["--home", str(retailer.home.root), "export", "register", *days]) == 0
        return list(csv.DictReader(io.StringIO(capfd.readouterr().out)))

    rows, invoices = register("2026-05-10", "2026-06-09"), retailer.export("invoices", "2026-04")
    assert list(dict.fromkeys(row["number"] for row in rows)) == sorted(each["number"] for each in invoices)
    for theirs, ours in {"taxable_eur": "net_eur", "vat_eur": "vat_eur", "total_eur": "total_eur"}.items():
        assert sum(Decimal(row[theirs] or 0) for row in rows) == total(invoices, ours)
    assert [(row["vat_rate"], row["vat_nature"]) for row in matching(rows, pod=LATE_PAYER)] == [
        ("22.00", ""),
        ("0.00", "N1"),
    ]
    assert len({row["number"] for row in register("2026-05", "2026-06")}) == 2 * len(POINTS)


def test_no_document_of_2027_cites_the_repealed_decree():
    seller = Seller.model_validate(SHIPPED_SELLER)
    assert vat_wording("N1", date(2026, 12, 31), seller) == "Escluso art. 15 DPR 633/72"
    for case in (*VAT_NATURES, "split_payment", "stamp_duty"):
        words = vat_wording(case, date(2027, 1, 1), seller)
        assert ("633" in words, "art." in words) == (False, False)


def test_the_seller_can_word_a_reference_from_a_day():
    own = {"legal_references": {"N1": [{"from": date(2027, 1, 1), "text": "Testo di prova"}]}}
    seller = Seller.model_validate(SHIPPED_SELLER | own)
    assert vat_wording("N1", date(2027, 1, 1), seller) == "Testo di prova"
    assert "633/72" in vat_wording("N1", date(2026, 12, 31), seller)


@pytest.mark.parametrize(
    "keys",
    [{"transmitter_id": "76543210158"}, {"transmitter_id": "IT7654321"}, {"creditor_id": "IT44ZZZ0000012345670017"}],
)
def test_a_mistyped_code_of_the_seller_is_refused(keys):
    with pytest.raises(ValidationError, match="is not a valid"):
        Seller.model_validate(SHIPPED_SELLER | keys)


def test_contract_rows_that_would_make_an_unlawful_invoice_are_rejected(home, tmp_path):
    cells = {
        "intent_protocol": "N3.5;;;",
        "Natura IVA": "N6.8;22;;",
        "Esenzione accisa": ";;sì;",
        "CIG": ";;;123",
    }
    rows = [f"{pod(n)};C;x;01/04/2026;residente;3;NORD;{row}" for n, row in enumerate([*cells.values(), ";;no;"], 1)]
    path = tmp_path / "contratti.csv"
    headings = "POD;Codice cliente;Offerta;Data inizio;Uso;Potenza;Zona;Natura IVA;IVA;Esenzione accisa;CIG"
    path.write_text("\n".join([headings, *rows]), "utf-8")
    said = [str(refusal) for refusal in load_paths(home, [path]).refusals]
    assert len(said) == len(cells)
    for number, (column, text) in enumerate(zip(cells, said, strict=True), 2):
        assert f"line {number}, column {column}" in text
