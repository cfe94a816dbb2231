"""The demo: two months issued with corrections between them, and a third left as a draft."""

import shutil
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from bolletta.civil_time import add_months
from bolletta.demo.files import delivery
from bolletta.demo.portfolio import MONTHS, Point, made_up_points
from bolletta.documents.render import render_month
from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.ingest.loader import load_paths
from bolletta.ledger import Ledger, catalog
from bolletta.reports import write_quality_report
from bolletta.workflows.month import Outcome, bill_month

_FILES_FOLDER = "made-up-files"
_README = (
    "Everything in this home is made up: customers, meters, prices, PRA and peak hours. Only the tariffs are real.\n"
)
_LAST_COMMIT_FILE = ".last-commit"


@dataclass(frozen=True)
class DemoResult:
    home: Home
    outcomes: list[Outcome]
    pod: str  # a point whose September was recalculated in October
    paths: dict[str, Path]


def run_demo(home: Home, point_count: int, tell: Callable[[str], None]) -> DemoResult:
    home = _fresh_home(home)
    points = made_up_points(point_count)
    outcomes = []
    for month in MONTHS:
        folder = home.root / _FILES_FOLDER / f"{month:%Y-%m}"
        folder.mkdir()
        tell(f"{month:%Y-%m}: writing made-up prices, meter flows and tables")
        for name, content in delivery(points, month):
            (folder / name).write_bytes(content)
        tell(f"{month:%Y-%m}: loading them")
        for refusal in load_paths(home, [folder]).refusals:
            tell(f"  {refusal}")
        issue = month != MONTHS[-1]
        tell(f"{month:%Y-%m}: billing, checking{' and issuing' if issue else ''}")
        outcomes.append(bill_month(home, month, _invoice_date(month), issue=issue))
        if outcomes[-1].failed_checks:
            raise BollettaError(f"the demo's checks failed: {'; '.join(outcomes[-1].failed_checks)}")
    (home.root / _FILES_FOLDER / _LAST_COMMIT_FILE).write_text(str(_last_commit(home)))
    tell("Rendering a bill, its e-invoice and the data quality report")
    pod = _recalculated_point(points).pod
    return DemoResult(home, outcomes, pod, _paths_worth_opening(home, outcomes[-1], pod))


def _invoice_date(month: date) -> date:
    return add_months(month, 1).replace(day=10)


def _recalculated_point(points: list[Point]) -> Point:
    late = [point for point in points if point.number % 100 == 11]
    return min(late, key=lambda point: point.is_business)


def _paths_worth_opening(home: Home, latest: Outcome, pod: str) -> dict[str, Path]:
    issued = MONTHS[-2]
    folder = home.root / "documents" / f"{issued:%Y-%m}"
    paths = {
        "A bill": render_month(home, issued, "pdf", folder / "pdf", pod=pod).first_path,
        "Its e-invoice": render_month(home, issued, "fatturapa", folder / "fatturapa", pod=pod).first_path,
        "Run report": latest.report,
        "Data quality": write_quality_report(home, MONTHS[-1], latest.run.invoice_date),
        "Data Docs": latest.data_docs,
    }
    if missing := [label for label, path in paths.items() if not path]:
        raise BollettaError(f"the demo could not write: {', '.join(missing)}")
    return {label: path for label, path in paths.items() if path}


def _last_commit(home: Home) -> int:
    with Ledger(home).read() as connection:
        return catalog.last_load(connection)


def _fresh_home(home: Home) -> Home:
    """Made-up invoices must never take real numbers, and a repeated demo must never remove real data."""
    files = home.root / _FILES_FOLDER
    finished_at = files / _LAST_COMMIT_FILE
    is_demo = files.is_dir() and not (finished_at.exists() and finished_at.read_text() != str(_last_commit(home)))
    is_unused = not any(path.is_file() and not path.name.startswith("ledger.") for path in home.root.rglob("*"))
    if home.settings.ledger_url or not (is_demo or is_unused):
        raise BollettaError(
            f"the demo needs a home of its own, and {home.root} is in use: add `--home DIR` with a new folder"
        )
    for name in ("lake", "archive", "runs", "reports", "documents", _FILES_FOLDER):
        shutil.rmtree(home.root / name, ignore_errors=True)
    (home.root / "ledger.sqlite").unlink(missing_ok=True)
    files.mkdir()
    (files / "README.txt").write_text(_README)
    shutil.copyfile(Path(__file__).with_name("settings.toml"), home.root / "bolletta.toml")
    return Home.open(home.root)
