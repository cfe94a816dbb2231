"""Can the month be billed yet, and if not, whom do we chase?"""

import csv
from dataclasses import replace
from datetime import date

import pytest

from bolletta.billing.manifest import Manifest
from bolletta.billing.market import build_market, current_parts, months_table
from bolletta.billing.plan import plan_run
from bolletta.billing.shard import priced
from bolletta.checks.coverage import covered_shards
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.reports.quality import quality_report
from bolletta.reports.readiness import judge_readiness
from bolletta.reports.survey import survey_month
from bolletta.settings.thresholds import Thresholds
from tests.support.checked import MAY
from tests.support.retailer import Retailer, pod

JUNE_10 = date(2026, 6, 10)
WHOLE, HOLED, STOPPED, UNKNOWN = map(pod, range(1, 5))
READ, HALF_READ, RENEWING = (f"IT001E{number:08}" for number in range(1, 4))


@pytest.fixture(scope="module")
def patchy(tmp_path_factory):
    retailer = Retailer(tmp_path_factory.mktemp("quality"), "points_per_shard = 3")
    retailer.contracts(
        *({"pod": point, "start_date": "2026-04-01"} for point in (HOLED, STOPPED, READ, HALF_READ)),
        {"pod": WHOLE, "start_date": "2026-05-11", "offer": "duferco-pianeta-blu"},
        {"pod": RENEWING, "start_date": "2025-09-01", "offer": "duferco-placet-variabile", "use": "business"},
    )
    retailer.prices("2026-05")
    retailer.curves({STOPPED: 1}, "2026-04")
    holed = {HOLED: lambda start: None if (start.day, start.hour) == (7, 5) else 1}
    retailer.curves({WHOLE: lambda start: 1 if start.day > 10 else None, UNKNOWN: 1, RENEWING: 1} | holed, "2026-05")
    retailer.readings(
        *((READ, "2026-04-30", 100), (READ, "2026-06-02", 200)),
        *((HALF_READ, "2026-04-30", 100), (HALF_READ, "2026-05-20", 150), (HALF_READ, "2026-05-31", 180, "estimated")),
    )
    return retailer.home


@pytest.fixture(scope="module")
def report(patchy):
    return quality_report(patchy, MAY, JUNE_10)


def listed(report, name):
    with report.path.with_name(name).open() as file:
        return list(csv.reader(file))[1:]


def test_the_verdict_names_whom_to_chase(report):
    assert report.readiness.headline == "May 2026 should wait for meter data"
    assert report.readiness.reason.startswith("3 of 6 points (50.0%) lack meter data, above the limit of 10%")
    assert [(chase.whom, chase.what) for chase in report.readiness.chases] == [
        ("Terna", "The capacity peak hours of 2026 are not loaded, so that charge would be estimated."),
        ("Distributor 999", "Missing curves: 2 of 3 points."),
        ("Distributor 001", "Missing readings: 1 of 2 points."),
        ("SII (Acquirente Unico)", "The PRA of NORD is incomplete, so the flat profile would be used."),
        ("Sales", "Meter data for 1 POD without a contract is not billed."),
        ("Sales", "1 renewal notice due by 2026-07-01."),
    ]


def test_the_long_lists_are_beside_the_page(report):
    assert listed(report, "late_points.csv") == [
        ["001", HALF_READ, "registers", "11", "2026-05-21"],
        ["999", HOLED, "curves", "1", "2026-05-07"],
        ["999", STOPPED, "curves", "31", "2026-05-01"],
    ]
    assert listed(report, "unknown_points.csv") == [["999", UNKNOWN]]
    assert listed(report, "notices_due.csv") == [[RENEWING, "duferco-placet-variabile", "2026-09-01", "2026-06-01"]]


def test_the_heat_map_counts_only_supplied_days(report):
    page = report.path.read_text()
    for title in ("2026-05-07: 2 of 2 points", "2026-05-11: 1 of 3 points", "2026-05-21: 1 of 2 points"):
        assert f"<title>{title} missing</title>" in page


