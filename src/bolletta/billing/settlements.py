"""Pricing opening settlements: the chapter on supply runs again over stand-ins, so no price has a second formula."""

from bolletta.billing.steps import StepRunner
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text


def price_settlements(session: Session) -> None:
    """Make `settlement_lines` from `opening_settlements`."""
    if not session.column("select 1 from opening_settlements limit 1"):
        session.db.execute(
            "create or replace table settlement_lines (pm_id integer, component varchar, amount_eur decimal(18, 2))"
        )
        return
    # What is built in this schema hides the run's own result of that name.
    session.db.execute("create schema stand_in; set search_path = 'stand_in,main'")
    StepRunner(session).run("what_if/settlement", "billing/pricing/supply")
    session.db.execute(f"create or replace table main.settlement_lines as\n{sql_text('what_if/settlement_lines')}")
    session.db.execute("reset search_path; drop schema stand_in cascade")
