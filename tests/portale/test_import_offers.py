"""`import-offers` on made-up files."""

from decimal import Decimal

import pytest

from bolletta.errors import BollettaError
from bolletta.portale.importing import import_offers
from bolletta.tariffs.book import load_book
from bolletta.tariffs.energy import week_of
from tests.support.portale import PLACET_HEADER, component, discount, index, market, offer, row, tag
from tests.support.retailer import Retailer, pod, total

PRICE = component(row("0.12"))
WEEK = {f"F_{day}": "32-2,80-1,96-2" for day in ("LUNEDI", "MARTEDI", "MERCOLEDI", "GIOVEDI", "VENERDI")} | {
    "F_SABATO": "96-2",
    "F_DOMENICA": "96-2",
}
PLACET_ROW = "Prova,01234567890,Casa,P1,01/01/2026,31/12/2026,domestico,prezzo fisso,120,,,,,0.2,0.18,0.19,"


def imported(home, content, **choice):
    path = home.root / "published"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return import_offers(home, path, **choice)


def by_band(*prices):
    return component(*(row(price, band=f"0{place}") for place, price in enumerate(prices, 1)))


# Each with its energy and sales charges in the first month, for F1, F2 and F3 of 100, 60 and 40 kWh and a PUN of 0.1.
BILLED = {
    "bands": (offer("bands", by_band("0.15", "0.1", "0.05"), bands="03"), 15 + 6 + 2),
    "f2-f13": (offer("f2-f13", component(row("0.2", band="02"), row("0.1", band="92")), bands="92"), 12 + 14),
    "factor": (offer("factor", index(COEFFICIENTE="1.2"), component(row(0)), kind="02"), "26.40"),  # 200 x 0.12 x 1.1
    "first-months": (offer("first-months", component(row("0.2"), row("0.1", period={"DURATA": 3}))), 20),
    "ended": (offer("ended", component(row("0.2"), row("0.1", period={"VALIDO_FINO": "03/2026"}))), 40),
    "spring": (offer("spring", component(row("0.2"), row("0.15", period={"MESE_VALIDITA": ["04", "05"]}))), 30),
    # A twelfth of 600 kWh is 50.
    "tiers": (offer("tiers", component(row("0.2"), row("0.1", CONSUMO_DA=0, CONSUMO_A=600))), 5 + 30),
    "mixed": (
        offer(
            "mixed",
            index(),
            component(row("0.2", band="01", TIPO_PREZZO="01"), row("0.01", band="91", TIPO_PREZZO="02")),
            kind="04",
            bands="91",
        ),
        20 + 12,
    ),
    "own-week": (
        offer("own-week", tag("FasceOrarieSettimanale", **WEEK), by_band("0.1", "0.1"), bands="02"),
        20,
    ),
    "fees": (
        offer(
            "fees",
            PRICE,
            component(row(120, "01"), area="01"),
            component(row(8, "02"), area="01"),
            component(row(15, "05"), area="05"),
            component(row("0.01"), area="02", kind="02"),
            component(row("0.5"), area="06", kind="02"),
        ),
        24 + 10 + 2 + 15 + 2,  # the green option is not taken
    ),
    "discounts": (
        offer(
            "discounts",
            PRICE,
            discount(10, "06"),
            discount(24, "01", kind="01"),
            discount(5, "05", validity="01"),
            discount("0.02", "03", tier=(0, 600)),
            discount(50, "06", validity="03"),
            discount(60, "01", condition="01"),
            discount(60, "01", condition="99"),
        ),
        24 - Decimal("2.40") - 2 - 5 - 1,
    ),
    "band-discount": (
        offer(
            "band-discount",
            by_band("0.15", "0.1", "0.05"),
            discount(50, "06", CODICE_COMPONENTE_FASCIA="91"),
            bands="03",
        ),
        15 + 3 + 1,
    ),
}


@pytest.fixture(scope="module")
def billed_lines(tmp_path_factory):
    retailer = Retailer(tmp_path_factory.mktemp("imported"))
    subscription = offer(
        "subscription", component(row("0.3"), area="02"), component(row(600, "01"), area="01"),
        OFFERTA_ONNICOMPRENSIVA="02", CONSUMO_CANONE=1200,
    )  # fmt: skip
    report = imported(retailer.home, market(*(text for text, _ in BILLED.values()), subscription))
    assert report.left_out == []
    points = {pod(place): name for place, name in enumerate([*BILLED, "subscription"], 1)}
    retailer.contracts(*({"pod": point, "offer": name, "start_date": "2026-04-01"} for point, name in points.items()))
    retailer.prices("2026-04")
    retailer.pra("2026-04")
    retailer.readings(*((point, "2026-03-31", (100, 100, 100)) for point in points))
    retailer.readings(*((point, "2026-04-30", (200, 160, 140)) for point in points))
    retailer.bill("2026-04")
    lines = retailer.export("lines", "2026-04")
    return {name: [line for line in lines if line["pod"] == point] for point, name in points.items()}


