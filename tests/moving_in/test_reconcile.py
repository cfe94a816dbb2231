"""Made-up invoices of another system, made from ours by planting known differences."""

import base64
import csv
import io
import zipfile
from decimal import ROUND_HALF_UP, Decimal

import pytest
from asn1crypto import cms

from bolletta import api
from bolletta.cli.main import run
from tests.support.documents import FIRM, PERSON, SELLER
from tests.support.retailer import Retailer, matching, pod, total

FIRMS = [pod(number) for number in range(1, 17)]
HOUSEHOLD, HOURLY, TRUED_UP, CREDITED, HELD = map(pod, range(21, 26))
LEFT_THERE, STRANGER = pod(98), pod(99)
SECTIONS = ("sales", "network", "system", "excise")


def cents(amount):
    return Decimal(amount).quantize(Decimal("0.01"), ROUND_HALF_UP)


@pytest.fixture(scope="module")
def retailer(tmp_path_factory):
    """April and May are issued. May has a true-up, a credit note and a held point."""
    retailer = Retailer(tmp_path_factory.mktemp("reconcile"), SELLER)
    start = {"start_date": "2026-04-01"}
    retailer.contracts(
        *({"pod": point, **start, **FIRM, "offer": "duferco-fix-adagio", "power_kw": 10} for point in FIRMS),
        {"pod": HOUSEHOLD, **start, **PERSON, "options": "green", "social_bonus": 2},
        {"pod": HOURLY, **start, **FIRM, "offer": "argos-business-dinamico", "power_kw": 10, "payment": "other"},
        {"pod": TRUED_UP, **start, **PERSON, "annual_kwh": 4800},
        {"pod": CREDITED, **start, **PERSON, "annual_kwh": 4800, "end_date": "2026-04-30"},
        {"pod": HELD, "start_date": "2026-05-01", **PERSON},
    )
    retailer.table([{"pod": LEFT_THERE, "billed_until": "2026-05-31"}])
    retailer.prices("2026-04", "2026-05")
    retailer.pra("2026-04", "2026-05")
    ends = ("2026-03-31", "2026-04-30", "2026-05-31")
    retailer.readings(
        *(
            (point, day, (1000 + step * (211 + 67 * place), 1000 + step * 150, 1000 + step * 140))
            for place, point in enumerate([*FIRMS, HOURLY])
            for step, day in enumerate(ends)
        ),
        *((HOUSEHOLD, day, 1000 + step * 190) for step, day in enumerate(ends)),
        *((point, ends[0], 1000) for point in (TRUED_UP, CREDITED)),
    )
    retailer.bill("2026-04", issue=True)
    retailer.readings((TRUED_UP, ends[2], 1610), (CREDITED, ends[1], 1100))
    retailer.bill("2026-05", issue=True)
    retailer.ours = {
        invoice["pod"]: {name: invoice[name] for name in ("pod", "kwh", "net_eur", "vat_eur", "total_eur")}
        for invoice in retailer.export("invoices", "2026-05")
    }
    retailer.lines = retailer.export("lines", "2026-05")
    for point, row in retailer.ours.items():
        row |= {f"{section}_eur": total(retailer.lines, pod=point, section=section) for section in SECTIONS}
    return retailer


def write_table(path, rows, columns=None):
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, columns or list(rows[0]), extrasaction="ignore")
        writer.writeheader()
        writer.writerows(rows)
    return path


def reconcile(retailer, *paths, **options):
    return api.reconcile("2026-05", paths, home=retailer.home.root, **options)


def by_pod(result):
    return {row["pod"]: row for row in result.differences.to_pylist()}


def planted(retailer):
    rows = {point: dict(row) for point, row in retailer.ours.items()}

    def charge(point, section, amount, vat_rate=22):
        row = rows[point]
        row[f"{section}_eur"] += cents(amount)
        row["net_eur"] += cents(amount)
        row["vat_eur"] = cents(row["net_eur"] * vat_rate / 100)
        row["total_eur"] = row["net_eur"] + row["vat_eur"]

    for point in FIRMS[:5]:
        charge(point, "sales", rows[point]["kwh"] * Decimal("0.0044"))
    for point in FIRMS[5:8]:
        charge(point, "network", "-1.37")
    charge(FIRMS[8], "sales", 0, vat_rate=10)
    charge(FIRMS[9], "excise", -rows[FIRMS[9]]["excise_eur"])
    charge(FIRMS[10], "sales", "12.71")
    rows[FIRMS[10]]["kwh"] += 50
    charge(FIRMS[11], "sales", "0.01")
    del rows[FIRMS[12]]
    return [*rows.values(), *(rows[FIRMS[13]] | {"pod": point} for point in (HELD, LEFT_THERE, STRANGER))]


