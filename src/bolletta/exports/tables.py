"""The exports, as queries over a billing month's runs, or over the invoices of some days."""

from datetime import date

from bolletta.billing.market import current_parts
from bolletta.billing.results import bind_declared_invoices, bind_results
from bolletta.errors import UsageError
from bolletta.exports.hourly import bind_hourly_rows
from bolletta.home import Home
from bolletta.lake import datasets
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.ledger import Ledger
from bolletta.ledger.runs import issued_runs, standing_runs

_OF_THE_LATEST_RUN = ("held", "warnings", "states")
_TABLES = ("invoices", "lines", "hourly", "vat", "excise", *_OF_THE_LATEST_RUN)


def is_billed(home: Home, month: date) -> bool:
    with Ledger(home).read() as connection:
        return bool(standing_runs(connection, month))


def overtaken_drafts(home: Home, month: date | None = None) -> list[date]:
    """The months whose draft was worked out against other issued runs, and so may repeat what has been billed."""
    with Ledger(home).read() as connection:
        issued_count = len(issued_runs(connection))
        drafts = [run for run in standing_runs(connection, month) if run.status != "issued"]
    return [draft.billing_month for draft in drafts if draft.predecessor_count != issued_count]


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
    if table == "invoices":
        bind_declared_invoices(session)
    if table == "excise":
        session.bind(datasets.CONTRACTS, current_parts(session.home))
    return sql_text(f"exports/{table}")


def register_query(session: Session, first_day: date, final_day: date, pod: str | None = None) -> str:
    """Prepare the session for the register of the invoices dated in those days, and return its query."""
    if final_day < first_day:
        raise UsageError(f"the register would end on {final_day}, before it starts on {first_day}")
    with Ledger(session.home).read() as connection:
        runs = [run for run in issued_runs(connection) if first_day <= run.invoice_date <= final_day]
    bind_results(session, runs, pod=pod)
    bind_declared_invoices(session)
    return sql_text("exports/register")
