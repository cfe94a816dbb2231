"""`reconcile`: someone else's invoices against ours, point by point. Nothing is stored but the page."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from bolletta.billing.results import bind_results
from bolletta.checks.pages import write_page
from bolletta.errors import BollettaError, UsageError
from bolletta.home import Home
from bolletta.lake.datasets import OPENING_BALANCES
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.ledger import Ledger
from bolletta.ledger.catalog import parts_at, watermark
from bolletta.ledger.runs import standing_runs
from bolletta.reports.reconciling.free_text import LineReader
from bolletta.reports.reconciling.their_files import TheirFiles
from bolletta.reports.reconciling.their_table import FIGURES
from bolletta.reports.rendering import counted, render

DEFAULT_TOLERANCE_EUR = Decimal("0.02")


@dataclass(frozen=True)
class Reconciled:
    point_count: int  # billed by either side
    differences: pa.Table  # a row for each point that differs, with exact decimals
    findings: list[dict[str, Any]]  # the differences by cause and offer, largest first
    problems: list[str]  # files, invoices and rows that could not be compared
    notes: list[str]
    page: Path


def parse_tolerance(text: str) -> Decimal:
    if not re.fullmatch(r"\d{1,6}([.,]\d{1,4})?", text, re.ASCII):
        raise UsageError(f"the tolerance is an amount in EUR, such as 0.02, not {text!r}")
    return Decimal(text.replace(",", "."))


def reconcile(
    home: Home,
    month: date,
    paths: Iterable[Path | str],
    *,
    tolerance_eur: Decimal = DEFAULT_TOLERANCE_EUR,
    only: Collection[str] = (),
    pods: Collection[str] = (),
) -> Reconciled:
    """`only` names the figures to compare, and `pods` the points. Empty means all."""
    if unknown := [name for name in only if name not in FIGURES]:
        raise UsageError(f"{unknown[0]!r} is not one of {', '.join(FIGURES)}")
    with Ledger(home).read() as connection:
        standing = standing_runs(connection)
        parts = parts_at(connection, watermark(connection))
    runs = [run for run in standing if run.billing_month == month]
    if not runs:
        raise BollettaError(f"{month:%Y-%m} has no draft and no issued run: run `bolletta bill {month:%Y-%m}` first")

    with Session(home) as session:
        session.set(billing_month=month, tolerance_eur=tolerance_eur)
        bind_results(session, runs)
        ours = {row["description"]: row["section"] for row in session.rows(sql_text("reports/our_descriptions"))}
        files = TheirFiles(home, LineReader(home.settings.reconcile, ours))
        their_rows = _narrowed(files.read(paths), only)
        if not their_rows.num_rows:
            raise BollettaError("\n".join(["no invoice could be read", *files.problems[:20], *files.notes]))
        # A row for several months is compared with what was issued for them.
        since = (pc.min(their_rows["period_from"]).as_py() or month).replace(day=1)
        if earlier := [run for run in standing if run.status == "issued" and since <= run.billing_month < month]:
            bind_results(session, [*earlier, *runs])
        session.bind(OPENING_BALANCES, parts)
        session.load("their_rows", their_rows)
        session.load("chosen_points", pa.table({"pod": pa.array(sorted(pods), pa.string())}))
        session.set(is_narrowed=bool(pods))
        session.build("reports/reconcile")
        (counts,) = session.rows("from reconciled_counts")
        findings = session.rows("from findings order by place")
        differences = session.db.sql("select * exclude (place) from differences order by place").to_arrow_table()

    notes = files.notes
    if counts["other_months_count"]:
        notes.append(
            f"passed over {counted(counts['other_months_count'], 'row')} whose period is outside {month:%Y-%m}"
        )
    page = render(
        "reconcile.html",
        month=month,
        counts=counts,
        findings=findings,
        problems=files.problems,
        notes=notes,
        tolerance_eur=tolerance_eur,
        is_draft=runs[-1].status != "issued",
        seller=home.settings.seller,
    )
    path = write_page(home.reports / "reconcile" / f"{month:%Y-%m}.html", page)
    return Reconciled(counts["point_count"], differences, findings, files.problems, notes, path)


def _narrowed(rows: pa.Table, only: Collection[str]) -> pa.Table:
    if not only:
        return rows
    if "network_eur" in only and "system_eur" in only:
        only = [*only, "network_and_system_eur"]
    for name in FIGURES.keys() - set(only):
        rows = rows.set_column(rows.column_names.index(name), name, pa.nulls(rows.num_rows, rows[name].type))
    if rows.num_rows and all(rows[name].null_count == rows.num_rows for name in only):
        raise BollettaError(f"their invoices do not state {', '.join(only)}: see [reconcile] in the settings")
    return rows
