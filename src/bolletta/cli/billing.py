"""`bill`, `issue` and `backfill`."""

from typing import TYPE_CHECKING, Annotated

import typer

from bolletta.cli.asking import confirm_issue
from bolletta.cli.common import EXIT_PARTLY_DONE, MonthArgument, open_home, progress_bar, say
from bolletta.ingest.tables.pods import parse_pod

if TYPE_CHECKING:
    from bolletta.home import Home
    from bolletta.workflows.month import Outcome

app = typer.Typer()

DateOption = Annotated[str | None, typer.Option("--date", metavar="DAY", help="The invoice date. Default: today.")]
IssueOption = Annotated[bool, typer.Option("--issue", help="Issue the draft if it passes its checks.")]
PodsOption = Annotated[list[str] | None, typer.Option("--pod", metavar="POD", help="Only this point; repeat for more.")]


@app.command()
def bill(
    context: typer.Context,
    month: MonthArgument,
    date: DateOption = None,
    issue: IssueOption = False,
    pod: PodsOption = None,
) -> None:
    """Draft and check a month's bills, with any corrections that are due."""
    from bolletta.judge.process import summon

    summon()
    from bolletta.civil_time import parse_day, parse_month, today
    from bolletta.workflows.month import bill_month

    billing_month, invoice_date = parse_month(month), parse_day(date) if date else today()
    pods = {parse_pod(text) for text in pod} if pod else None
    home = open_home(context)
    confirm_issue(home, billing_month, invoice_date, issue=issue, for_all_points=not pods)
    with progress_bar(f"Billing {month}") as progress:
        outcome = bill_month(home, billing_month, invoice_date, issue=issue, pods=pods, progress=progress)
    raise typer.Exit(_tell_outcome(home, outcome))


@app.command()
def issue(context: typer.Context, month: MonthArgument) -> None:
    """Number and freeze the month's checked draft."""
    from bolletta.billing.issue import issue_run, latest_run
    from bolletta.civil_time import parse_month

    billing_month = parse_month(month)
    home = open_home(context)
    run = latest_run(home, billing_month)
    if run.status == "issued":
        say(f"{month} has no pending draft: its last run is already issued.")
        return
    confirm_issue(home, billing_month, run.invoice_date, for_all_points=not run.restricted)
    run = issue_run(home, run.run_id)
    print(run.headline)
    raise typer.Exit(EXIT_PARTLY_DONE if run.held_count else 0)


@app.command()
def backfill(
    context: typer.Context,
    first: Annotated[str, typer.Argument(metavar="FROM", help="YYYY-MM")],
    last: Annotated[str, typer.Argument(metavar="TO", help="YYYY-MM")],
    date: DateOption = None,
    issue: IssueOption = False,
    pod: PodsOption = None,
) -> None:
    """Bill a range of months in order. Run it again to resume."""
    from bolletta.civil_time import parse_day, parse_month, today
    from bolletta.workflows import backfill as workflow

    months = workflow.backfill_months(parse_month(first), parse_month(last))
    invoice_date = parse_day(date) if date else today()
    pods = {parse_pod(text) for text in pod} if pod else None
    home = open_home(context)
    confirm_issue(home, months[0], invoice_date, issue=issue, last_month=months[-1], for_all_points=not pods)
    outcomes = []
    with progress_bar("Billing months") as progress:
        progress(0, len(months))
        for outcome in workflow.backfill(home, months[0], months[-1], invoice_date, issue=issue, pods=pods):
            outcomes.append(outcome)
            progress(len(outcomes), len(months))
    codes = {_tell_outcome(home, outcome) for outcome in outcomes}
    raise typer.Exit(1 if 1 in codes else max(codes))


def _tell_outcome(home: "Home", outcome: "Outcome") -> int:
    from bolletta.billing.results import bind_results
    from bolletta.lake.session import Session
    from bolletta.lake.sql_files import sql_text

    run = outcome.run
    print(run.headline + (" (already done)" if outcome.was_up_to_date else ""))
    if run.restricted and run.status == "draft":
        say("This draft, with its holds, is of the chosen points alone, and replaces any other of the month.")
    if (notes := outcome.notes) is None:
        with Session(home) as session:
            bind_results(session, [run])
            notes = session.rows(sql_text("reports/run/notes"))
    for note in (note for note in notes if note["is_new"]):
        others = f" (and {note['point_count'] - 1:,} more)" if note["point_count"] > 1 else ""
        stake = f"; {note['stake_eur']:,} EUR at stake" if note["stake_eur"] else ""
        first = note["examples"][0]
        example = f"{first['pod']} in {first['supply_month']:%Y-%m}: {first['detail']}"
        say(f"{note['level']}: {note['code']}: {example}{others}{stake}")
    if standing := [f"{note['point_count']:,} {note['code']}" for note in notes if not note["is_new"]]:
        say(f"standing, as in earlier runs: {', '.join(standing)}")
    for warning in outcome.check_warnings:
        say(f"warning: check: {warning}")
    if notes:
        say(f"For every point: `bolletta export held {run.billing_month:%Y-%m}` and `export warnings`.")
    if outcome.report:
        say(f"Report: {outcome.report}")
    for failure in outcome.failed_checks:
        say(f"error: failed check: {failure}")
    if outcome.failed_checks:
        say(f"The draft cannot be issued. Data Docs: {outcome.data_docs}")
        return 1
    return EXIT_PARTLY_DONE if run.held_count else 0
