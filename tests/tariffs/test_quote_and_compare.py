import csv
import io
import re
from decimal import Decimal
from pathlib import Path

import pytest

from tests.support.retailer import Retailer, pod, total

pytestmark = pytest.mark.slow

DOCS = Path(__file__).resolve().parents[2] / "docs"


def table(outcome):
    return list(csv.DictReader(io.StringIO(outcome.out)))


def quoted(cli, offer, month, kwh, kw, use, *more):
    (row,) = table(
        cli("quote", offer, "--month", month, "--kwh", kwh, "--kw", kw, "--use", use, "--format", "csv", *more)
    )
    return Decimal(row["total_eur"])


# The offer's own table of yearly spends. It does not print its index: 114.791 EUR/MWh is fitted.
@pytest.mark.parametrize(
    ("kwh", "kw", "use", "printed"),
    [
        (1500, 3, "resident", "516.45"),
        (2200, 3, "resident", "653.58"),
        (2700, 3, "resident", "751.54"),
        (3200, 3, "resident", "849.49"),
        (900, 3, "non_resident", "490.47"),
        (4000, 3, "non_resident", "1097.78"),
        (3500, "4.5", "resident", "941.86"),
        (6000, 6, "resident", "1465.22"),
    ],
)
def test_a_quote_meets_the_spends_printed_in_pianeta_blu_within_a_cent(cli, kwh, kw, use, printed):
    ours = quoted(cli, "duferco-pianeta-blu", "2024-11", kwh, kw, use, "--index", "114.791")
    assert abs(ours - Decimal(printed)) <= Decimal("0.01")


def test_a_fixed_price_is_quoted_without_an_index_on_the_standard_split(cli):
    # Energy    4400 x 0.15048 + 2400 x 0.16093 + 3200 x 0.13585                           = 1483.064
    # Sales     180 + 11000 x 0.009888 + 11000 x (500 x 0.065 + 8260 x 0.003423) / 8760    =  365.0823
    # Network   5.8818 + 21.8469 + 1.6824 + 10 x 34.672 + 10000 x 0.01541                  =  530.2311
    # System    13.2336 + 3.0828 + 10 x (15.6012 + 3.636) + 10000 x (0.031881 + 0.001616)  =  543.6584
    assert quoted(cli, "duferco-fix-adagio", "2026-11", 10000, 10, "business") == Decimal("2922.04")


@pytest.mark.parametrize(
    ("offer", "month", "kwh", "code", "message"),
    [
        ("duferco-dinamica", "2026-05", "2700", 1, "744 hours have no price.*or give --index"),
        ("duferco-fix-adagio", "2027-01", "2700", 1, "no value in 2027-01 for TD_RESIDENT of .*sigma1"),
        ("duferco-dinamic", "2026-05", "2700", 2, "did you mean duferco-dinamica"),
        ("duferco-dinamica", "2026-05", "2.700", 2, "no thousands mark"),
    ],
)
def test_a_quote_that_cannot_be_made_says_why(cli, offer, month, kwh, code, message):
    outcome = cli("quote", offer, "--month", month, "--kwh", kwh, "--kw", 3, "--use", "resident")
    assert (outcome.code, outcome.out) == (code, "")
    assert re.search(message, outcome.err)


def test_the_manuals_example_offer_gives_the_quote_that_it_shows(cli, home):
    page = (DOCS / "offers.md").read_text()
    (home.tariffs / "luce-esempio.yaml").write_text(re.search(r"```yaml\n(.*?)```", page, re.DOTALL)[1])
    command, shown = re.search(r"\$ bolletta (quote .*)\n.*\n(.*)\n", page).groups()
    row = cli(*command.split()).out.splitlines()[1]
    assert row.split() == shown.split()
    # 2700 x (0.12 x 1.1 + 0.015531 + 0.01473 + 0.030295) + 96 + 23.04 + 3 x 23.7188 = 710.0976
    assert row.split()[-1] == "710.10"


def test_compare_prices_real_consumption_under_each_offer_open_to_the_point(cli, tmp_path):
    retailer = Retailer(tmp_path)
    retailer.contracts(
        {"pod": pod(1), "start_date": "2026-06-01", "offer": "duferco-pianeta-blu"},
        {"pod": pod(2), "start_date": "2026-06-01", "offer": "duferco-pianeta-blu", "annual_kwh": 5001},
        {"pod": pod(3), "start_date": "2026-06-01", "offer": "argos-business-dinamico", "use": "business"},
    )
    retailer.prices("2026-06")
    retailer.curves(dict.fromkeys((pod(1), pod(2), pod(3)), "0.25"), "2026-06")
    retailer.bill("2026-06")

    def compared(point):
        return {row["offer"]: row for row in table(cli("compare", point, "2026-06", "2026-06", "--format", "csv"))}

    household = compared(pod(1))
    assert household.keys() == {"duferco-pianeta-blu", "duferco-dinamica"}
    billed = total(retailer.export("invoices", "2026-06"), "total_eur", pod=pod(1))
    assert (household["duferco-pianeta-blu"]["current"], Decimal(household["duferco-pianeta-blu"]["total_eur"])) == (
        "true",
        billed,
    )
    # 180 kWh x 0.11 = 19.80; fee 15.10; CDISPD 180 x 0.019902 = 3.58
    assert household["duferco-dinamica"]["sales_eur"] == "38.48"
    assert compared(pod(2)).keys() == {"duferco-pianeta-blu"}
    business = compared(pod(3))
    assert business.keys() == {"argos-business-dinamico", "duferco-placet-variabile", "duferco-fix-adagio"}
    # A first half is not deferred here: 180 x 0.105 x 1.1 = 20.79; fee 10; dispatching 198 x 0.0105 = 2.08
    assert business["duferco-placet-variabile"]["sales_eur"] == "32.87"
