"""The offer format outside pricing: its schema, its words, and the offers that nobody uses."""

import csv
import io
import json
import shutil
import tarfile
from datetime import date
from decimal import Decimal
from pathlib import Path

import pyarrow.parquet as pq
import pytest
from jsonschema import Draft7Validator

from bolletta.billing.comparison import compare
from bolletta.billing.market import build_market, months_table
from bolletta.billing.staleness import changed_setup
from bolletta.exports.explain import explain
from bolletta.home import Home
from bolletta.lake.session import Session
from bolletta.resources import INCLUDE_DIR, TARIFFS_DIR
from bolletta.tariffs.book import parse_offer
from bolletta.tariffs.schema import offer_schema
from bolletta.tariffs.wording import Wording
from bolletta.tariffs.yaml_file import read_yaml
from tests.support.ledgers import command  # noqa: F401
from tests.support.retailer import Retailer, pod, total

EXAMPLES = Path(__file__).parents[2] / "docs" / "offer-examples"


def example(name):
    return parse_offer((EXAMPLES / f"{name}.yaml").read_bytes(), EXAMPLES)


def test_the_published_schema_is_current_takes_every_offer_and_refuses_mistakes():
    published = (INCLUDE_DIR / "offer.schema.json").read_text("utf-8")
    assert published == offer_schema(), "write it again: python -m bolletta.tariffs.schema > include/offer.schema.json"
    Draft7Validator.check_schema(json.loads(published))
    validator = Draft7Validator(json.loads(published))
    for path in (*EXAMPLES.iterdir(), *(TARIFFS_DIR / "offers").iterdir()):
        content = json.loads(json.dumps(read_yaml(path), default=float))
        validator.validate(content)
    for mistake in ({"loses": "in_price"}, {"energy": [{"index": "daily"}]}, {"deposit": {"eur": -1}}):
        assert not validator.is_valid(content | mistake)


@pytest.mark.parametrize("language", ["it", "en"])
def test_every_example_has_words_and_a_plain_offer_needs_none(language):
    for path in EXAMPLES.iterdir():
        sentences = Wording(example(path.stem), language, options=("fixed",)).sentences()
        assert bool(sentences) == (path.stem != "day-and-night"), path.stem


@pytest.mark.parametrize(
    ("name", "sentence"),
    [
        ("cap-and-floor", "Dal 1° al 12° mese di contratto, l'indice vale al massimo 0,133 €/kWh."),
        ("free-hours", "Ore gratuite: 0 €/kWh sui primi 1.700 kWh di ogni anno di contratto in fascia notte."),
        ("free-hours", "Fascia notte: tutti i giorni 00:00–03:00."),
        ("discounts", "Sconto quantità: sconto di 0,01 €/kWh sui consumi oltre 2.400 kWh all'anno."),
        ("dated-prices", "Dal 11/08/2026, l'energia costa 0,17 €/kWh."),
    ],
)
def test_the_bill_says_a_clause_in_italian(name, sentence):
    assert sentence in Wording(example(name), "it").sentences()


def test_the_words_leave_out_an_option_not_taken_and_a_rate_that_has_ended():
    assert not any("auto" in sentence for sentence in Wording(example("discounts"), "it").sentences())
    ended = Wording(example("dated-prices"), "en", date(2026, 9, 1)).sentences()
    assert not any("CDISPD" in sentence for sentence in ended)


def test_a_price_that_a_later_date_replaces_says_its_end_and_is_then_left_out():
    third = b"\n  - {index: none, after_losses: 0.19, when: {from: 2026-10}}\npass_through"
    offer = parse_offer((EXAMPLES / "dated-prices.yaml").read_bytes().replace(b"\npass_through", third), EXAMPLES)
    assert "From 2026-08-11, until 2026-09-30, energy costs 0.17 EUR/kWh." in Wording(offer, "en").sentences()
    assert not any("0.17" in sentence for sentence in Wording(offer, "en", date(2026, 10, 1)).sentences())


def test_offers_written_for_the_first_release_keep_their_fingerprints(tmp_path):
    with tarfile.open(Path(__file__).parents[1] / "ledger" / "old_homes" / "format-1.tar.xz") as packed:
        packed.extractall(tmp_path, filter="data")
    old = pq.read_table(max(tmp_path.glob("runs/*/inputs/fingerprints.parquet"))).to_pylist()
    expected = {(row["month"], row["key"]): row["fingerprint"] for row in old if row["cause"] == "offer"}
    months, offers = (sorted(set(column)) for column in zip(*expected, strict=True))
    with Session(Home.open(tmp_path)) as session:
        build_market(session, [], months_table(months), offers=offers)
        session.build("billing/scope/shared_inputs/facts", "billing/scope/shared_inputs/fingerprints")
        found = session.rows("from fingerprints where cause = 'offer'")
    assert len(offers) == 5
    assert {(row["month"], row["key"]): row["fingerprint"] for row in found} == expected


