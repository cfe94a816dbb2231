"""The run report: what a run bills, what it leaves out and why, and what has changed."""

import os
from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from sqlalchemy import select

from bolletta.billing.manifest import Manifest, shard_buckets
from bolletta.billing.results import bind_input, bind_results
from bolletta.checks.coverage import bind_month
from bolletta.checks.measuring import bind_shard
from bolletta.checks.pages import run_folder, write_page
from bolletta.civil_time import add_months, last_day
from bolletta.documents.customers import customer_faults
from bolletta.home import Home
from bolletta.lake.curves import bind_curves
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.ledger import Ledger, schema
from bolletta.ledger.runs import Run, RunFile, files_of, standing_runs
from bolletta.reports import advice
from bolletta.reports.charts import Chart
from bolletta.reports.rendering import counted, render

_LISTED_FAULTS = 50
_TABLES = ("totals", "invoiced", "states", "energy_by_basis", "notes", "true_ups", "largest_changes", "band_index")


@dataclass(frozen=True)
class CustomerFaults:
    """The invoices whose customer data would not make an e-invoice."""

    count: int
    first: list[dict[str, Any]]

    def __str__(self) -> str:
        example = f"{self.first[0]['pod']}: {self.first[0]['fault']}"
        return f"customer_data: {counted(self.count, 'invoice')} would not make an e-invoice, such as {example}"


@dataclass(frozen=True)
class RunFigures:
    tables: dict[str, list[dict[str, Any]]]
    index_chart: Chart
    load_chart: Chart
    faults: CustomerFaults
    earlier: list[Run]  # the month's runs that were issued before this one
    previous: list[Run]  # those of the month before


def run_report_path(home: Home, run: Run) -> Path:
    return run_folder(home, run.run_id) / "index.html"


def gather_figures(home: Home, run: Run) -> RunFigures:
    """They need only the computed shards, so they can be gathered while the run is checked."""
    month, manifest = run.billing_month, Manifest.read(home, run.run_id)
    with Ledger(home).read() as connection:
        earlier = [past for past in standing_runs(connection, month) if _precedes(past, run)]
        previous = standing_runs(connection, add_months(month, -1))
        files = files_of(connection, [run.run_id])
    with Session(home) as session:
        session.set(**manifest.variables())
        for table in ("chosen_points", "hours", "month_index", "holidays"):
            bind_input(session, run, table)
        bind_results(session, [run])
        bind_results(session, [*earlier, *previous], prefix="past")
        return RunFigures(
            tables={name: session.rows(sql_text(f"reports/run/{name}")) for name in _TABLES},
            index_chart=Chart(session.db.execute(sql_text("reports/run/hourly_index")).fetchall()),
            load_chart=Chart(_daily_load_kwh(session, manifest, files)),
            faults=_find_customer_faults(session, run, files),
            earlier=earlier,
            previous=previous,
        )


def write_run_report(home: Home, run: Run, data_docs: Path, figures: RunFigures) -> Path:
    """The page of a checked run. It says nothing that issuing the run would make untrue."""
    path, results = run_report_path(home, run), schema.check_results
    with Ledger(home).read() as connection:
        checks = connection.execute(select(results).where(results.c.run_id == run.run_id).order_by("result_id")).all()
    page = render(
        "run.html",
        **figures.tables,
        run=run,
        previous_month=add_months(run.billing_month, -1),
        has_earlier=bool(figures.earlier),
        has_previous=bool(figures.previous),
        previous_is_draft=any(past.status != "issued" for past in figures.previous),
        checks=checks,
        index_chart=figures.index_chart,
        load_chart=figures.load_chart,
        faults=figures.faults,
        advice=advice,
        seller=home.settings.seller,
        data_docs=Path(os.path.relpath(data_docs, path.parent)).as_posix() if data_docs.exists() else None,
    )
    return write_page(path, page)


def _find_customer_faults(session: Session, run: Run, files: list[RunFile]) -> CustomerFaults:
    """A home without a seller makes no e-invoices, and so has none."""
    count, first = 0, list[dict[str, Any]]()
    for shard in range(run.shard_count if session.home.settings.seller else 0):
        bind_shard(session, files, shard, ["invoices"])
        faults = customer_faults(session)
        count += len(faults)
        first += faults[: _LISTED_FAULTS - len(first)]
    return CustomerFaults(count, first)


def _precedes(past: Run, run: Run) -> bool:
    return past.issue_seq is not None and past.issue_seq <= run.predecessor_count


def _daily_load_kwh(session: Session, manifest: Manifest, files: list[RunFile]) -> list[tuple[date, float | None]]:
    month = manifest.billing_month
    energy_wh: Counter[date] = Counter()
    session.build("billing/market/calendar_days")
    for shard in range(manifest.shard_count):
        bind_shard(session, files, shard, ["usage", "states"])
        buckets = shard_buckets(shard, manifest.shard_count)
        bind_month(session, manifest.parts, month, buckets)
        session.build("reports/load")
        bind_curves(session, manifest.parts, buckets)
        session.build("billing/consumption/curves")
        energy_wh.update(dict(session.db.execute(sql_text("reports/run/daily_load")).fetchall()))
    days = (month + timedelta(days=step) for step in range(last_day(month).day))
    return [(day, energy_wh[day] / 1000 if day in energy_wh else None) for day in days]
