"""`report`."""

import typer

from bolletta.cli.common import MonthArgument, open_home

app = typer.Typer()


@app.command()
def report(context: typer.Context, month: MonthArgument) -> None:
    """Tell whether a month can be billed yet, and whom to chase."""
    from bolletta.civil_time import parse_month, today
    from bolletta.reports.quality import quality_report

    billing_month = parse_month(month)
    written = quality_report(open_home(context), billing_month, today())
    print(f"{written.readiness.headline}. {written.readiness.reason}")
    for chase in written.readiness.chases:
        print(f"  {chase.whom}: {chase.what}")
    print(f"Data quality report: {written.path}")
    if written.run_report:
        print(f"Latest run report: {written.run_report}")
