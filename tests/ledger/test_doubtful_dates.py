"""The warnings before an issue, and an approval that comes on a later day."""

from datetime import date, timedelta

import pytest

from bolletta.billing.doubts import doubts_about_issue
from bolletta.civil_time import today
from bolletta.errors import BollettaError
from bolletta.workflows.approved import issue_as_of
from tests.support.ledgers import READ_POINT, drafted, issued, numbers

MAY, JUNE = date(2026, 5, 1), date(2026, 6, 1)


@pytest.fixture
def retailer(new_retailer, template):
    return new_retailer("sqlite", template.home)


def test_each_doubt_begins_at_its_limit(retailer, template):
    def doubts(month, days_ago):
        return " ".join(doubts_about_issue(retailer.home, month, today() - timedelta(days_ago)))

    assert doubts(MAY, 0) == doubts(MAY, 12) == ""
    assert ("is in the future" in doubts(MAY, -1), "13 days ago" in doubts(MAY, 13)) == (True, True)
    issued(retailer.home, template.june)
    assert (doubts(JUNE, 0), "before the home's first month, 2026-06" in doubts(MAY, 0)) == ("", True)


def test_a_mistyped_month_is_doubted(retailer, template):
    def doubts(month, day, **scope):
        return " ".join(doubts_about_issue(retailer.home, month, day, **scope))

    assert "2026-05 has not ended" in doubts(MAY, date(2026, 5, 30))
    assert "2026-06 has not ended" in doubts(MAY, date(2026, 6, 10), last_month=JUNE)
    assert "not ended" not in doubts(MAY, date(2026, 5, 31)) + doubts(MAY, date(2026, 5, 20), for_all_points=False)
    issued(retailer.home, template.may)
    assert (doubts(JUNE, today()), "2026-06 to 2026-07 together" in doubts(date(2026, 7, 1), today())) == ("", True)


def test_a_script_is_warned_and_goes_on(retailer, template, command):
    drafted(retailer.home, template.may)
    code, said = command(retailer.home, "issue", "2026-05")
    assert (code, "must reach SdI within 12 days" in said, len(numbers(retailer, "2026-05"))) == (0, True, 4)


def test_a_late_approval_issues_the_same_amounts_under_its_own_day(retailer, template):
    approved, day = drafted(retailer.home, template.may), date(2026, 6, 25)
    # From the 46th day after the month, each bill would carry compensation that nobody has approved.
    with pytest.raises(BollettaError, match="it comes to other amounts"):
        issue_as_of(retailer.home, approved.run_id, date(2026, 7, 20))
    approved = retailer.bill("2026-05", "2026-06-10")
    run = issue_as_of(retailer.home, approved.run_id, day)
    assert (run.status, run.invoice_date, run.total_cents) == ("issued", day, approved.total_cents)
    assert issue_as_of(retailer.home, approved.run_id, day + timedelta(1)) == run


def test_it_does_not_take_in_what_was_loaded_meanwhile(retailer, template):
    approved = drafted(retailer.home, template.may)
    retailer.readings((READ_POINT, "2026-05-31", 1201))
    with pytest.raises(BollettaError, match="has been loaded since"):
        issue_as_of(retailer.home, approved.run_id, date(2026, 6, 25))
