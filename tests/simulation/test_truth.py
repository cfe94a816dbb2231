"""A thousand meters with a known truth, billed month by month on whatever has arrived."""

import pytest

from tests.simulation.story import simulate


@pytest.fixture(scope="module")
def outcome(tmp_path_factory):
    return simulate(tmp_path_factory.mktemp("simulation"), 1000)


def test_once_real_data_has_come_every_month_is_billed_its_truth(outcome):
    assert len(outcome.billed_wh) > 6000
    assert outcome.wrong_months() == []


def test_no_bill_on_the_way_was_absurd_and_every_run_passed_its_checks(outcome):
    assert outcome.absurd == []
    assert outcome.failed_checks == []


def test_one_release_ends_every_hold(outcome):
    assert len(outcome.ever_held) > 100
    assert outcome.still_held == []


def test_fewer_than_one_honest_point_in_200_is_ever_held(outcome):
    assert len(outcome.honest_held) * 200 < outcome.honest_count, outcome.honest_held
