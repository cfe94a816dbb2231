"""Every kind of bill and e-invoice, from one home: building it takes most of these tests' time."""

import copy
import multiprocessing
import re
import shutil
import tarfile
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest
from lxml import etree

from bolletta.billing.issue import issue_run
from bolletta.documents.render import render_month
from bolletta.errors import BollettaError
from bolletta.home import Home
from tests.support import documents as made
from tests.support.documents import APRIL, JUNE, MAY, ODD_TEXT, euros, pdf_text
from tests.support.retailer import Retailer, matching, total
from tests.support.sdi import figure, load_schema, rejections

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def varied(tmp_path_factory):
    return made.varied_retailer(tmp_path_factory.mktemp("varied"))


@pytest.fixture(scope="module")
def invoices(varied):
    """The export's rows that can be rendered, by point and month."""
    rows = ((month, row) for month in (APRIL, MAY, JUNE) for row in varied.export("invoices", f"{month:%Y-%m}"))
    return {(row["pod"], month): row for month, row in rows if row["pod"] != made.MISTYPED}


def rendered(varied, invoices, format, number_of):
    for month in (APRIL, MAY, JUNE):
        report = render_month(varied.home, month, format, varied.folder / format)
        assert [fault["pod"] for fault in report.faults] == [made.MISTYPED]
    paths = {number_of(path): path for path in (varied.folder / format).iterdir()}
    assert len(paths) == len(invoices)
    return {key: paths[row["number"]] for key, row in invoices.items()}


@pytest.fixture(scope="module")
def xml(varied, invoices):
    paths = rendered(varied, invoices, "fatturapa", lambda path: etree.parse(path).findtext(".//Numero"))
    return {key: etree.parse(path).getroot() for key, path in paths.items()}


@pytest.fixture(scope="module")
def bills(varied, invoices):
    paths = rendered(varied, invoices, "pdf", lambda path: path.name[:12].replace("-", "/"))
    return {key: pdf_text(path) for key, path in paths.items()}


def with_seller(home, **keys):
    seller = home.settings.seller.model_validate(home.settings.seller.model_dump() | keys)
    return replace(home, settings=home.settings.model_copy(update={"seller": seller}))


def texts(root, path):
    return [element.text for element in root.iterfind(path)]


def test_every_e_invoice_meets_the_schema(xml, shared):
    schema = load_schema(shared)
    for root in xml.values():
        schema.assertValid(root)


def test_every_e_invoice_passes_sdi_and_states_the_invoice(xml, invoices):
    for key, root in xml.items():
        invoice = invoices[key]
        sign = {"TD01": 1, "TD04": -1}[root.findtext(".//TipoDocumento")]
        assert rejections(root) == set()
        assert figure(root, ".//ImportoTotaleDocumento") == sign * invoice["total_eur"] > 0
        assert sum(map(Decimal, texts(root, ".//PrezzoTotale"))) == sign * invoice["net_eur"]
        assert sum(map(Decimal, texts(root, ".//Imposta"))) == sign * invoice["vat_eur"]
        assert set(texts(root, ".//CodiceValore")) == {invoice["pod"]}


@pytest.mark.parametrize(
    ("path", "value", "codes"),
    [
        (".//DettaglioLinee/AliquotaIVA", "0.00", {"00400"}),
        (".//DettaglioLinee[Natura]/AliquotaIVA", "10.00", {"00401"}),
        (".//DettaglioLinee/AliquotaIVA", "4.00", {"00419", "00443"}),
        (".//DatiRiepilogo/AliquotaIVA", "0.00", {"00429"}),
        (".//DatiRiepilogo[Natura]/AliquotaIVA", "5.00", {"00430"}),
        (".//DatiRiepilogo/Natura", "N4", {"00444"}),
        (".//Imposta", "99.00", {"00421"}),
        (".//PrezzoTotale", "99.00", {"00422", "00423"}),
        (".//Numero", "A", {"00425"}),
    ],
)
def test_the_sdi_checks_can_fail(xml, path, value, codes):
    root = copy.deepcopy(xml[made.HOUSEHOLD, MAY])
    root.find(path).text = value
    assert codes <= rejections(root)


