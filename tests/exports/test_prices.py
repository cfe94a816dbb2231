import csv
import io
from decimal import Decimal

from bolletta.billing.market import build_market, current_parts, months_table
from bolletta.civil_time import parse_month
from bolletta.lake.session import Session
from tests.support.retailer import Retailer


def test_the_monthly_means_are_the_published_ones(cli, home, shared):
    assert cli("ingest", shared / "data/gme/derived/pun_hourly.csv").code == 0
    with (shared / "data/gme/published_monthly_means.csv").open() as file:
        published = [row for row in csv.DictReader(file) if "2023-01" <= row["month"] <= "2026-07"]
    with Session(home) as session:
        build_market(
            session, current_parts(home), months_table(sorted({parse_month(row["month"]) for row in published}))
        )
        ours = {(f"{row['month']:%Y-%m}", row["band"]): row["pun_eur_mwh"] for row in session.rows("from month_index")}
    # Some publishers print a third decimal, so "the same" is within half of our last digit.
    differing = {
        (row["month"], row["band"])
        for row in published
        if abs(ours[row["month"], row["band"]] - Decimal(row["eur_mwh"])) > Decimal("0.005")
    }
    # July 2024's F3 was rounded twice by its publisher, and its F23 follows; January 2023's F23 lost a digit.
    assert differing <= {("2024-07", "F3"), ("2024-07", "F23"), ("2023-01", "F23")}
    assert ours["2024-07", "F3"] == Decimal("104.77")
    assert len(published) == 262

    shown = list(csv.reader(io.StringIO(cli("prices", "2025-10", "--format", "csv").out)))
    assert shown[:5] == [
        ["band", "hours", "pun_eur_mwh"],
        ["F0", "745", "111.04"],
        ["F1", "253", "117.83"],
        ["F2", "179", "121.66"],
        ["F3", "313", "99.48"],
    ]
    assert [row[:2] for row in shown[5:]] == [["F23", "492"], ["peak", "276"], ["offpeak", "469"]]


def test_a_month_with_an_hour_missing_has_no_index(cli, tmp_path):
    retailer = Retailer(tmp_path)
    retailer.table([{"date": "2026-06-01", "hour": hour, "pun_eur_mwh": 100} for hour in range(1, 25)])
    outcome = cli("prices", "2026-06")
    assert (outcome.code, outcome.out) == (1, "")
    assert "696 of its hours have no price, the first on 2026-06-02" in outcome.err
