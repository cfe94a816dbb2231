"""Both reports and the Data Docs, as Chromium shows them."""

from datetime import date

import pytest

from bolletta.ingest.loader import load_paths
from bolletta.lake.session import literal
from bolletta.reports import write_quality_report
from bolletta.workflows.month import bill_month, finish_run
from tests.support.checked import BACKWARDS, CORRECTED, MAY, RESENT, STEADY, computed, may_with_a_past, tampered
from tests.support.documents import ODD_TEXT, SELLER
from tests.support.retailer import total

MARKUP = "<img src=x onerror=alert(1)> & \"a\" 'b'"


@pytest.fixture(scope="module")
def billed(tmp_path_factory):
    retailer = may_with_a_past(tmp_path_factory.mktemp("reports"), SELLER)
    return retailer, bill_month(retailer.home, MAY, date(2026, 6, 10))


def test_the_run_report_starts_with_the_verdict_and_what_to_do(billed, visit, cells):
    retailer, outcome = billed
    assert outcome.report == retailer.home.reports / "runs" / outcome.run.run_id / "index.html"
    page = visit(outcome.report)
    assert page.inner_text("h1") == "Passed its checks, with 1 point held"
    assert f"bolletta release {BACKWARDS} 2026-05 --why TEXT" in page.inner_text("#held")
    assert [row[0] for row in cells(page, "customers")] == [STEADY]
    (summary,) = (warning for warning in outcome.check_warnings if warning.startswith("customer_data"))
    assert f"1 invoice would not make an e-invoice, such as {STEADY}" in summary


def test_the_run_reports_figures_are_those_of_the_exports(billed, visit, cells):
    retailer, outcome = billed
    page = visit(outcome.report)
    april, may = (retailer.export("lines", month) for month in ("2026-04", "2026-05"))
    assert cells(page, "by-offer")[0][:3] == ["duferco-dinamica", f"{total(may):,}", f"{total(april):,}"]
    sections = {row[0]: row[1] for row in cells(page, "by-section")}
    assert sections["network"] == f"{total(may, section='network'):,}"
    true_ups = {row[0]: row[1:] for row in cells(page, "true-ups")}
    assert set(true_ups) == {"Meter data corrected or late", "Contract changed"}
    taken_back = f"{-total(april, pod=CORRECTED):,}"
    assert true_ups["Meter data corrected or late"][:3] == ["2026-04", "1", taken_back]
    changes = {row[0]: row[1:] for row in cells(page, "changes")}
    # 720 hours at 0.2 kWh, then 744 at 0.5
    assert changes[RESENT][1:3] == ["144", "372"]
    assert changes[STEADY][0] == ODD_TEXT


def test_the_load_counts_a_day_that_was_sent_twice_once(billed, visit):
    page = visit(billed[1].report)
    # 24 hours of 0.2 + 0.2 + 0.5 kWh: neither the earlier version nor the withdrawn contract's curve
    assert page.locator("#load rect title").all_text_contents() == [f"2026-05-{day:02}: 22 kWh" for day in range(1, 32)]
    assert "Mean 100.00" in page.inner_text("#index")


def test_the_pages_lead_to_one_another(billed, visit):
    page = visit(write_quality_report(billed[0].home, MAY, date(2026, 6, 10)))
    assert page.locator("#trend tr", has_text="held_share").locator(".tag").all_inner_texts() == ["!"]
    page.click("text=Latest run report")
    page.click("header >> text=Data Docs")
    assert "At most 2% of the points are held" in page.inner_text("#held_share")
    assert "1 of 5 points" in page.inner_text("#held_share")


def test_text_from_outside_stays_text(billed, tmp_path, visit):
    retailer, _ = billed
    (tmp_path / f"{MARKUP}.csv").write_text("nothing,known\n1,2\n")
    load_paths(retailer.home, [tmp_path])
    page = visit(write_quality_report(retailer.home, MAY, date(2026, 6, 10)))
    assert MARKUP in page.text_content("#refused")
    assert page.locator("img").count() == 0

    renamed = f"insert into t select * replace ({literal(MARKUP)} as pod) from t"
    run = computed(retailer.home)
    with tampered(retailer.home, run, "held", renamed):
        outcome = finish_run(retailer.home, run.run_id)
    for path, section in ((outcome.report, "#verdict"), (outcome.report, "#held"), (outcome.data_docs, "#states_true")):
        page = visit(path)
        assert MARKUP in page.text_content(section)
        assert page.locator("img, script").count() == 0
