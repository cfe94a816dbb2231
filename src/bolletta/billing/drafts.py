"""Closing a computed run as its month's draft."""

from sqlalchemy import update

from bolletta.billing.results import bind_results
from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.ledger import Ledger, schema
from bolletta.ledger.runs import STANDING, Run, all_runs, files_of, get_run, update_run


def computed_run(home: Home, run_id: str) -> Run:
    """The run, provided that every shard has been computed."""
    with Ledger(home).read() as connection:
        run = get_run(connection, run_id)
        done = {file.shard for file in files_of(connection, [run_id])}
    if missing := [str(shard) for shard in range(run.shard_count) if shard not in done]:
        raise BollettaError(f"the run {run_id} has no results for shard {', '.join(missing)}")
    return run


def close_draft(home: Home, run: Run, *, passed_checks: bool) -> Run:
    """Make the run its month's draft, in place of any earlier one. Only a draft that passed can be issued."""
    with Session(home) as session:
        bind_results(session, [run])
        (totals,) = session.rows(sql_text("runs/run_totals"))
    table = schema.runs
    with Ledger(home).write() as connection:
        run = get_run(connection, run.run_id)
        if run.status in ("issued", "unissued", "superseded"):
            return run
        same_month = (other for other in all_runs(connection) if other.billing_month == run.billing_month)
        if any(other.run_seq > run.run_seq and other.status in STANDING for other in same_month):
            return update_run(connection, run.run_id, status="superseded", **totals)
        pending = (table.c.billing_month == run.billing_month) & table.c.status.in_(("draft", "failed"))
        connection.execute(update(table).where(pending).values(status="superseded"))
        return update_run(connection, run.run_id, status="draft" if passed_checks else "failed", **totals)