def test_a_credit_note_gives_back_the_invoice_that_it_names(xml, invoices):
    note, invoice = xml[made.WITHDRAWN, MAY], xml[made.WITHDRAWN, APRIL]
    assert note.findtext(".//TipoDocumento") == "TD04"
    assert texts(note, ".//DatiFattureCollegate/*") == [invoices[made.WITHDRAWN, APRIL]["number"], "2026-05-10"]
    for tag in ("Quantita", "PrezzoUnitario", "PrezzoTotale"):
        assert texts(note, f".//{tag}") == texts(invoice, f".//{tag}")
    assert note.find(".//DatiPagamento") is None


def test_a_reversal_on_an_invoice_has_its_sign_in_the_price(xml):
    root = xml[made.ESTIMATED, MAY]
    (fee,) = root.xpath("//DettaglioLinee[starts-with(Descrizione, 'Storno') and contains(Descrizione, 'QCV')]")
    assert (fee.findtext("Quantita"), fee.findtext("PrezzoUnitario")) == ("1.00", "-7.50")  # 90 a year


def test_split_payment_leaves_the_vat_out_of_what_is_paid(xml, bills, invoices):
    root, invoice = xml[made.OFFICE, APRIL], invoices[made.OFFICE, APRIL]
    assert (root.get("versione"), root.findtext(".//CodiceDestinatario")) == ("FPA12", "UF0000")
    assert texts(root, ".//EsigibilitaIVA") == ["S"]
    assert figure(root, ".//ImportoPagamento") == invoice["net_eur"]
    assert root.findtext(".//IBAN") == "IT60X0542811101000000123456"
    assert "IT60 X054 2811 1010 0000 0123 456" in bills[made.OFFICE, APRIL]


def test_each_customer_is_addressed_as_sdi_needs(xml):
    assert texts(xml[made.TWO_MONTHS, MAY], ".//DatiTrasmissione/*")[-2:] == ["0000000", "prova@pec.example"]
    abroad = xml[made.TWO_PHASES, MAY]
    assert abroad.findtext(".//CodiceDestinatario") == "XXXXXXX"
    assert texts(abroad, ".//CessionarioCommittente//IdFiscaleIVA/*") == ["DE", "123456788"]
    assert texts(abroad, ".//CessionarioCommittente/Sede/*") == ["Via di Prova 1", "00000", "Köln", "DE"]


def test_stamp_duty_is_declared_above_the_sellers_threshold(varied, xml, tmp_path):
    home = with_seller(varied.home, stamp_duty={"above_eur": "77.47", "amount_eur": 2})
    render_month(home, APRIL, "fatturapa", tmp_path)
    stamped = [root for root in map(etree.parse, tmp_path.iterdir()) if root.findtext(".//ImportoBollo") == "2.00"]
    # Deposits: 30 kW at 11.50 for the office, 25 for a household.
    assert [root.findtext(".//CodiceValore") for root in stamped] == [made.OFFICE]
    assert xml[made.OFFICE, APRIL].findtext(".//ImportoBollo") == "2.00"  # without the setting too


def test_sdi_file_names_do_not_restart_with_the_year(varied, xml, invoices):
    assert {row["number"] for row in invoices.values()} >= {"2026/0000001", "2028/0000001"}
    names = {path.name for path in (varied.folder / "fatturapa").iterdir()}
    assert names == {f"IT12345670017_{root.findtext('.//ProgressivoInvio')}.xml" for root in xml.values()}
    assert all(re.fullmatch(r"IT\d{11}_[0-9A-Z]{5}\.xml", name) for name in names)
    assert len(names) == len(invoices)