@pytest.mark.parametrize("name", BILLED)
def test_an_imported_offer_bills_its_prices(billed_lines, name):
    lines = billed_lines[name]
    assert total(lines, section="sales") - total(lines, component="cdispd") == Decimal(BILLED[name][1])
    assert total(lines, component="cdispd") == Decimal("3.11")  # 200 kWh at April's 0.015531


def test_a_subscription_is_all_that_is_paid_before_taxes(billed_lines):
    lines = billed_lines["subscription"]
    assert total(lines) - total(lines, section="excise") == 50 + (200 - 100) * Decimal("0.3")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (offer("x", by_band("0.13", "0.13", "1.3"), bands="03"), "a price of 1.3 EUR/kWh is impossible"),
        (offer("x", index(), by_band("0.02", "0.02", "0.2"), bands="03", kind="02"), "F3, 0.2 EUR/kWh, is 10 times"),
        (offer("x", index(COEFFICIENTE="1.1"), PRICE, kind="02"), "losses, which would count twice"),
        (offer("x", PRICE, component(row(96), area="02")), "96 EUR/kWh is impossible"),
        (offer("x", by_band("0.1", "0.1"), bands="03"), "fixed price of F3 is missing"),
        (offer("x"), "fixed price of F0 is missing"),
        (offer("x", component(row("0,12"))), "PREZZO is '0,12', not a number"),
        (offer("x", component(row(""))), "PREZZO is missing"),
        (offer("x", component(row("0.1"), row("0.2"))), "two prices for the same band"),
        (offer("x", component(row("0.1", "04"))), "UNITA_MISURA 04"),
        (offer("x", PRICE, kind="02"), "names no index"),
        (offer("x", index("05"), PRICE, kind="02"), "indexed to PE"),
        (offer("x", PRICE, discount("0.1", "03"), discount("0.1", "03")), "add up to 0.2 EUR/kWh"),
        (offer("x", PRICE, discount(150, "06")), "an offer file cannot express it"),
        (offer("x", PRICE, TIPO_MERCATO="02"), "gas"),
        (offer("x", PRICE, bands="02"), "need FasceOrarieSettimanale"),
        (offer("x", tag("FasceOrarieSettimanale", **WEEK | {"F_SABATO": "30-1,96-2"}), bands="02"), "within an hour"),
        (offer("x", PRICE, dispatching=["99"]), "no VALORE_DISP"),
        (offer("", PRICE), "its code is missing"),
        (offer("x", PRICE) + offer("X", component(row("0.2"))), "offer 1 and offer 2 have this code"),
    ],
)
def test_a_wrong_offer_is_left_out_alone(home, text, cause):
    report = imported(home, market(text, offer("sound", PRICE)))
    assert cause in report.left_out[0][1]
    assert [path.name for path in report.folder.iterdir()] == ["sound.yaml"]


@pytest.mark.parametrize(
    ("customer", "listed", "passed"),
    [
        ("01", "14 01 13 11", ["cdispd", "dispbt"]),
        ("01", "02", ["dispatching", "capacity_protected"]),
        ("02", "03 04 05 06 08 09 11 12 13", ["dispatching", "capacity_monthly", "recovery"]),
        ("02", "03 06 10 12", ["msd", "terna", "capacity_protected", "gradual_recovery"]),
    ],
)
def test_dispatching_codes_are_billed_once(home, customer, listed, passed):
    imported(home, market(offer("x", PRICE, dispatching=listed.split(), TIPO_CLIENTE=customer)))
    assert load_book(home, ["x"]).offers["x"].pass_through == passed


def test_a_week_of_its_own_keeps_its_hours_and_the_standard_one_is_recognised(home):
    standard = dict.fromkeys(WEEK, "28-3,32-2,76-1,92-2,96-3") | {"F_SABATO": "28-3,92-2,96-3", "F_DOMENICA": "96-3"}
    own = offer("own", tag("FasceOrarieSettimanale", **WEEK), by_band("0.2", "0.1"), bands="02")
    usual = offer("usual", tag("FasceOrarieSettimanale", **standard), by_band("0.2", "0.1", "0.1"), bands="03")
    imported(home, market(own, usual))
    offers = load_book(home, ["own", "usual"]).offers
    weekday = ["seconda"] * 8 + ["prima"] * 12 + ["seconda"] * 4
    assert week_of(offers["own"].own_bands)[: 7 * 24] == weekday * 5 + ["seconda"] * 48
    assert offers["own"].energy[0].after_losses == {"prima": Decimal("0.2"), "seconda": Decimal("0.1")}
    assert offers["usual"].formulations == ["bands"]


