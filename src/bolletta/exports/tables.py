"""The exports, as queries over a billing month's runs."""

from datetime import date

from bolletta.billing.results import bind_results
from bolletta.errors import UsageError
from bolletta.exports.hourly import bind_hourly_rows
from bolletta.home import Home
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.ledger import Ledger
from bolletta.ledger.runs import standing_runs

_OF_THE_LATEST_RUN = ("held", "warnings", "states")
_TABLES = ("invoices", "lines", "hourly", "vat", "excise", *_OF_THE_LATEST_RUN)


def is_billed(home: Home, month: date) -> bool:
    with Ledger(home).read() as connection:
        return bool(standing_runs(connection, month))


def export_query(session: Session, table: str, month: date, pod: str | None = None) -> str:
    """Prepare the session for that export, and return its query."""
    if table not in _TABLES:
        raise UsageError(f"{table!r} is not one of {', '.join(_TABLES)}")
    with Ledger(session.home).read() as connection:
        runs = standing_runs(connection, month)
    if table == "hourly":
        bind_hourly_rows(session, runs, pod)
    else:
        bind_results(session, runs[-1:] if table in _OF_THE_LATEST_RUN else runs, pod=pod)
    return sql_text(f"exports/{table}")
