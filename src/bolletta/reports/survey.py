"""What the home holds for a month, and what it lacks."""

from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from bolletta.billing.market import build_market, current_parts, months_table
from bolletta.billing.stages import STANDING_REGISTERS_SQL
from bolletta.checks.coverage import covered_shards
from bolletta.checks.measuring import build_pra_coverage
from bolletta.checks.pages import replacing
from bolletta.civil_time import add_months, last_day
from bolletta.home import Home
from bolletta.lake import datasets
from bolletta.lake.session import Session, literal
from bolletta.lake.sql_files import sql_text

Rows = list[dict[str, Any]]

LISTED_ROWS = 50
_OPENING_READING_MONTHS = 13  # how far back the reading that opens the month is looked for
_GATHERED = ("day_patterns", "late_points", "unknown_points", "notices_due", "terms_in_use")


@dataclass(frozen=True)
class Listing:
    """A list that the page starts, and that a CSV file beside it holds whole."""

    count: int
    first: Rows
    file_name: str


@dataclass(frozen=True)
class Survey:
    month: date
    today: date
    through: date  # the last day whose meter data is due
    completeness: Rows
    price_days: Rows
    missing_rates: Rows
    month_needs: Rows  # this month's, then the next's
    missing_pra: Rows
    late_points: Listing
    unknown_points: Listing
    notices_due: Listing

    @property
    def is_over(self) -> bool:
        return self.today > last_day(self.month)

    def total(self, column: str) -> int:
        return sum(row[column] for row in self.completeness)


def survey_month(home: Home, month: date, today: date, folder: Path) -> Survey:
    """The long lists are written to `folder`."""
    parts = current_parts(home)
    # Once the month is over it could be billed, so every day counts, however recent.
    delay = timedelta(days=home.settings.checks.meter_delay_days + 1)
    through = last_day(month) if today > last_day(month) else today - delay
    since = add_months(month, -_OPENING_READING_MONTHS)
    register_months = {part.month for part in parts if part.month and part.month >= since}
    areas: set[str] = set()
    with Session(home) as session:
        build_market(session, parts, months_table([month, add_months(month, 1)]))
        for shard, buckets in enumerate(covered_shards(session, parts, month, through)):
            session.bind(datasets.REGISTERS, parts, months=register_months, buckets=buckets)
            session.build(STANDING_REGISTERS_SQL, "billing/invoicing/balance/renewal_notices")
            session.build("reports/meter_days")
            areas.update(session.column(sql_text("checks/areas_to_profile")))
            for name in _GATHERED:
                into = f"insert into {name}" if shard else f"create table {name} as"
                session.db.execute(f"{into}\n{sql_text(f'reports/quality_shard/{name}')}")
        build_pra_coverage(session, areas)
        tables = ("completeness", "price_days", "missing_rates", "month_needs", "missing_pra")
        return Survey(
            month,
            today,
            through,
            **{name: session.rows(sql_text(f"reports/quality/{name}")) for name in tables},
            late_points=_listing(session, folder, "late_points", "distributor, pod"),
            unknown_points=_listing(session, folder, "unknown_points", "pod"),
            notices_due=_listing(session, folder, "notices_due", "notice_by, pod"),
        )


def _listing(session: Session, folder: Path, table: str, order: str) -> Listing:
    path, query = folder / f"{table}.csv", f"from {table} order by {order}"
    with replacing(path) as partial:
        (count,) = session.column(f"copy ({query}) to {literal(partial)} (format csv)")
    return Listing(count, session.rows(f"{query} limit {LISTED_ROWS}"), path.name)
