"""The calendar in SQL against the one in plain Python."""

import random
from datetime import UTC, date

import pytest

from bolletta.billing.market import build_market, months_table
from bolletta.lake.session import Session
from tests.support.arithmetic import band_of, easter_monday, is_peak
from tests.support.retailer import hours_of

YEARS = sorted({2024, 2026, 2027, 2038, *random.Random(1).sample(range(2001, 2099), 3)})


@pytest.mark.parametrize(
    "day", [date(2024, 4, 1), date(2026, 4, 6), date(2038, 4, 26), date(2049, 4, 19), date(2076, 4, 20)]
)
def test_the_python_calendar_knows_easter(day):
    assert easter_monday(day.year) == day


def test_every_hour_has_the_same_instant_band_and_peak(home):
    months = [date(year, month, 1) for year in YEARS for month in range(1, 13)]
    with Session(home) as session:
        build_market(session, [], months_table(months))
        rows = session.db.execute(
            "select day, hour, epoch(starts_at)::bigint, band, is_peak from hours order by starts_at"
        ).fetchall()
    assert rows == [
        (day, hour, int(start.astimezone(UTC).timestamp()), band_of(start), is_peak(start))
        for day, hour, start in hours_of(*(f"{month:%Y-%m}" for month in months))
    ]
    instants = [instant for day, _, instant, *_ in rows if day.year == 2026]
    assert instants == list(range(instants[0], instants[0] + 8760 * 3600, 3600))
    assert "F1" in {band for day, _, _, band, _ in rows if day == date(2027, 10, 4)}
