"""A throwaway twin of a home, in which a load or a plan can be tried with the real code and leave no trace."""

import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import cast

from sqlalchemy import literal, update

from bolletta.home import Home
from bolletta.ledger import Ledger, schema
from bolletta.ledger.connection import SQLITE_FILE
from bolletta.maintenance.backups import copy_rows


@contextmanager
def rehearsal_of(home: Home) -> Iterator[Home]:
    """It has its own ledger, and reads the home's lake, runs and tariffs where they are."""
    ledger = Ledger(home)
    home.scratch.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="rehearsal-", dir=home.scratch) as folder:
        twin = Home(Path(folder), home.settings.model_copy(update={"ledger_url": None}))
        with _copied(ledger, twin).write() as connection:
            path = schema.parts.c.path
            # In the twin of a twin, some are absolute already.
            relative = update(schema.parts).where(~path.startswith("/"))
            connection.execute(relative.values(path=literal(f"{home.root}/") + path))
        twin.lake.mkdir()
        twin.runs.mkdir()
        twin.tariffs.symlink_to(home.tariffs)
        for run in home.runs.glob("*"):
            (twin.runs / run.name).symlink_to(run)
        yield twin


def _copied(ledger: Ledger, twin: Home) -> Ledger:
    if ledger.is_sqlite:
        # By pages, which is many times quicker than by rows.
        with ledger.read() as rows, closing(sqlite3.connect(twin.root / SQLITE_FILE)) as target:
            cast("sqlite3.Connection", rows.connection.driver_connection).backup(target)
    copy = Ledger(twin, is_being_copied=True)
    if not ledger.is_sqlite:
        with ledger.read() as rows, copy.write() as copied_rows:
            copy_rows(rows, copied_rows)
    return copy
