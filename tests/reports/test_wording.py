"""Every code that the SQL can write has its advice, and the charts hold awkward series."""

import re
from datetime import date

from bolletta.reports import advice
from bolletta.reports.charts import Chart
from bolletta.resources import SQL_DIR

# Columns, items, causes and verdicts that those files name.
NOT_CODES = {
    *("loss_factor", "amount_eur", "vat_rate", "tv_licence", "social_bonus", "social_bonus_one_off"),
    *("meter_data", "too_low", "too_high", "goes_on"),
}


def codes_in(*patterns):
    """The quoted snake_case words, but for variables' names and values that are only compared."""
    text = "\n".join(path.read_text() for pattern in patterns for path in SQL_DIR.glob(pattern))
    return set(re.findall(r"(?<!getvariable\()(?<!= )(?<!when )'([a-z]+(?:_[a-z]+)+|released)'", text))


def test_every_hold_has_advice():
    assert codes_in("billing/**/*_faults.sql") - NOT_CODES == set(advice.HOLDS)


def test_every_warning_has_advice():
    assert codes_in("billing/**/*_warnings.sql", "billing/**/*_remarks.sql") - NOT_CODES == set(advice.WARNINGS)


def test_the_manual_names_every_hold():
    manual = "".join(page.read_text() for page in (SQL_DIR.parent / "docs").glob("*.md"))
    assert [reason for reason in advice.HOLDS if f"`{reason}`" not in manual] == []


def test_a_chart_breaks_its_line_at_a_gap_and_reaches_below_zero():
    chart = Chart([(date(2026, 5, 1), value) for value in (-10, 30, None, 20, 20)])
    assert [text for text, _ in chart.value_ticks()] == ["-10", "0", "10", "20", "30"]
    assert chart.path().count("M") == 2


def test_a_chart_of_zeros_is_not_one_without_data():
    assert not Chart([(date(2026, 5, 1), 0)]).is_empty
    assert Chart([(date(2026, 5, 1), None)]).is_empty
