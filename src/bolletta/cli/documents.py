"""`render`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from bolletta.cli.common import EXIT_PARTLY_DONE, MonthArgument, open_home, progress_bar, say
from bolletta.cli.direct_debits import render_direct_debits
from bolletta.ingest.tables.pods import parse_pod

app = typer.Typer()


class DocumentFormat(StrEnum):
    pdf = "pdf"
    details = "details"
    fatturapa = "fatturapa"
    sepa = "sepa"


@app.command()
def render(
    context: typer.Context,
    month: MonthArgument,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The folder to write into.")],
    style: Annotated[
        DocumentFormat, typer.Option("--format", help="Bills, their details alone, e-invoices, or direct debits.")
    ] = DocumentFormat.pdf,
    pod: Annotated[str | None, typer.Option("--pod", metavar="POD", help="Only this point.")] = None,
) -> None:
    """Write a month's bills, e-invoices or direct debits. Those already in the folder are skipped."""
    from bolletta.civil_time import parse_month
    from bolletta.documents.render import render_month

    billing_month, point = parse_month(month), None if pod is None else parse_pod(pod)
    if style == DocumentFormat.sepa:
        raise typer.Exit(render_direct_debits(open_home(context), billing_month, output, point))
    with progress_bar(f"Rendering {month}") as progress:
        report = render_month(open_home(context), billing_month, style.value, output, pod=point, progress=progress)
    for fault in report.faults:
        say(f"{fault['pod']}: invoice {fault['invoice_id']} not rendered: {fault['fault']}")
    if report.faults:
        say("To mend a customer's data, load the contract row again and repeat this command.")
    if count := report.without_supply_address:
        say(
            f"The supply address, which a bill must show, is missing on {count}. "
            "Load the contract rows with supply_address, delete those files and repeat this command."
        )
    if report.drafts_left_out:
        say(f"The pending draft's invoices ({report.drafts_left_out}) get their e-invoices once they are issued.")
    place = report.first_path if report.done == 1 and report.first_path else output
    print(f"{report.written} written, {report.already_there} already there, {len(report.faults)} not rendered: {place}")
    raise typer.Exit(EXIT_PARTLY_DONE if report.faults else 0)
