"""`export`."""

import shutil
import sys
import tempfile
from pathlib import Path

import typer

from bolletta.cli.common import MonthArgument, open_home

app = typer.Typer()


@app.command()
def export(context: typer.Context, table: str, month: MonthArgument) -> None:
    """Write a billing month's table."""
    from bolletta.civil_time import parse_month
    from bolletta.exports.tables import export_query
    from bolletta.lake.session import Session, literal

    with Session(open_home(context)) as session, tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "export.csv")
        session.db.execute(f"copy (\n{export_query(session, table, parse_month(month))}\n) to {literal(path)}")
        with path.open("rb") as file:
            shutil.copyfileobj(file, sys.stdout.buffer)
