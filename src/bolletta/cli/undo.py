"""`sources`, `withdraw`, `resend`, `reissue` and `unissue`."""

from typing import TYPE_CHECKING, Annotated

import typer

from bolletta.cli import asking
from bolletta.cli.common import FormatOption, MonthArgument, TableFormat, open_home, print_table, say
from bolletta.errors import BollettaError
from bolletta.ingest.tables.pods import parse_pod

if TYPE_CHECKING:
    from bolletta.ledger.undoing import Reason

app = typer.Typer()

WhyOption = Annotated[str, typer.Option("--why", metavar="TEXT", help="The reason, which is kept on record.")]
ByOption = Annotated[str | None, typer.Option(metavar="NAME", help="Who does it. Default: the user who is logged in.")]
NumberArgument = Annotated[str, typer.Argument(metavar="NUMBER", help="The invoice's number, such as 2026/0000123")]

_SOURCES_HEADER = ("source_id", "loaded_at", "kind", "rows", "status", "name", "pod", "by", "why")
_MOST_NAMED = 10


@app.command()
def sources(
    context: typer.Context,
    words: Annotated[
        list[str] | None, typer.Argument(metavar="[WORD]...", help="Only those with every word in their row.")
    ] = None,
    pod: Annotated[str | None, typer.Option("--pod", metavar="POD", help="Only those with rows of this point.")] = None,
    style: FormatOption = TableFormat.table,
) -> None:
    """List and search what was loaded and undone, oldest first."""
    from bolletta.undo.sources import list_sources

    found = list_sources(open_home(context), " ".join(words or ()), pod=parse_pod(pod) if pod else None)
    if not found and style is TableFormat.table:
        say("No source matches." if words or pod else "Nothing has been loaded.")
        return
    rows = (
        [each.source_id, each.loaded_at, each.kind, each.row_count, each.status, each.name, each.pod, each.by, each.why]
        for each in found
    )
    print_table(_SOURCES_HEADER, rows, style)


@app.command()
def withdraw(
    context: typer.Context,
    source: Annotated[
        list[str], typer.Argument(metavar="SOURCE...", help="An id from `sources`, or the file, zip or folder itself.")
    ],
    why: WhyOption,
    by: ByOption = None,
) -> None:
    """Take a loaded file out. What it replaced counts again, and the next run bills the difference."""
    from bolletta.undo import withdrawal

    done = withdrawal.withdraw(open_home(context), source, _reason(by, why))
    for note in done.notes:
        say(f"note: {note}")
    if not done.withdrawn:
        print("That has been withdrawn already.")
        return
    for each in done.withdrawn[:_MOST_NAMED]:
        print(f"Withdrew {each}: {each.kind}, {each.row_count:,} row{'s' * (each.row_count != 1)}")
    if len(done.withdrawn) > _MOST_NAMED:
        print(f"and {len(done.withdrawn) - _MOST_NAMED:,} more, with {done.row_count:,} rows in all")
    points = f", for {done.point_count:,} point{'s' * (done.point_count != 1)}" if done.point_count else ""
    if done.row_count:
        say(f"What it replaced counts again. The next run bills any difference{points}.")


@app.command()
def resend(context: typer.Context, number: NumberArgument, why: WhyOption, by: ByOption = None) -> None:
    """Give an e-invoice that SdI rejected a new file: the same number and date, with today's customer data."""
    from bolletta.undo import resending

    done = resending.resend(open_home(context), number, _reason(by, why))
    for note in done.notes:
        say(f"warning: {note}")
    print(f"{done.invoice} will be rendered again{f', as {done.file_name}' if done.file_name else ''}.")
    month = f"{done.invoice.run.billing_month:%Y-%m}"
    say(f"Load the right customer data, then `bolletta render {month} --format fatturapa -o DIR`.")


@app.command()
def reissue(context: typer.Context, number: NumberArgument, why: WhyOption, by: ByOption = None) -> None:
    """Have the next run credit a whole invoice and bill it afresh, with today's customer and tax data."""
    from bolletta.undo import reissuing

    done = reissuing.reissue(open_home(context), number, _reason(by, why))
    already = f" It was asked for {done.record}" * done.was_asked_already
    print(f"{done.invoice} is to be reissued.{already}")
    say(
        f"The next run of {done.invoice.run.billing_month:%Y-%m} or a later month makes its credit note and a new "
        f"invoice, unless the point is held. Until then `bolletta withdraw {done.record.source_id}` calls it off."
    )


@app.command()
def unissue(
    context: typer.Context,
    month: MonthArgument,
    why: WhyOption,
    by: ByOption = None,
    none_sent: Annotated[
        bool, typer.Option("--none-sent", help="State that none of its e-invoices or direct debits was sent.")
    ] = False,
) -> None:
    """Take back the latest issued run and free its numbers. Only for one that never went to SdI."""
    from bolletta.civil_time import parse_month
    from bolletta.ledger.renderings import SET_ASIDE_SUFFIX
    from bolletta.undo import unissuing

    billing_month, reason, home = parse_month(month), _reason(by, why), open_home(context)
    try:
        done = unissuing.unissue(home, billing_month, reason, none_sent=none_sent)
    except unissuing.MayHaveBeenSent as doubt:
        if not asking.is_terminal():
            raise
        say(doubt.facts)
        if not asking.agrees("Do you state that none of them was sent?"):
            raise BollettaError("nothing was taken back") from None
        done = unissuing.unissue(home, billing_month, reason, none_sent=True)
    print(done.run.headline + " (already done)" * done.was_done_already)
    if done.was_done_already:
        say("To take back the run before it as well, give another --why.")
    if done.set_aside_count:
        say(f"Its rendered documents ({done.set_aside_count:,}) now end in {SET_ASIDE_SUFFIX}.")
    for note in done.notes:
        say(f"note: {note}")


def _reason(by: str | None, why: str) -> "Reason":
    from bolletta.ledger.undoing import Reason

    return Reason.of(by, why)
