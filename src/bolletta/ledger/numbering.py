"""Which numbers and e-invoice file names come next. Neither may ever be in use twice."""

from collections.abc import Sequence

from sqlalchemy import Connection, func, select

from bolletta.errors import BollettaError
from bolletta.ledger import schema
from bolletta.ledger.runs import Run
from bolletta.settings.numbering import Series


def next_number(issued: Sequence[Run], year: int, pattern: str, start: int | None) -> int:
    """The first number of a run that follows `issued`. A start counts once: when it is new to the series."""
    of_year = [run for run in issued if run.numbers and run.invoice_date.year == year]
    series = Series.of(pattern, year)
    own = [run for run in of_year if run.series == series]
    if not own:
        if not of_year:
            return start or 1
        return start if start and start != of_year[-1].number_start else of_year[-1].numbers.stop
    started_at = next((run.number_start for run in reversed(own) if run.number_start), own[0].first_number)
    if start is None or start == started_at:
        return own[-1].numbers.stop
    if start < own[-1].numbers.stop:
        raise BollettaError(
            f"numbering.start for {year} is {start}, but {series.text(own[-1].numbers[-1])} has been issued, so a "
            f"number would be repeated. Set it to {own[-1].numbers.stop} or more, or leave it out"
        )
    return start


def repeated_number(issued: Sequence[Run], run: Run) -> str | None:
    """A number of the run that one of `issued` bears. Two patterns can spell the same text."""
    for series in {past.series for past in issued if past.numbers} - {run.series}:
        if not (series.prefix.startswith(run.series.prefix) or run.series.prefix.startswith(series.prefix)):
            continue
        taken = [past.numbers for past in issued if past.series == series]
        for text in map(run.series.text, run.numbers):
            if (number := series.number_in(text)) and any(number in numbers for numbers in taken):
                return text
    return None


def retake_of(run: Run, runs: Sequence[Run]) -> int:
    """How often the run's numbers have been issued and taken back."""
    earlier = (past for past in runs if past.status == "unissued" and past.series == run.series)
    overlapping = (
        past
        for past in earlier
        if max(past.numbers.start, run.numbers.start) < min(past.numbers.stop, run.numbers.stop)
    )
    return max(((past.retake or 0) + 1 for past in overlapping), default=0)


def next_sdi_place(connection: Connection) -> int:
    """Inside `Ledger.write`. A run that is taken back keeps its places: its files may still lie in a folder."""
    runs = schema.runs.c
    after_runs = connection.execute(select(func.max(runs.first_sdi_place + runs.invoice_count))).scalar()
    last_resend = connection.execute(select(func.max(schema.undos.c.sdi_place))).scalar()
    return int(max(after_runs or 1, (last_resend or 0) + 1))
