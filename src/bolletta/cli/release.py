"""`release`."""

from pathlib import Path
from typing import Annotated

import typer

from bolletta.cli.common import EXIT_PARTLY_DONE, open_home, say
from bolletta.errors import UsageError

app = typer.Typer()


@app.command()
def release(
    context: typer.Context,
    pod: Annotated[str | None, typer.Argument(metavar="POD")] = None,
    month: Annotated[str | None, typer.Argument(metavar="MONTH", help="The supply month, YYYY-MM")] = None,
    why: Annotated[str | None, typer.Option("--why", "--reason", help="Why the figures are right, or false.")] = None,
    drop: Annotated[
        list[str] | None,
        typer.Option(metavar="DAY", help="Accept nothing: the reading of this day is false. Repeat for more."),
    ] = None,
    file: Annotated[
        Path | None,
        typer.Option(metavar="PATH", help="The held export, with a why column filled in on the rows to release."),
    ] = None,
    by: Annotated[str | None, typer.Option(help="Who accepts them. Default: the user who is logged in.")] = None,
) -> None:
    """Accept a held point's figures, so that the next run bills it."""
    import getpass

    from bolletta.civil_time import parse_day, parse_month
    from bolletta.ingest.tables.pods import parse_pod
    from bolletta.workflows.release import release_point

    released_by = by or getpass.getuser()
    if file and not (pod or why or drop):
        raise typer.Exit(_release_file(context, file, released_by))
    if file or pod is None or month is None or why is None:
        raise UsageError("give POD, MONTH and --why, or else --file alone")
    point, supply_month, days = parse_pod(pod), parse_month(month), [parse_day(day) for day in drop or ()]
    reasons = release_point(open_home(context), point, supply_month, released_by=released_by, why=why, drop=days)
    if days:
        print(f"{point} is billed without its reading of {', '.join(map(str, days))}. The next run judges it afresh.")
    else:
        print(f"{point} is released from {', '.join(reasons)} for {month}. The next run bills it.")


def _release_file(context: typer.Context, path: Path, released_by: str) -> int:
    from bolletta.workflows.release_file import release_file

    released = release_file(open_home(context), path, released_by=released_by)
    for refusal in released.refusals:
        say(f"refused: {refusal}")
    print(
        f"holds released: {len(released.rows):,}, of points: {released.point_count:,}, "
        f"refused: {len(released.refusals):,}"
    )
    if released.refusals:
        return EXIT_PARTLY_DONE if released.rows else 1
    return 0