def test_a_customers_text_stays_text(varied, xml, bills):
    root, bill = xml[made.ODD_NAME, MAY], bills[made.ODD_NAME, MAY]
    in_latin = ODD_TEXT.replace("Иван 李", "Ivan Li")
    assert root.findtext(".//CessionarioCommittente//Denominazione") == in_latin
    assert root.findtext(".//CessionarioCommittente//Indirizzo") == (in_latin * 2)[:60].strip()
    assert in_latin in texts(root, ".//Descrizione")
    assert ODD_TEXT.replace("李", "Li") in bill
    assert "../<C&10>" in bill
    assert all(re.fullmatch(r"\d{4}-\d{7}_IT999E\d{8}\.pdf", path.name) for path in (varied.folder / "pdf").iterdir())


def receipt_of(bill):
    """The scontrino's headings and amounts, as printed."""
    receipt = bill[bill.index("Scontrino dell'energia") : bill.index("Copia di cortesia")]
    headings = (
        "Quota per consumi|Quota fissa|Quota potenza|Energia reattiva|Ricalcoli|Altre partite|Bonus sociale"
        "|Accise e IVA|Totale bolletta|Prodotti e servizi|Canone|IVA versata|Totale da pagare|Totale a tuo credito"
    )
    return {name: euros(amount) for name, amount in re.findall(rf"({headings}).*? (−?[\d.]+,\d\d €)(?!/)", receipt)}


def test_the_scontrino_adds_up_to_the_invoice(bills, invoices):
    for key, bill in bills.items():
        running = 0
        for heading, amount in receipt_of(bill).items():
            if heading.startswith("Totale"):
                assert amount == running, (key, heading)
            else:
                running += amount
        assert running == invoices[key]["payable_eur"]
        assert "BOZZA" not in bill.upper()


def test_extras_and_the_tv_licence_follow_the_bills_total(varied, bills):
    receipt = receipt_of(bills[made.HOUSEHOLD, MAY])
    assert list(receipt)[-4:] == ["Totale bolletta", "Prodotti e servizi", "Canone", "Totale da pagare"]
    # Green is 48 a year plus 10%, and DomusTech 84 a year with its VAT.
    assert (receipt["Prodotti e servizi"], receipt["Canone"]) == (Decimal("4.40") + 7, 9)
    lines = matching(varied.export("lines", "2026-05"), pod=made.HOUSEHOLD)
    assert receipt["Bonus sociale"] == total(lines, component="social_bonus_medium") < 0


def test_every_line_is_printed_with_its_own_amount(varied, bills):
    for line in matching(varied.export("lines", "2026-05"), pod=made.OFFICE):
        amount = f"{line['amount_eur']:.2f}".replace(".", ",")
        row = rf"{re.escape(line['description'])} 01/05 – 31/05 [a-zW ]+ [\d.,]+ [\d,]+ 22% {amount}"
        assert re.search(row, bills[made.OFFICE, MAY]), line