CAUSES = {
    **dict.fromkeys(FIRMS[:5], ("per_kwh", "they charge 0.0044 EUR more a kWh")),
    **dict.fromkeys(FIRMS[5:8], ("per_month", "they charge 1.37 EUR less a month")),
    FIRMS[8]: ("vat", "other VAT: VAT at 10%, ours at 22%"),
    FIRMS[9]: ("excise", "other excise: they charge none"),
    FIRMS[10]: ("other_kwh", "other kWh; kWh +50.000"),
    FIRMS[12]: ("only_ours", "only we billed"),
    HELD: ("only_theirs", "only they billed: held here"),
    LEFT_THERE: ("only_theirs", "only they billed: its opening balance covers the month"),
    STRANGER: ("only_theirs", "only they billed: not billed here"),
}


@pytest.mark.parametrize("columns", [None, ["pod", "kwh", "total_eur"]], ids=["every figure", "totals alone"])
def test_each_planted_difference_is_found_with_its_cause(retailer, tmp_path, columns):
    result = reconcile(retailer, write_table(tmp_path / "theirs.csv", planted(retailer), columns))
    found = by_pod(result)
    assert {point: row["cause"] for point, row in found.items()} == {point: each[0] for point, each in CAUSES.items()}
    for point, (_, words) in CAUSES.items():
        assert found[point]["detail"].startswith(words)
    lower = found[FIRMS[5]]
    assert lower["our_eur"] == retailer.ours[FIRMS[5]]["total_eur"]
    assert lower["difference_eur"] == lower["their_eur"] - lower["our_eur"] < -1
    (finding,) = matching(result.findings, cause="per_kwh")
    assert (finding["point_count"], finding["offer"]) == (5, "duferco-fix-adagio")
    sizes = [each["higher_eur"] + each["lower_eur"] for each in result.findings]
    assert sizes == sorted(sizes, reverse=True)
    assert "5 points on duferco-fix-adagio: they charge 0.0044 EUR more a kWh" in result.page.read_text()


def test_the_command_prints_only_the_differences_and_exits_with_3(retailer, tmp_path, capfd):
    def command(*arguments):
        code = run(["--home", str(retailer.home.root), "reconcile", *map(str, arguments)])
        return code, *capfd.readouterr()

    theirs = write_table(tmp_path / "theirs.csv", planted(retailer))
    code, out, _ = command("2026-05", theirs, "--format", "csv", "--tolerance", "2")
    assert code == 3
    assert {row["pod"] for row in csv.DictReader(io.StringIO(out))} == CAUSES.keys() - set(FIRMS[5:8])
    same = write_table(tmp_path / "same.csv", list(retailer.ours.values()))
    assert command("2026-05", same)[:2] == (0, "")
    assert command("2026-05", same, "--tolerance", "-1")[0] == 2
    assert "run `bolletta bill 2026-06` first" in command("2026-06", same)[2]


def test_a_distributors_table_is_compared_by_section_for_its_period(retailer, tmp_path):
    """May's invoice has April's true-up too, which the distributor's row for May has not."""
    lines = matching(retailer.lines, pod=TRUED_UP, section="network")
    may = total([line for line in lines if str(line["supply_month"]).startswith("2026-05")])
    assert may != total(lines)
    path = tmp_path / "trasporto.csv"
    rows = [(TRUED_UP, "05/2026", may), (TRUED_UP, "giugno 2026", 99), (FIRMS[0], "01/05/2026 - 31/05/2026", 1)]
    text = "".join(f"{point};{period};{amount:.2f}\n".replace(".", ",") for point, period, amount in rows)
    path.write_text(f"POD;Periodo;Trasporto\n{text}Totale;;100,00\n")
    result = reconcile(retailer, path, pods=[TRUED_UP, FIRMS[0]])
    (row,) = result.differences.to_pylist()
    assert (row["pod"], row["figure"], row["our_eur"]) == (
        FIRMS[0],
        "network_eur",
        retailer.ours[FIRMS[0]]["network_eur"],
    )
    assert result.notes == ["passed over 1 row whose period is outside 2026-05"]
    assert result.problems == [f"{path}: line 5, column POD: 'Totale' is not a POD, such as IT001E12345678"]


