"""Working the held list: `release`, with a file or a reading to drop, and what `explain` says of the readings."""

import csv

import pytest

from bolletta.cli.main import run
from tests.support.retailer import Retailer, pod

JULY = "2026-07"


@pytest.fixture(scope="module")
def retailer(tmp_path_factory):
    """Points 1 to 3 have a false reading, 4 has no data, and 5 is far above a limit that the settings lowered."""
    retailer = Retailer(tmp_path_factory.mktemp("held"), "[holds]\nmax_times_usual = 3\nmax_above_usual_kwh = 100\n")
    retailer.prices(JULY)
    retailer.contracts(*({"pod": pod(number), "start_date": "2026-07-01"} for number in range(1, 6)))
    shown = {"2026-05-31": 700, "2026-06-30": 1000, "2026-07-31": 130, "2026-08-31": 1620}
    retailer.readings(*((pod(number), day, kwh) for number in (1, 2) for day, kwh in shown.items()))
    retailer.readings(*((pod(3), day, kwh) for day, kwh in (shown | {"2026-07-31": 944}).items()))
    retailer.readings((pod(1), "2026-06-30", 990, "self"), (pod(1), "2026-08-15", 1500, "estimated"))
    retailer.readings((pod(5), "2026-05-31", 900), (pod(5), "2026-06-30", 1000), (pod(5), "2026-07-31", 1400))
    retailer.bill(JULY)
    return retailer


@pytest.fixture
def command(retailer, capfd):
    def call(*arguments):
        capfd.readouterr()
        return run(["--home", str(retailer.home.root), *map(str, arguments)]), *capfd.readouterr()

    return call


def written(path, rows):
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return path


def test_explain_says_why_each_reading_of_a_held_point_counts_or_not(command):
    code, out, _ = command("explain", pod(1), JULY)
    listed = [" ".join(line.rpartition(" (")[0].split()) for line in out.splitlines() if line.startswith("  2026")]
    assert (code, listed) == (
        0,
        [
            "2026-05-31 actual 700 counts",
            "2026-06-30 actual 1000 counts",
            "2026-06-30 self 990 not used: another reading of that day outranks it",
            "2026-07-31 actual 130 false: below an earlier reading",
            "2026-08-15 estimated 1500 not used: an estimate, and real readings have come",
            "2026-08-31 actual 1620 counts",
        ],
    )


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        ((pod(1), JULY), 2, "give POD, MONTH and --why"),
        ((pod(1), "--file", "held.csv"), 2, "--file alone"),
        ((pod(1), JULY, "--why", "typo", "--drop", "2026-07-30"), 1, "no reading of 2026-07-30 to drop; the nearest"),
    ],
)
def test_a_wrong_call_says_what_is_wanted(command, arguments, code, message):
    found, _, err = command("release", *arguments)
    assert (found, message in err) == (code, True), err


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({}, "has no column for why"),
        ({"why": ""}, "no row has a why"),
        ({"why": "seen", "supply_month": "July"}, "line 2, column supply_month: 'July' is not a month"),
        ({"why": "seen", "detail": "other figures"}, f"line 2: the last run holds {pod(1)} for 2026-07 with other"),
    ],
)
def test_a_file_that_releases_nothing_says_why(retailer, command, tmp_path, change, message):
    path = written(tmp_path / "held.csv", [retailer.export("held", JULY)[0] | change])
    code, _, err = command("release", "--file", path)
    assert (code, message in err, "held.csv" in err) == (1, True, True), err


def test_the_export_for_excel_releases_the_rows_that_have_a_why(retailer, command, tmp_path):
    path = tmp_path / "held.csv"
    command("export", "held", JULY, "--format", "excel-csv", "-o", path)
    added = ["why;drop", "false;", ";", "the other one;30/06/2026", "nothing to bill;", "a new oven;"]
    path.write_text(
        "".join(f"{line};{cells}\n" for line, cells in zip(path.read_text().splitlines(), added, strict=True))
    )

    code, out, err = command("release", "--file", path, "--by", "billing desk")
    assert (code, out) == (3, "holds released: 3, of points: 3, refused: 1\n")
    assert f"{pod(4)} cannot be released" in err
    retailer.bill(JULY)
    assert {row["pod"] for row in retailer.export("held", JULY)} == {pod(2), pod(4)}
    # Point 3 is left with 31 May and 31 July: 244 kWh in 61 days.
    assert {row["pod"]: row["kwh"] for row in retailer.export("invoices", JULY)} == {
        pod(1): 310,
        pod(3): 124,
        pod(5): 400,
    }
