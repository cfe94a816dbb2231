"""`import-offers`."""

from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from bolletta.cli.common import EXIT_PARTLY_DONE, open_home, say

app = typer.Typer()

_MOST_WARNINGS_LISTED = 200


@app.command("import-offers")
def import_offers(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The free-market XML or the PLACET CSV.")],
    seller: Annotated[str | None, typer.Option(metavar="VAT", help="Only this seller's offers.")] = None,
    code: Annotated[str | None, typer.Option("--code", metavar="CODE", help="Only this offer.")] = None,
) -> None:
    """Turn the Portale Offerte's offers into offer files in the home's tariffs/."""
    from bolletta.portale import importing

    report = importing.import_offers(open_home(context), file, seller=seller, code=code)
    written = [*report.new, *report.updated]
    if sum(len(filed.warnings) for filed in written) <= _MOST_WARNINGS_LISTED:
        for filed in written:
            for _, words in filed.warnings:
                say(f"warning: {filed.offer_id}: {words}")
    else:
        for kind, count in Counter(kind for filed in written for kind in dict(filed.warnings)).most_common():
            filed = next(each for each in written if kind in dict(each.warnings))
            say(f"warning: {count:,} offer{'s' * (count != 1)}, such as {filed.offer_id}: {dict(filed.warnings)[kind]}")
        say("Each offer's warnings are the comments at the top of its file.")
    for filed in report.updated:
        say(f"updated: {filed.offer_id}")
    for label, causes in (("kept as it is", report.kept), ("left out", report.left_out)):
        for filed, cause in causes:
            say(f"{label}: {filed.code or 'no code'} ({filed.place}): {cause}")
    print(
        f"{len(report.new):,} imported, {len(report.updated):,} updated, {len(report.unchanged):,} unchanged, "
        f"{len(report.kept):,} kept as they are, {len(report.left_out):,} left out: {report.folder}"
    )
    raise typer.Exit(EXIT_PARTLY_DONE if report.kept or report.left_out else 0)