@pytest.mark.parametrize(
    ("point", "month", "shown"),
    [
        (
            made.HOUSEHOLD,
            MAY,
            ["Prezzo per kWh consumato = PUN orario × (1 + λ)", "800 000 001", "Gas naturale 32,00%"],
        ),
        (made.ESTIMATED, APRIL, ["I consumi di aprile 2026 sono stimati", "Deposito cauzionale 25,00 €"]),
        (made.ESTIMATED, MAY, ["al posto dei consumi stimati", "Consumi ricalcolati: −30 kWh", "30/04/2026 Rilevata"]),
        (made.ESTIMATED, MAY, ["Lettura iniziale 5.000 il 31/03/2026 (rilevata), finale 5.170 il 30/04/2026"]),
        (made.ESTIMATED, MAY, ["dal 25/06/2026 al 30/06/2026", "conciliazione.arera.it", "www.arera.it"]),
        (made.OFFICE, MAY, ["Energia reattiva 1.020 kvarh", "30 kW × mesi", "scissione dei pagamenti"]),
        (
            made.TWO_MONTHS,
            MAY,
            ["01/04/2026 – 31/05/2026", "2 mesi", "482 kWh", "(PUN mensile + corrispettivo A)", "31/03/2027"],
        ),
        (made.CREDITED, APRIL, ["Bolletta di chiusura"]),
        (made.CREDITED, MAY, ["Nota di credito", "rettifica dei dati di misura", "−101 kWh", "Non devi pagare nulla"]),
        (made.WITHDRAWN, MAY, ["variazione dei dati contrattuali", "storno della fattura 2026/"]),
        (made.ONE_OFF, MAY, ["Gestione della pratica 23,00 €", "non contiene consumi"]),
        (made.TWO_PHASES, APRIL, ["Prezzo fisso", "Scadenza: 15/05/2026"]),
        (made.TWO_PHASES, MAY, ["01/05/2026 – 15/05/2026 F1", "16/05/2026 – 31/05/2026 Unica", "1 mese"]),
        (made.HOUSEHOLD, JUNE, ["Modulo per eccepire la prescrizione", "(importi risalenti a più di due anni)"]),
    ],
)
def test_a_bill_says_what_is_special_about_it(bills, point, month, shown):
    assert [words for words in shown if words not in bills[point, month]] == []
    assert ("prescrizione" in bills[point, month]) == (month == JUNE)


def test_ricalcoli_is_one_figure_wherever_it_appears(varied, bills):
    for point in (made.ESTIMATED, made.CREDITED, made.WITHDRAWN):
        lines = matching(varied.export("lines", "2026-05"), pod=point, supply_month="2026-04")
        expected = sum(total(lines, section=name) for name in ("sales", "network", "system"))
        shown = re.findall(r"Ricalcoli(?:\. Abbiamo ricalcolato [^:]*:)? (−?[\d.]+,\d\d €)", bills[point, MAY])
        assert [euros(amount) for amount in shown] == [expected] * 3  # the front, the scontrino, the table
        assert "RICALCOLI" not in bills[point, MAY]  # as a caption, such as the offer box's


def chart_of(bill):
    figures = re.search(r"mese per mese, in kWh ([\d .]*)", bill)
    return sorted(figures[1].split()) if figures else []


def test_the_chart_shows_what_was_known_at_the_time(bills):
    assert chart_of(bills[made.ESTIMATED, APRIL]) == ["200"]  # 2,400 a year
    assert chart_of(bills[made.ESTIMATED, MAY]) == ["170", "220"]
    assert chart_of(bills[made.WITHDRAWN, MAY]) == []


def test_a_seller_that_gives_little_has_nothing_made_up(varied, tmp_path):
    keys = dict.fromkeys(("iban", "phone", "email", "website", "complaints", "fault_phone", "registration"))
    home = with_seller(varied.home, **keys, fuel_mix=[], notices=[], fault_phones={})
    bill = pdf_text(render_month(home, JUNE, "pdf", tmp_path, pod=made.OFFICE).first_path).lower()
    assert "scontrino" in bill
    assert [
        words
        for words in ("guasti", "bonifico", "mix", "servizio clienti", "reclami", "reclamo scritto", "risultano")
        if words in bill
    ] == []


def test_the_logo_and_a_template_come_from_the_settings(varied, tmp_path):
    (tmp_path / "logo.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="20"><text y="15">MARCHIO</text></svg>'
    )
    (tmp_path / "own.typ").write_text(
        '#import "front.typ": *\n#masthead()\nGentile #bill.customer.name: #bill.seller.fault_phone'
    )
    keys = {"logo": tmp_path / "logo.svg", "template": tmp_path / "own.typ", "fault_phones": {"it999": "112233"}}
    bill = pdf_text(render_month(with_seller(varied.home, **keys), MAY, "pdf", tmp_path, pod=made.OFFICE).first_path)
    assert "MARCHIO" in bill
    assert bill.endswith("Gentile Impresa di Prova S.r.l.: 112233")


