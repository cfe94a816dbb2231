"""What goes out: each blocking expectation fails on a run whose Parquet has been damaged in its way."""

import pytest

from bolletta.billing.issue import issue_run
from bolletta.checks import check_run
from bolletta.checks.catalogue import OUTPUT_CHECKS
from bolletta.errors import BollettaError
from bolletta.judge.verdicts import Finding
from bolletta.lake.sql_files import sql_text
from bolletta.ledger import Ledger
from bolletta.ledger.runs import issued_runs
from bolletta.workflows.month import finish_run
from tests.support.checked import (
    BACKWARDS,
    CORRECTED,
    RESENT,
    SPARSE,
    STEADY,
    computed,
    may_with_a_past,
    names,
    recorded,
    tampered,
)

ENERGY = f"pod = '{STEADY}' and component = 'energy'"
POINT = f"pod = '{STEADY}'"
APRIL = "supply_month = '2026-04-01'"

# The checks that must fail and no others, the point that they name, the result and the damage.
DAMAGE = [
    ("line_amounts", STEADY, "lines", f"update t set unit_price_eur = unit_price_eur + 0.0002 where {ENERGY}"),
    ("line_values invoice_sums", STEADY, "lines", f"update t set amount_eur = null where {ENERGY}"),
    (
        "invoice_sums",
        STEADY,
        "invoices",
        "update t set vat_eur = vat_eur + 0.01, total_eur = total_eur + 0.01, payable_eur = payable_eur + 0.01 "
        f"where {POINT}",
    ),
    ("invoice_sums", STEADY, "invoices", f"delete from t where {POINT}"),
    ("energy_profiled", STEADY, "states", f"update t set measured_wh = measured_wh + 1 where {POINT}"),
    ("energy_charged", STEADY, "lines", f"update t set metered_wh = metered_wh - 1 where {ENERGY}"),
    (
        "energy_charged energy_profiled",
        RESENT,
        "usage",
        f"update t set total_wh = total_wh + 1 where pod = '{RESENT}' and {APRIL}",
    ),
    (
        "energy_between_readings",
        SPARSE,
        "readings",
        f"update t set total_wh = total_wh + 1000 where pod = '{SPARSE}' and day = '2026-05-31'",
    ),
    ("points_accounted", STEADY, "states", f"insert into t from t where {POINT}"),
    ("points_accounted states_true", BACKWARDS, "states", f"delete from t where pod = '{BACKWARDS}' and not {APRIL}"),
    ("held_unbilled states_true", STEADY, "held", f"insert into t select * replace ('{STEADY}' as pod) from t"),
    ("unique_invoices", STEADY, "invoices", f"insert into t from t where {POINT}"),
    ("unique_lines", STEADY, "lines", f"insert into t from t where {POINT} and component = 'excise_exempt'"),
    (
        "reversals_match invoice_sums energy_charged",
        CORRECTED,
        "lines",
        f"delete from t where pod = '{CORRECTED}' and kind = 'reversal'",
    ),
]


@pytest.fixture(scope="module")
def may(tmp_path_factory):
    home = may_with_a_past(tmp_path_factory.mktemp("checks"), with_sparse_meter=True).home
    return home, computed(home)


def test_a_sound_run_passes_and_a_repeat_replaces_its_rows(may):
    home, run = may
    assert run.shard_count == 2
    check_run(home, run)
    report = check_run(home, run)
    assert report.failed == []
    assert names(report.warnings) == {"held_share"}
    rows = recorded(home, run.run_id)
    assert len(rows) == len({row.name for row in rows}) == 18
    assert report.data_docs == home.reports / "runs" / run.run_id / "data_docs" / "index.html"


def test_every_blocking_check_is_made_to_fail():
    assert {name for failing, *_ in DAMAGE for name in failing.split()} == {check.name for check in OUTPUT_CHECKS}


@pytest.mark.parametrize(("failing", "point", "result", "statement"), DAMAGE, ids=[row[0] for row in DAMAGE])
def test_damage_is_found(may, failing, point, result, statement):
    home, run = may
    with tampered(home, run, result, statement):
        report = check_run(home, run)
    assert names(report.failed) == set(failing.split())
    assert all(point in message for message in report.failed)
    assert point in report.data_docs.read_text()
    blocked = {(row.name, row.outcome) for row in recorded(home, run.run_id) if row.blocking}
    assert {(name, "failed") for name in failing.split()} <= blocked


def test_an_issued_month_of_the_same_interval_is_judged_too(may):
    home, run = may
    with Ledger(home).read() as connection:
        (april,) = issued_runs(connection)
    with tampered(home, april, "usage", f"update t set total_wh = 50000 where pod = '{SPARSE}'"):
        (failure,) = check_run(home, run).failed
    # April has 30 of the 61 days of 305 kWh.
    assert f"{SPARSE} 2026-04 (Wh off: -100,000)" in failure


def test_a_check_that_cannot_run_has_crashed_and_blocks_even_if_it_only_warns(may, monkeypatch):
    home, run = may
    monkeypatch.setattr("bolletta.checks.findings.sql_text", lambda name: sql_text(name).replace("curve_wh", "lost_wh"))
    report = check_run(home, run)
    assert names(report.failed) == {"curves_billed_whole"}
    (row,) = (row for row in recorded(home, run.run_id) if row.outcome == "crashed")
    assert (row.name, row.blocking) == ("curves_billed_whole", True)
    assert "lost_wh" in row.detail
    assert "could not run" in report.data_docs.read_text()


def test_a_crash_inside_great_expectations_is_no_failure_and_a_cent_is_allowed():
    from bolletta.judge.process import judge

    amounts, values, *_ = OUTPUT_CHECKS

    verdicts, _ = judge([Finding(amounts, [("a line", -0.01)], 1), Finding(values, [("a line", "text")], 1)], "a test")
    assert [verdict.outcome for verdict in verdicts] == ["passed", "crashed"]


def test_a_run_for_chosen_points_answers_for_those_alone(may):
    home, _ = may
    run = computed(home, pods=[STEADY])
    assert check_run(home, run).failed == []
    with tampered(home, run, "states", "delete from t"):
        assert "points_accounted" in names(check_run(home, run).failed)


def test_a_failed_run_has_a_report_and_cannot_be_issued(may):
    home, _ = may
    run = computed(home)
    with tampered(home, run, "states", f"update t set measured_wh = 1 where {POINT}"):
        outcome = finish_run(home, run.run_id)
    assert outcome.run.status == "failed"
    assert "this run cannot be issued" in outcome.report.read_text()
    with pytest.raises(BollettaError, match=r"failed its checks \(energy_profiled\)"):
        issue_run(home, run.run_id)


def test_a_judge_that_stops_vouches_for_nothing_and_the_next_one_works():
    from bolletta.judge.process import judge

    with pytest.raises(BollettaError, match="Great Expectations stopped, so nothing was checked: AttributeError"):
        judge(["not a finding"], "a test")
    (verdict,), _ = judge([Finding(OUTPUT_CHECKS[0], [("a line", 0.02)], 1)], "a test")
    assert verdict.outcome == "failed"
