"""`init` and `reconcile`."""

from pathlib import Path
from typing import Annotated

import typer

from bolletta.cli.common import EXIT_PARTLY_DONE, FormatOption, MonthArgument, TableFormat, open_home, print_table, say
from bolletta.ingest.tables.pods import parse_pod

app = typer.Typer()

_LISTED = 20


@app.command()
def init(context: typer.Context) -> None:
    """Write a home's commented settings, and an Excel template of each table. No file is overwritten."""
    from bolletta.workflows.new_home import write_starting_files

    for path, is_written in write_starting_files(open_home(context)).items():
        print(f"{'written' if is_written else 'kept   '}  {path}")
    say(
        "Fill in [seller] in the settings, and the tables that you need. Then load them with `bolletta ingest FILE...`."
    )


@app.command()
def reconcile(
    context: typer.Context,
    month: MonthArgument,
    paths: Annotated[
        list[Path],
        typer.Argument(metavar="PATH...", help="Tables or FatturaPA files: loose, signed, zipped or in folders."),
    ],
    tolerance: Annotated[str, typer.Option(metavar="EUR", help="A difference up to this is none.")] = "0.02",
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="FIGURE", help="Compare only this, such as network_eur. May be repeated."),
    ] = None,
    pods: Annotated[
        list[str] | None, typer.Option("--pod", metavar="POD", help="Only this point. May be repeated.")
    ] = None,
    table_format: FormatOption = TableFormat.table,
) -> None:
    """Compare someone else's invoices with ours, draft or issued. Exits with 3 if any differ."""
    from bolletta.civil_time import parse_month
    from bolletta.reports.reconciling import comparing
    from bolletta.reports.rendering import counted

    tolerance_eur = comparing.parse_tolerance(tolerance)
    billing_month, points = parse_month(month), [parse_pod(pod) for pod in pods or ()]
    result = comparing.reconcile(
        open_home(context), billing_month, paths, tolerance_eur=tolerance_eur, only=only or (), pods=points
    )
    differences = result.differences
    if differences.num_rows or table_format is TableFormat.csv:
        print_table(differences.column_names, zip(*differences.to_pydict().values(), strict=True), table_format)
    for label, texts in (("note", result.notes), ("not compared", result.problems)):
        for text in texts[:_LISTED]:
            say(f"{label}: {text}")
        if len(texts) > _LISTED:
            say(f"{label}: and {len(texts) - _LISTED:,} more")
    say(f"Compared {counted(result.point_count, 'point')}: {differences.num_rows:,} with a difference.")
    for finding in result.findings[:_LISTED]:
        offer = f" on {finding['offer']}" if finding["offer"] else ""
        points_found = counted(finding["point_count"], "point")
        say(f"  {finding['difference_eur']:+12,.2f} EUR  {points_found}{offer}: {finding['pattern']}")
    say(f"Page: {result.page}")
    if differences.num_rows or result.problems:
        raise typer.Exit(EXIT_PARTLY_DONE)