def signed(content, *, in_pieces=False):
    """A CMS envelope with no signer. Streaming signers cut the content into pieces, with no length given."""
    if in_pieces:
        pieces = b"".join(
            b"\x04\x64" + content.ljust(-(-len(content) // 100) * 100)[at : at + 100]
            for at in range(0, len(content), 100)
        )
        opening = "3080 06092a864886f70d010702 a080 3080 020101 3100 3080 06092a864886f70d010701 a080 2480"
        return bytes.fromhex(opening) + pieces + bytes.fromhex("0000 0000 0000 3100 0000 0000 0000")
    inner = {"content_type": "data", "content": content}
    data = {"version": "v1", "digest_algorithms": [], "encap_content_info": inner, "signer_infos": []}
    return cms.ContentInfo({"content_type": "signed_data", "content": data}).dump()


def test_our_own_einvoices_show_no_difference_however_they_are_wrapped(retailer, tmp_path):
    rendered = tmp_path / "rendered"
    assert (
        run(["--home", str(retailer.home.root), "render", "2026-05", "--format", "fatturapa", "-o", str(rendered)]) == 0
    )
    contents = [path.read_bytes() for path in sorted(rendered.rglob("*.xml"))]
    assert len(contents) == len(retailer.ours)
    assert any(b"TD04" in content for content in contents)
    bodies = [content[content.index(b"<FatturaElettronicaBody>") : content.rindex(b"</p:")] for content in contents]
    wrappers = [
        signed,
        lambda content: signed(content, in_pieces=True),
        lambda content: base64.encodebytes(signed(signed(content))),
        bytes,
    ]
    with zipfile.ZipFile(tmp_path / "sdi.zip", "w") as archive:
        archive.writestr("lotto.xml", contents[0].replace(bodies[0], b"".join(bodies[:6])))
        for place, content in enumerate(contents[5:]):
            archive.writestr(f"{place}.xml.p7m", wrappers[place % 4](content))
        archive.writestr("0_MT_001.xml", "<FileMetadati/>")
    result = reconcile(retailer, tmp_path / "sdi.zip")
    assert (result.point_count, result.differences.to_pylist(), result.problems) == (len(contents), [], [])
    assert result.notes == ["passed over 1 SdI message", "passed over 1 repeated e-invoice"]
    for figure in ("kwh", "system_eur"):  # raises if the figure was not read
        assert not reconcile(retailer, tmp_path / "sdi.zip", only=[figure]).differences.num_rows


def einvoice(number, lines, general=""):
    """Each line is (description, amount, further XML), all at 22%."""
    net = sum(amount for _, amount, _ in lines)
    details = "".join(
        f"<DettaglioLinee><NumeroLinea>{place}</NumeroLinea><Descrizione>{text}</Descrizione>{more}"
        f"<PrezzoTotale>{amount}</PrezzoTotale><AliquotaIVA>22.00</AliquotaIVA></DettaglioLinee>"
        for place, (text, amount, more) in enumerate(lines, 1)
    )
    return (
        '<ns2:FatturaElettronica xmlns:ns2="urn:made-up"><FatturaElettronicaHeader/><FatturaElettronicaBody>'
        f"<DatiGenerali><DatiGeneraliDocumento><TipoDocumento>TD01</TipoDocumento><Numero>{number}</Numero>"
        f"</DatiGeneraliDocumento>{general}</DatiGenerali><DatiBeniServizi>{details}<DatiRiepilogo>"
        f"<ImponibileImporto>{net}</ImponibileImporto><Imposta>{cents(net * 22 / Decimal(100))}</Imposta>"
        "</DatiRiepilogo></DatiBeniServizi></FatturaElettronicaBody></ns2:FatturaElettronica>"
    )


def test_other_systems_name_the_pod_and_the_lines_as_they_like(retailer, tmp_path):
    def lines(point, more="", sales="Spesa per la materia energia", moved=0, kwh=0):
        ours = retailer.ours[point]
        measure = f"<Quantita>{ours['kwh'] + kwh}</Quantita><UnitaMisura>KWH</UnitaMisura>"
        return [
            (sales, ours["sales_eur"] + moved, more),
            (
                "Spesa per trasporto, gestione contatore e oneri sistema",
                ours["network_eur"] + ours["system_eur"] - moved,
                more,
            ),
            ("Imposte", ours["excise_eur"], more + measure),
        ]

    one, two, three, four, five, six = points = FIRMS[:6]
    in_other_data = f"<AltriDatiGestionali><RiferimentoTesto>{one}</RiferimentoTesto></AltriDatiGestionali>"
    files = {
        "1.xml": einvoice(1, lines(one, in_other_data, kwh=7)),
        "2.xml": einvoice(
            2, lines(two, moved=3), f"<DatiContratto><IdDocumento>{two.lower()}</IdDocumento></DatiContratto>"
        ),
        "3.xml": einvoice(3, [(f"POD {three}", 0, ""), *lines(three), (f"POD {four}", 0, ""), *lines(four, moved=5)]),
        "4.xml": einvoice(4, lines(five, sales=f"Paniere blu {five}", moved=2)),
        "5.xml": einvoice(5, lines(six)),
        "6.xml.p7m": signed(einvoice(6, lines(six)).encode())[:300],
        "7.xml": '<!DOCTYPE a [<!ENTITY b "c">]>' + einvoice(7, lines(six)),
    }
    (folder := tmp_path / "theirs").mkdir()
    for name, content in files.items():
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())

    result = reconcile(retailer, folder, pods=points)
    causes = {one: "other_kwh", two: "other_sections", four: "other_sections", six: "only_ours"}
    assert {point: row["cause"] for point, row in by_pod(result).items()} == causes
    assert "[reconcile.sections] does not know: 'Paniere blu" in result.notes[0]
    for problem, words in zip(result.problems, ("names no POD", "damaged or cut short", "DOCTYPE"), strict=True):
        assert words in problem

    (retailer.home.root / "bolletta.toml").write_text(f'{SELLER}\n[reconcile.sections]\nsales = ["^paniere"]\n')
    assert by_pod(reconcile(retailer, folder, pods=points))[five]["difference_eur"] == 2


def test_a_folder_of_several_months_gives_each_point_its_own(retailer, tmp_path):
    """Periods dated from reading to reading, June's invoice with a recalculation of May, and no periods at all."""
    periods = {
        FIRMS[0]: [("03-31", "04-30"), ("04-30", "05-31"), ("05-31", "06-30")],
        FIRMS[1]: [("04-01", "05-01"), ("05-01", "06-01"), ("06-01", "07-01")],
        FIRMS[2]: [("05-01", "05-31"), ("05-01", "06-30")],
        FIRMS[3]: [None, None],
    }
    dates = "<DataInizioPeriodo>2026-{}</DataInizioPeriodo><DataFinePeriodo>2026-{}</DataFinePeriodo>"
    for point, each in periods.items():
        for place, period in enumerate(each):
            line = (f"Fornitura {point}", retailer.ours[point]["net_eur"], dates.format(*period) if period else "")
            (tmp_path / f"{point}-{place}.xml").write_text(einvoice(f"{point}-{place}", [line]))
    (row,) = reconcile(retailer, tmp_path, pods=list(periods)).differences.to_pylist()
    assert row["pod"] == FIRMS[3]
    assert "theirs is the sum of 2 invoices" in row["detail"]


def test_a_tables_credit_note_takes_back_with_a_minus_or_without(retailer, tmp_path):
    kinds = [("Fattura", 1), ("Nota di credito", 1), ("TD01", 1), ("TD04", -1), ("", 1)]
    ours = retailer.ours[FIRMS[0]]
    rows = [
        {"pod": FIRMS[0], "Tipo documento": kind, "kwh": sign * int(ours["kwh"]), "total_eur": sign * ours["total_eur"]}
        for kind, sign in kinds
    ]
    result = reconcile(retailer, write_table(tmp_path / "theirs.csv", rows), pods=[FIRMS[0]])
    assert (result.point_count, result.differences.num_rows, result.problems) == (1, 0, [])