def test_within_the_month_only_what_is_due_is_chased(patchy, tmp_path):
    # Curves are due after two days, and registers and the PRA after the month.
    survey = survey_month(patchy, MAY, date(2026, 5, 9), tmp_path)
    assert [(row["pod"], row["missing_days"]) for row in survey.late_points.first] == [(STOPPED, 6)]
    readiness = judge_readiness(survey, 0, Thresholds())
    assert readiness.headline == "May 2026 is not over yet"
    assert not any("PRA" in chase.what for chase in readiness.chases)
    lenient = judge_readiness(replace(survey, today=JUNE_10), 0, Thresholds(max_estimated_percent=50))
    assert lenient.headline == "May 2026 can be billed, with gaps"


def test_missing_prices_and_rates_stop_a_month_and_next_months_rates_are_announced(patchy):
    december = quality_report(patchy, date(2026, 12, 1), date(2027, 1, 5)).readiness
    assert december.headline == "December 2026 cannot be billed in full yet"
    assert december.chases[0].action.startswith("Run `bolletta fetch-prices 2026-12-01 2026-12-31`")
    future = quality_report(patchy, date(2098, 12, 1), date(2099, 1, 5)).readiness
    rates = [(chase.tone, chase.what) for chase in future.chases if "rates" in chase.what]
    assert [(tone, what.split(" lacks")[0]) for tone, what in rates] == [
        ("stop", "December 2098"),
        ("note", "January 2099"),
    ]
    assert all(what.endswith("for BTA2, TD_RESIDENT.") for _, what in rates)


def test_the_command_prints_the_verdict_and_the_path(cli, home, tmp_path):
    assert cli("report", "2026-05").out.startswith("May 2026 has nothing to bill.")
    retailer = Retailer(tmp_path)
    retailer.contracts({"pod": WHOLE, "start_date": "2026-05-01"})
    retailer.prices("2026-05")
    retailer.curves({WHOLE: 1}, "2026-05")
    assert quality_report(home, MAY, JUNE_10).readiness.headline == "May 2026 can be billed"
    told = cli("report", "2026-05")
    assert told.code == 0
    assert told.out.endswith(f"Data quality report: {home.reports / 'quality' / '2026-05' / 'index.html'}\n")
    assert cli("report", "May").code == 2


def test_an_offer_needs_prices_only_from_its_first_indexed_month(tmp_path):
    """Adagio is fixed for twelve months."""
    retailer = Retailer(tmp_path)
    terms = {"pod": WHOLE, "start_date": "2026-05-01", "offer": "duferco-fix-adagio", "use": "business", "power_kw": 10}
    retailer.curves({WHOLE: 1}, "2026-05")
    for activated_on, can_be_billed in (("2025-06-01", True), ("2025-05-31", False)):
        retailer.contracts(terms | {"activated_on": activated_on})
        assert (
            "cannot be billed" not in quality_report(retailer.home, MAY, JUNE_10).readiness.headline
        ) == can_be_billed


def test_the_classes_in_use_are_those_that_billing_finds(tmp_path):
    retailer = Retailer(tmp_path)
    sizes = [("BT", kw) for kw in (1.5, 3, 6, 10, 15, 20)] + [("MT", kw) for kw in (100, 500, 501)]
    terms = [{"use": "business", "voltage": voltage, "power_kw": kw} for voltage, kw in sizes]
    terms += [{"use": "resident"}, {"use": "non_resident"}]
    shared = {"start_date": "2026-05-01", "offer": "argos-business-dinamico"}
    retailer.contracts(*({"pod": pod(number)} | shared | each for number, each in enumerate(terms)))

    manifest = Manifest.read(retailer.home, plan_run(retailer.home, MAY, JUNE_10).run_id)
    with priced(retailer.home, manifest, range(4096)) as stages:
        billed = sorted(stages.session.column("select tariff_class from spans"))
    with Session(retailer.home) as session:
        parts = current_parts(retailer.home)
        build_market(session, parts, months_table([MAY]))
        next(covered_shards(session, parts, MAY, MAY))
        found = sorted(row["tariff_class"] for row in session.rows(sql_text("reports/quality_shard/terms_in_use")))
    assert found == billed
    assert len(set(found)) == len(terms)
