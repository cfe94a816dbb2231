"""The shared tables that a run records when it is planned, and how today's SQL reads those of an older format."""

import re
from functools import lru_cache
from pathlib import Path

from bolletta.billing.manifest import MANIFEST_FILE, inputs_folder
from bolletta.home import Home
from bolletta.lake.session import parquet_scan
from bolletta.lake.sql_files import sql_paths, sql_text
from bolletta.tariffs.tables import RECORDED_OFFER_TABLES

RECORDED_TABLES = (
    *("run_months", "holidays", "month_rules", "hours", "priced_days", "market_months", "month_index", "profile_hours"),
    *("catalogue", "rate_card", "class_terms", "one_off_rates", "compensation_scale"),
    *RECORDED_OFFER_TABLES,
    *("fingerprints", "shared_changes", "new_sources", "chosen_points"),
)


def recorded_query(home: Home, run_id: str, table: str) -> str:
    """A query for one of a run's recorded tables, with today's columns.

    `sql/upkeep/format_N/TABLE.sql` makes them from `recorded`, the table as format N wrote it, if it had one.
    """
    folder = inputs_folder(home, run_id)
    path = folder / f"{table}.parquet"
    upgrade = f"upkeep/format_{_format_of(folder / MANIFEST_FILE)}/{table}"
    if upgrade not in sql_paths():
        return f"from {parquet_scan([path])}"
    recorded = f"with recorded as (from {parquet_scan([path])}) " if path.exists() else ""
    return f"{recorded}from (\n{sql_text(upgrade)}\n)"


@lru_cache(maxsize=256)
def _format_of(manifest: Path) -> int:
    """A manifest may list many thousands of parts, so only its first field is read. Format 1 did not have it."""
    with manifest.open("rb") as file:
        stated = re.match(rb'\{"format_version":(\d+)', file.read(40))
    return int(stated[1]) if stated else 1
