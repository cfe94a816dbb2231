"""What came in: each expectation can fail, and none keeps a month from being issued."""

from dataclasses import replace
from datetime import date

import pytest

from bolletta.checks import check_inputs, check_run
from bolletta.checks.catalogue import CURVES_COMPLETE
from bolletta.checks.findings import KEPT_ROWS, Findings
from bolletta.settings.thresholds import Thresholds
from bolletta.workflows.month import bill_month
from tests.support.checked import MAY, computed, names, recorded
from tests.support.retailer import Retailer, hours_of, pod

WHOLE, HOLED, IN_TWO_HALVES, READ, INDEXED = map(pod, range(1, 6))


@pytest.fixture(scope="module")
def patchy(tmp_path_factory):
    """One hour of 20 May has no price and no PRA, and one curve lacks an hour on the 10th and on the 25th."""
    retailer = Retailer(tmp_path_factory.mktemp("inputs"))
    fixed = {"offer": "duferco-fix-adagio", "use": "business", "start_date": "2026-05-01", "annual_kwh": 1200}
    retailer.contracts(
        *({"pod": point} | fixed for point in (WHOLE, HOLED, IN_TWO_HALVES, READ)),
        {"pod": INDEXED, "start_date": "2026-05-01", "annual_kwh": 1200},
    )
    hours = [(day, hour) for day, hour, _ in hours_of("2026-05") if (day.day, hour) != (20, 3)]
    retailer.table([{"date": day, "hour": hour, "pun_eur_mwh": 100} for day, hour in hours if day.day != 20])
    retailer.table([{"area": "NORD", "date": day, "hour": hour, "pra": 1} for day, hour in hours if day.day != 20])
    retailer.curves(
        {
            WHOLE: 1,
            HOLED: lambda start: None if start.day in (10, 25) and start.hour == 5 else 1,
            IN_TWO_HALVES: lambda start: None if start.day == 5 and start.hour < 12 else 1,
        },
        "2026-05",
    )
    retailer.curves({IN_TWO_HALVES: lambda start: 1 if start.day == 5 and start.hour < 12 else None}, "2026-05")
    retailer.readings((READ, "2026-04-30", 100), (READ, "2026-05-31", 200))
    return retailer.home


def test_the_daily_check_looks_only_at_the_days_up_to_a_date(patchy):
    assert check_inputs(patchy, MAY, date(2026, 5, 9)).warnings == []
    (warning,) = check_inputs(patchy, MAY, date(2026, 5, 10)).warnings
    assert warning.endswith(f"does not hold: {HOLED} (days missing: 1)")


def test_the_daily_check_of_a_whole_month_names_each_gap(patchy):
    report = check_inputs(patchy, MAY)
    assert report.failed == []
    assert {row.name: row.detail for row in recorded(patchy, None)} == {
        "hours_priced": "2026-05-20 (hours missing: 24)",
        "prices_agree": "",
        "curves_complete": f"{HOLED} (days missing: 2)",
        "pra_positive": "area NORD from 2026-05-20 (hours lacking: 24)",
    }
    assert (len(recorded(patchy, None)), len(report.warnings)) == (4, 3)
    assert HOLED in report.data_docs.read_text()


def test_a_run_warns_of_each_gap_and_the_limits_are_settings(patchy):
    run = computed(patchy)
    report = check_run(patchy, run)
    gaps = {"hours_priced", "curves_billed_whole", "pra_positive"}
    assert (report.failed, names(report.warnings)) == ([], gaps | {"estimated_share", "held_share"})
    details = {row.name: row.detail for row in recorded(patchy, run.run_id)}
    assert (details["estimated_share"], details["held_share"]) == ("1 of 4 points (25%)", "1 of 5 points (20%)")

    limits = Thresholds(max_estimated_percent=25, max_held_percent=20)
    lenient = replace(patchy, settings=patchy.settings.model_copy(update={"checks": limits}))
    assert names(check_run(lenient, run).warnings) == gaps


def test_a_correction_of_the_quarters_alone_is_pointed_out_until_the_hours_follow(tmp_path):
    retailer = Retailer(tmp_path)
    retailer.contracts({"pod": WHOLE, "start_date": "2026-05-01"})
    retailer.curves({WHOLE: 1}, "2026-05")
    retailer.prices("2026-05", price=100)
    # Hour 1 has the mean (97 + 99 + 101 + 103) / 4 = 100, hour 2 is off by rounding alone, and hour 24 has 101.
    quarters = {1: 97, 2: 99, 3: 101, 4: 103, 5: "100.00002", 96: 104}
    retailer.table([{"date": "2026-05-06", "period": n, "pun_eur_mwh": quarters.get(n, 100)} for n in range(1, 97)])
    for report in (check_inputs(retailer.home, MAY), check_run(retailer.home, computed(retailer.home))):
        (warning,) = report.warnings
        assert warning.endswith("does not hold: 2026-05-06 (hours that differ: 1)")

    retailer.prices("2026-05", price=lambda start: 101 if (start.day, start.hour) == (6, 23) else 100)
    assert check_inputs(retailer.home, MAY).warnings == []


def test_a_run_that_holds_every_point_is_issued_even_if_no_page_can_be_written(tmp_path):
    retailer = Retailer(tmp_path)
    retailer.contracts({"pod": WHOLE, "start_date": "2026-05-01"})
    retailer.home.reports.write_text("a file where the folder should be")
    outcome = bill_month(retailer.home, MAY, date(2026, 6, 10), issue=True)
    assert (outcome.run.status, outcome.run.held_count, outcome.failed_checks) == ("issued", 1, [])
    assert outcome.report is None
    assert sum("could not be written" in warning for warning in outcome.check_warnings) == 2


def test_the_furthest_rows_of_all_shards_are_kept_and_all_are_counted():
    from bolletta.judge.process import judge

    findings = Findings([CURVES_COMPLETE])
    for shard in range(2):
        rows = [(pod(shard * 1000 + number), 1.0 + shard) for number in range(KEPT_ROWS)]
        findings.add(CURVES_COMPLETE, rows, 1000)
    (verdict,), page = judge(list(findings), "a test")
    assert verdict.detail.startswith(f"{pod(1000)} (days missing: 2)")
    assert verdict.detail.endswith("2,000 in all")
    assert pod(1000 + KEPT_ROWS - 1) in page
