"""`fetch-prices` and `fetch-rates`."""

from datetime import date
from typing import TYPE_CHECKING, Annotated

import typer

from bolletta.cli.common import EXIT_PARTLY_DONE, open_home, progress_bar, say
from bolletta.errors import UsageError

if TYPE_CHECKING:
    from bolletta.ingest.gme.fetch import FetchReport

app = typer.Typer()


@app.command("fetch-prices")
def fetch_prices(
    context: typer.Context,
    first: Annotated[str, typer.Argument(metavar="FROM", help="The first day, YYYY-MM-DD.")],
    last: Annotated[str, typer.Argument(metavar="TO", help="The last day, YYYY-MM-DD.")],
) -> None:
    """Load the days' PUN Index from GME's API.

    Needs GME_USERNAME and GME_PASSWORD in the environment; GME_API_URL is optional.
    """
    from bolletta.civil_time import parse_day
    from bolletta.ingest.gme import fetch

    first_day, last_day = parse_day(first), parse_day(last)
    credentials = fetch.Credentials.from_environment()
    if credentials is None:
        raise UsageError("set GME_USERNAME and GME_PASSWORD, or load GME's files with `bolletta ingest`")
    try:
        with progress_bar("Fetching prices") as progress:
            report = fetch.fetch_prices(open_home(context), credentials, first_day, last_day, progress=progress)
    except fetch.FetchFailed as failure:
        if not failure.report.loaded:
            raise
        _print_report(failure.report)
        say(f"error: {failure}")
        raise typer.Exit(EXIT_PARTLY_DONE) from None
    _print_report(report)


@app.command("fetch-rates")
def fetch_rates(
    context: typer.Context,
    day: Annotated[str | None, typer.Argument(metavar="[DAY]", help="YYYY-MM-DD. Default: today.")] = None,
) -> None:
    """Load the Portale Offerte's parameter file, if it has changed."""
    from bolletta.civil_time import parse_day, today
    from bolletta.ingest import portale_fetch

    wanted = parse_day(day) if day else today()
    report = portale_fetch.fetch_rates(open_home(context), wanted)
    for warning in (*(f"no file for {cause}" for cause in report.passed_over), *report.doubts):
        say(f"warning: {warning}")
    print(report.outcome)


def _print_report(report: "FetchReport") -> None:
    from bolletta.civil_time import today

    print(f"Days loaded: {len(report.loaded)}. Already loaded: {len(report.unchanged)}.")
    if report.corrected:
        say(f"warning: GME's prices correct those loaded before for {_spans(report.corrected)}")
    if overdue := [day for day in report.unpublished if day <= today()]:
        say(f"warning: not published, though they should be by now: {_spans(overdue)}")
    if coming := [day for day in report.unpublished if day > today()]:
        say(f"warning: not published yet: {_spans(coming)}. GME publishes at about 13:00 on the day before")


def _spans(days: list[date]) -> str:
    runs: list[list[date]] = []
    for day in days:
        if runs and (day - runs[-1][-1]).days == 1:
            runs[-1].append(day)
        else:
            runs.append([day])
    return ", ".join(f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