@pytest.fixture(scope="module")
def drafted(tmp_path_factory):
    retailer = Retailer(tmp_path_factory.mktemp("market"))
    shutil.copytree(EXAMPLES, retailer.home.tariffs / "offers")
    retailer.contracts(
        {
            "pod": pod(1),
            "start_date": "2026-07-01",
            "end_date": "2026-07-31",
            "offer": "threshold",
            "term_threshold": 250,
        },
        {"pod": pod(2), "start_date": "2026-07-01", "offer": "still-to-come"},
    )
    retailer.prices("2026-07", price=120)
    retailer.curves({pod(1): lambda start: 1 if start.hour < 3 else "0.4"}, "2026-07")
    return retailer, retailer.bill("2026-07")


def test_only_an_offer_that_a_contract_names_makes_a_draft_stale(drafted):
    retailer, run = drafted
    text = (EXAMPLES / "threshold.yaml").read_text()
    for name, content, is_stale in (
        ("offers/unused.yaml", "not: [even, yaml", False),
        ("unused.yaml", text, False),
        ("still-to-come.yaml", text, True),
    ):
        retailer.tariff_file(name, content)
        assert bool(changed_setup(retailer.home, run)) == is_stale
        (retailer.home.tariffs / name).unlink()


def test_explain_gives_the_clauses_with_the_contracts_own_terms(drafted):
    said = "\n".join(explain(drafted[0].home, pod(1), date(2026, 7, 1)))
    assert "Energia a prezzo fisso: 0.11 EUR/kWh on consumption up to 250 kWh a month." in said
    assert "250 kWh metered at 0.11 EUR/kWh" in said
    assert "due on 2026-07-01 at -10 EUR" in said


def test_compare_ranks_offers_on_the_points_own_hours(drafted, command):  # noqa: F811
    retailer, _ = drafted
    code, said = command(retailer.home, "compare", pod(1), "2026-07", "2026-07", "--top", 2, "--format", "csv")
    rows = [row for row in csv.DictReader(io.StringIO(said)) if row["rank"]]
    assert (code, [(row["rank"], row["offer"]) for row in rows]) == (0, [("1", "threshold"), ("2", "free-hours")])
    by_offer = {row["offer"]: row for row in rows}
    billed = total(retailer.export("invoices", "2026-07"), "total_eur")
    assert Decimal(by_offer["threshold"]["total_eur"]) == billed
    # Of 353.4 kWh, the 93 before three o'clock are free: 260.4 x 0.15 = 39.06, and CDISPD is 353.4 x 0.038464 = 13.59.
    assert by_offer["free-hours"]["sales_eur"] == "52.65"
    assert Decimal(by_offer["free-hours"]["saving_eur"]) == billed - Decimal(by_offer["free-hours"]["total_eur"])
    page = (retailer.home.reports / f"compare-{pod(1)}-2026-07-2026-07.html").read_text("utf-8")
    assert "Luce Notte" in page
    assert "needs term_instalment" in page
    # The supply ends, but no offer pays for leaving: 353.4 x 0.14 = 49.48 and CDISPD.
    leaving = {row["offer"]: row for row in compare(retailer.home, pod(1), date(2026, 7, 1), date(2026, 7, 1))}
    assert leaving["three-years"]["sales_eur"] == Decimal("63.07")


def test_a_quote_weighs_each_clause_by_its_part_of_the_first_year(drafted, command):  # noqa: F811
    arguments = ("--month", "2026-07", "--kwh", 3000, "--kw", 3, "--use", "resident", "--format", "csv")
    (row,) = csv.DictReader(io.StringIO(command(drafted[0].home, "quote", "discounts", *arguments)[1]))
    # Energy 3000 x 0.20 less 5% = 570; CDISPD 3000 x 0.038464 = 115.392; activation 25; ten fees of 3.90;
    # and 0.01 off the 600 kWh above 2400; and in August 0.02 off F3's 3000 x 36% / 12 = 90 kWh.
    assert row["sales_eur"] == "741.59"
    assert command(drafted[0].home, "quote", "discounts", *arguments, "--index", "0.17")[0] == 2
