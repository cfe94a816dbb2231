"""`[numbering]`: a start, a pattern, and changes of either."""

from dataclasses import replace
from datetime import date

import pytest

from bolletta import api
from bolletta.billing.issue import issue_run
from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.ledger.numbering import next_number
from bolletta.maintenance.verification import numbering_faults, verify
from tests.support.ledgers import issued, numbers

A, B = "A{yy}-{number}", "B{yy}-{number}"


def with_numbering(retailer, lines):
    (retailer.home.root / "bolletta.toml").write_text(f"threads = 1\n[numbering]\n{lines}")
    retailer.home = Home.open(retailer.home.root)
    return retailer.home


def test_numbers_go_on_from_another_systems_and_issued_ones_stay(new_retailer, template):
    retailer = new_retailer("sqlite", template.home)
    home = with_numbering(retailer, 'pattern = "EE/{yy}/9{number:03}"\nstart = { 2026 = 998 }')
    assert issued(home, template.may).headline.startswith("2026-05: issued 4 invoices, EE/26/9998 to EE/26/91001")
    june = retailer.bill("2026-06")

    home = with_numbering(retailer, 'pattern = "EE/{yy}/9{number:03}"\nstart = { 2026 = 1001 }')
    with pytest.raises(BollettaError, match=r"EE/26/91001 has been issued.*Set it to 1002 or more"):
        issue_run(home, june.run_id)
    assert ["would be repeated" in fault for fault in verify(home).faults] == [True]
    home = with_numbering(retailer, 'pattern = "EE/{yy}/{number}"\nstart = { 2026 = 9996 }')
    with pytest.raises(BollettaError, match="would give EE/26/9998 again"):
        issue_run(home, june.run_id)

    home = with_numbering(retailer, "")
    issue_run(home, june.run_id)
    assert numbers(retailer, "2026-05") == ["EE/26/91000", "EE/26/91001", "EE/26/9998", "EE/26/9999"]
    assert numbers(retailer, "2026-06") == [f"2026/000100{last}" for last in "2345"]
    assert api.reissue("EE/26/91000", why="it is found by its number", home=home.root)
    assert verify(home).faults == []


@pytest.mark.parametrize(
    ("settings", "firsts"),
    [
        ([(A, 50), (A, 50), (A, None), (A, 50)], [50, 60, 70, 80]),
        ([(A, None), (A, 1), (A, 21), (A, 100), (A, 100)], [1, 11, 21, 100, 110]),
        ([(A, 50), (B, 50)], [50, 60]),
        ([(A, 50), (B, 1), (B, 1), (A, None)], [50, 1, 11, 60]),
    ],
)
def test_where_each_run_of_ten_invoices_begins(template, settings, firsts):
    runs = []
    for place, (pattern, start) in enumerate(settings):
        numbered = {"first_number": next_number(runs, 2026, pattern, start), "number_pattern": pattern}
        order = {"issue_seq": place + 1, "predecessor_count": place, "invoice_date": date(2026, 6, 10)}
        runs.append(replace(template.may, invoice_count=10, number_start=start, **numbered, **order))
    assert ([run.first_number for run in runs], list(numbering_faults(runs))) == (firsts, [])
    assert next_number(runs, 2027, A, None) == 1
    skipped = replace(runs[-1], first_number=firsts[-1] + 1)
    assert [fault[:5] for fault in numbering_faults([*runs[:-1], skipped])] == ["a gap"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ('pattern = "{year}"', "needs {number}"),
        ('pattern = "F{number}"', "needs {year} or {yy}"),
        ('pattern = "{year} %s {number}"', "may hold only"),
        ('pattern = "{year}/{month}/{number}"', "may hold only"),
        ('pattern = "ELETTRICITA/{year}/{number}"', "at most 20 characters"),
        ("start = { 2026 = 0 }", "numbering.start.2026"),
        ("start = { 26 = 5 }", "numbering.start.26"),
    ],
)
def test_settings_that_cannot_serve(tmp_path, line, cause):
    (tmp_path / "bolletta.toml").write_text(f"[numbering]\n{line}")
    with pytest.raises(BollettaError) as caught:
        Home.open(tmp_path)
    assert cause in str(caught.value)