def test_a_template_folder_replaces_only_its_own_files(varied, tmp_path):
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "details.typ").write_text("#let details() = [Dettaglio su richiesta]")
    home = with_seller(varied.home, template=tmp_path / "own")
    bill = pdf_text(render_month(home, MAY, "pdf", tmp_path, pod=made.OFFICE).first_path)
    assert ("Scontrino" in bill, "su richiesta" in bill, "Elementi di dettaglio" in bill) == (True, True, False)


@pytest.mark.parametrize(
    ("key", "name", "content", "message"),
    [
        ("template", "own.typ", "\n#nothing", "the template fails: bill.typ:2: unknown variable: nothing"),
        ("template", "own.typ", None, "seller.template: .*own.typ does not exist"),
        ("logo", "logo.png", "not a picture", "seller.logo: .*logo.png: "),
        ("logo", "logo.doc", "", "not a PNG, JPEG or SVG"),
    ],
)
def test_a_broken_template_or_logo_stops_the_command(varied, tmp_path, key, name, content, message):
    if content is not None:
        (tmp_path / name).write_text(content)
    with pytest.raises(BollettaError, match=message):
        render_month(with_seller(varied.home, **{key: tmp_path / name}), MAY, "pdf", tmp_path / "out", pod=made.OFFICE)
    assert not list(tmp_path.glob("out/*"))


@pytest.mark.parametrize("names", ["bill.typ", "front.typ details.typ", "essentials.typ style.typ"])
def test_files_of_the_first_releases_template_still_work(varied, tmp_path, names):
    (tmp_path / "own").mkdir()
    with tarfile.open(Path(__file__).with_name("first-release-template.tar.xz")) as packed:
        for name in names.split():
            (tmp_path / "own" / name).write_bytes(packed.extractfile(name).read())
    home = with_seller(varied.home, template=tmp_path / "own")
    bill = pdf_text(render_month(home, MAY, "pdf", tmp_path, pod=made.ESTIMATED).first_path)
    (invoice,) = matching(varied.export("invoices", "2026-05"), pod=made.ESTIMATED)
    assert receipt_of(bill)["Totale da pagare"] == invoice["payable_eur"]
    parts = ("Box dell'offerta", "al posto dei consumi stimati", "Comunicazioni", "storno della fattura")
    assert [words for words in parts if words not in bill] == []


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_an_interrupted_render_resumes(varied, tmp_path):
    def interrupt(done, total):
        if done == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        render_month(varied.home, MAY, "fatturapa", tmp_path, progress=interrupt)
    emptied, marked, _ = sorted(tmp_path.iterdir())
    emptied.write_text("")
    marked.write_text("kept")
    steps = []
    report = render_month(varied.home, MAY, "fatturapa", tmp_path, progress=lambda *step: steps.append(step))
    assert (report.written, report.already_there, len(report.faults)) == (7, 2, 1)
    assert (marked.read_text(), emptied.read_text()[:5], steps[-1]) == ("kept", "<?xml", (10, 10))


def test_the_parts_make_up_the_month(varied, xml, tmp_path):
    reports = [render_month(varied.home, MAY, "fatturapa", tmp_path, part=(index, 3)) for index in range(3)]
    assert [(report.done, report.already_there) for report in reports] == [(3, 0), (3, 0), (4, 0)]
    assert contents(tmp_path).items() <= contents(varied.folder / "fatturapa").items()


def test_several_processes_write_what_one_does(varied, xml, tmp_path, monkeypatch):
    monkeypatch.setattr("bolletta.documents.render._INVOICES_PER_PROCESS", 2)
    home, steps = replace(varied.home, settings=varied.home.settings.model_copy(update={"threads": 2})), []
    report = render_month(home, MAY, "fatturapa", tmp_path, part=(1, 2), progress=lambda *step: steps.append(step))
    assert (report.written, [fault["pod"] for fault in report.faults]) == (4, [made.MISTYPED])
    assert (steps[-1], (1, 5) in steps) == ((5, 5), False)  # one process would tell every step
    assert contents(tmp_path).items() <= contents(varied.folder / "fatturapa").items()


