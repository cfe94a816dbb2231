"""A backfill goes in order, and resumes."""

from datetime import date

from bolletta.billing.drafts import close_draft, computed_run
from bolletta.workflows import month
from bolletta.workflows.backfill import backfill
from tests.support.ledgers import consecutive, killed_at, numbers, runs_of

# Planning, the one shard, the draft and the issue.
COMMITS_OF_A_MONTH = 4


def test_an_interrupted_backfill_resumes_where_it_stopped(retailer, monkeypatch):
    def finish_without_checks(home, run_id):
        return month.Outcome(close_draft(home, computed_run(home, run_id), passed_checks=True))

    def work():
        return list(backfill(retailer.home, date(2026, 5, 1), date(2026, 6, 1), date(2026, 7, 10), issue=True))

    def new_runs():
        return [(run.billing_month.month, run.status, run.first_number) for run in runs_of(retailer.home)[3:]]

    monkeypatch.setattr(month, "finish_run", finish_without_checks)
    monkeypatch.setattr(month, "summon", lambda: None)
    assert killed_at("before commit", work, skip=2 * COMMITS_OF_A_MONTH - 1)
    assert new_runs() == [(5, "issued", 1), (6, "draft", None)]
    for _ in range(2):
        assert [outcome.was_up_to_date for outcome in work()] == [True, True]
        assert new_runs() == [(5, "issued", 1), (6, "issued", 5)]
    assert [numbers(retailer, "2026-05"), numbers(retailer, "2026-06")] == [
        consecutive(2026, 1, 4),
        consecutive(2026, 5, 8),
    ]