def test_a_trap_is_a_warning_and_a_comment_and_text_stays_text(home, cli):
    name = 'CittÃ  "no": #1 {x}\n\\ &amp; più'
    code = "000000ESVOL01XX0000000000../A.B-"
    (home.root / "day.xml").write_text(market(offer(code, index(), PRICE, kind="02", NOME_OFFERTA=name)), "utf-8")
    outcome = cli("import-offers", home.root / "day.xml")
    (path,) = (home.tariffs / "offers").iterdir()
    assert (outcome.code, path.stem) == (0, "000000esvol01xx0000000000---a-b-")
    assert "The code says hourly" in outcome.err
    assert "# Check: The code says hourly" in path.read_text("utf-8")
    assert load_book(home, [path.stem]).offers[path.stem].name.endswith('"no": #1 {x} \\ & più')


def test_letters_encoded_twice_are_put_right(home):
    imported(home, market(offer("x", PRICE, NOME_OFFERTA="Più città".encode().decode("latin-1"))))
    assert load_book(home, ["x"]).offers["x"].name == "Più città"


def test_edited_and_billed_offers_keep_their_terms(tmp_path):
    retailer = Retailer(tmp_path)
    home, names = retailer.home, ("billed", "edited", "free", "longer", "same")

    def day(price, last_day):
        prices = {name: PRICE if name in ("longer", "same") else component(row(price)) for name in names}
        sold = {"longer": tag("ValiditaOfferta", DATA_FINE=f"{last_day}_23:59:59")}
        return market(*(offer(name, prices[name], sold.get(name, "")) for name in names), offer("own", PRICE))

    (home.tariffs / "own.yaml").write_text("{name: Own, source: x, formulations: [mono], energy: [{index: monthly}]}")
    assert len(imported(home, day("0.12", "30/04/2026")).new) == 5
    edited = home.tariffs / "offers" / "edited.yaml"
    edited.write_text(edited.read_text() + "# mine\n")
    assert len(imported(home, day("0.12", "30/04/2026")).unchanged) == 5
    retailer.contracts(
        *(
            {"pod": pod(place), "offer": name, "start_date": "2026-04-01", "annual_kwh": 1200}
            for place, name in enumerate(("billed", "longer"), 1)
        )
    )
    assert retailer.bill("2026-04", issue=True).invoice_count == 2

    report = imported(home, day("0.15", "31/05/2026"))
    assert [filed.code for filed in report.updated] == ["free", "longer"]
    assert [filed.code for filed, _ in report.kept] == ["billed", "edited", "own"]
    assert "differs in energy" in report.kept[0][1]
    assert ["0.15" in (report.folder / f"{name}.yaml").read_text() for name in names[:3]] == [False, False, True]
    assert retailer.bill("2026-04", "2026-05-20").invoice_count == 0


def test_a_seller_or_a_code_narrows_the_import(home):
    day = market(offer("A", PRICE), offer("B", PRICE), offer("C", kind="03", vat="99999999999"))
    assert [filed.code for filed in imported(home, day, code="b").new] == ["B"]
    report = imported(home, day, seller="IT01234567890")
    assert ([filed.code for filed in report.new], report.left_out) == (["A"], [])
    with pytest.raises(BollettaError, match="none of its 3 offers is of the seller 1"):
        imported(home, day, seller="1")


def test_a_placet_file_saved_by_a_spreadsheet_reads_the_same(home):
    text = f"{PLACET_HEADER}\n{PLACET_ROW}\n"
    assert len(imported(home, text).new) == 1
    saved = text.replace(",", ";").replace(".", ",").replace("\n", "\r\n")
    assert len(imported(home, saved.encode("utf-16")).unchanged) == 1
    report = imported(home, text + PLACET_ROW.replace("P1", "P2")[:-12])
    assert [(filed.place, cause) for filed, cause in report.left_out] == [
        ("line 3", "the row has 14 cells and the header 17")
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (market(offer("x", PRICE))[:-30], "damaged or cut short"),
        ('<!DOCTYPE a [<!ENTITY b "c">]>' + market(), "DOCTYPE"),
        ("<Prezzi/>", "its root is Prezzi"),
        (market(), "it has no offers"),
        ("pod,date\n", "neither the free-market XML nor the PLACET CSV"),
        (PLACET_HEADER.replace("alpha", "p_vol"), "it lacks alpha"),
    ],
)
def test_another_file_is_refused_whole(home, content, message):
    with pytest.raises(BollettaError, match=f"published: .*{message}"):
        imported(home, content)
    assert not list(home.tariffs.iterdir())