def test_a_daemonic_worker_renders_the_same_bytes(varied, bills, tmp_path):
    arguments = (Home.open(varied.home.root), MAY, "pdf", tmp_path)
    worker = multiprocessing.get_context("spawn").Process(
        target=render_month, args=arguments, kwargs={"pod": made.OFFICE}, daemon=True
    )
    worker.start()
    worker.join()
    assert len(contents(tmp_path)) == 1
    assert contents(tmp_path).items() <= contents(varied.folder / "pdf").items()


@pytest.fixture
def own_copy(varied, home):
    """The same retailer in the `cli` fixture's home, free to be changed."""
    shutil.copytree(varied.home.root, home.root, dirs_exist_ok=True)
    return Retailer(home.root.parent, made.SELLER)


def test_mended_data_lets_an_issued_invoice_out(own_copy, cli, tmp_path):
    command = ("render", "2026-05", "--format", "fatturapa", "-o", tmp_path / "out")
    outcome = cli(*command)
    assert (outcome.code, outcome.out.split(":")[0]) == (3, "9 written, 0 already there, 1 not rendered")
    assert f"{made.MISTYPED}: invoice 202605-1-{made.MISTYPED}-1 not rendered: tax_code RCCMNL83S18D969X" in outcome.err

    own_copy.contracts(made.contract(made.MISTYPED, customer_id="another"))
    assert cli(*command).code == 3

    shutil.rmtree(tmp_path / "out")
    own_copy.contracts(made.contract(made.MISTYPED, city="Lodi"), made.contract(made.HOUSEHOLD, name="Lodi"))
    assert cli(*command).code == 0
    written = contents(tmp_path / "out").values()
    assert len(written) == 10
    assert not any(b"Lodi" in content or b"D969X" in content for content in written)


def test_a_draft_is_marked_and_never_taken_for_another(cli, tmp_path):
    retailer, output = Retailer(tmp_path, made.SELLER), tmp_path / "out"
    retailer.contracts(made.contract(made.HOUSEHOLD, made.FIRM, offer="duferco-fix-adagio", annual_kwh=1200))
    assert "draft them with `bolletta bill 2026-04`" in cli("render", "2026-04", "-o", output).err

    retailer.bill("2026-04")
    first = pdf_text(render_month(retailer.home, APRIL, "pdf", output).first_path)
    assert "Bozza del 10/05/2026, da non pagare" in first
    outcome = cli("render", "2026-04", "--format", "fatturapa", "-o", output)
    assert (outcome.code, "is a draft" in outcome.err) == (1, True)

    run = retailer.bill("2026-04", "2026-05-11")
    assert "Bozza del 11/05/2026" in pdf_text(render_month(retailer.home, APRIL, "pdf", output).first_path)
    issue_run(retailer.home, run.run_id)
    assert cli("render", "2026-04", "-o", output).out.startswith("1 written")
    assert [name[:5] for name in sorted(contents(output))] == ["2026-", "BOZZA", "BOZZA"]


def test_mistakes_in_the_call_are_named(own_copy, cli, home, tmp_path):
    (tmp_path / "file").write_text("")
    assert "has no invoice for 2026-04" in cli("render", "2026-04", "--pod", made.TWO_MONTHS, "-o", tmp_path).err
    assert f"{tmp_path / 'file'}: File exists" in cli("render", "2026-04", "-o", tmp_path / "file").err
    assert cli("render", "2026-04", "--format", "docx", "-o", tmp_path).code == 2
    (home.root / "bolletta.toml").unlink()
    outcome = cli("render", "2026-04", "-o", tmp_path)
    assert (outcome.code, "needs a [seller] table" in outcome.err) == (1, True)
