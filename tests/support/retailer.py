"""A made-up retailer for tests: operators' tables in, exports out, through the real loader and SQL."""

import csv
import io
from datetime import UTC, timedelta
from decimal import Decimal
from itertools import count

from bolletta.billing.drafts import close_draft
from bolletta.billing.issue import issue_run
from bolletta.billing.plan import plan_run
from bolletta.billing.shard import compute_shard
from bolletta.civil_time import ROME, add_months, day_start, hours_in_day, last_day, parse_day, parse_month
from bolletta.exports.tables import export_query
from bolletta.home import Home
from bolletta.ingest.loader import load_paths
from bolletta.lake.session import Session


def pod(number):
    return f"IT999E{number:08}"


def days_of(month):
    first = parse_month(month)
    return [first + timedelta(days=step) for step in range(last_day(first).day)]


def hours_of(*months):
    """(day, GME's ordinal, local start) for every hour of those months."""
    return [
        (day, hour + 1, (day_start(day) + timedelta(hours=hour)).astimezone(ROME))
        for month in months
        for day in days_of(month)
        for hour in range(hours_in_day(day))
    ]


def total(lines, column="amount_eur", **wanted):
    """The sum of a column over the rows that have the wanted values."""
    return sum((row[column] for row in matching(lines, **wanted)), Decimal(0))


def matching(rows, **wanted):
    return [row for row in rows if all(row[name] == value for name, value in wanted.items())]


def _of(value, start):
    return value(start) if callable(value) else value


class Retailer:
    """Each method writes a file and loads it. A value may be a function of the interval's local start."""

    def __init__(self, folder, settings=""):
        (folder / "home").mkdir(parents=True, exist_ok=True)
        (folder / "home" / "bolletta.toml").write_text(settings)
        self.home = Home.open(folder / "home")
        self.folder = folder
        self._numbers = count(1)

    def load(self, content, name=None):
        path = self.folder / (name or f"table-{next(self._numbers)}.csv")
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        report = load_paths(self.home, [path])
        assert not report.refusals, report.refusals
        return path

    def table(self, rows):
        text = io.StringIO()
        writer = csv.DictWriter(text, list(dict.fromkeys(name for row in rows for name in row)))
        writer.writeheader()
        writer.writerows(rows)
        return self.load(text.getvalue())

    def contracts(self, *rows):
        defaults = {"offer": "duferco-dinamica", "use": "resident", "power_kw": 3, "area": "NORD"}
        return self.table([{"customer_id": f"C{row['pod'][-4:]}", **defaults, **row} for row in rows])

    def prices(self, *months, price=100):
        rows = [{"date": day, "hour": hour, "pun_eur_mwh": _of(price, start)} for day, hour, start in hours_of(*months)]
        return self.table(rows)

    def pra(self, *months, weight=1, area="NORD"):
        rows = [
            {"area": area, "date": day, "hour": hour, "pra": _of(weight, start)}
            for day, hour, start in hours_of(*months)
        ]
        return self.table(rows)

    def curves(self, kwh_by_pod, *months, minutes=60):
        """A value of None leaves the interval out."""
        starts = [
            (start.astimezone(UTC) + timedelta(minutes=step)).astimezone(ROME)
            for _, _, start in hours_of(*months)
            for step in range(0, 60, minutes)
        ]
        rows = [
            {"pod": point, "start": start.isoformat(), "kwh": _of(kwh, start)}
            for point, kwh in kwh_by_pod.items()
            for start in starts
        ]
        return self.table([row for row in rows if row["kwh"] is not None])

    def readings(self, *rows):
        """Each row is (pod, date, total or (f1, f2, f3)), and optionally the kind."""
        return self.table(
            [
                {"pod": point, "date": day, "kind": kind[0] if kind else "actual"}
                | (dict(zip(("f1", "f2", "f3"), shown, strict=True)) if isinstance(shown, tuple) else {"total": shown})
                for point, day, shown, *kind in rows
            ]
        )

    def tariff_file(self, name, text):
        (self.home.tariffs / name).write_text(text)

    def bill(self, month, date=None, *, issue=False, pods=None):
        """Billing without Great Expectations and the report, which take seconds and have their own tests."""
        first = parse_month(month)
        run = plan_run(self.home, first, parse_day(date) if date else add_months(first, 1).replace(day=10), pods)
        for shard in range(run.shard_count):
            compute_shard(self.home, run.run_id, shard)
        run = close_draft(self.home, run, passed_checks=True)
        return issue_run(self.home, run.run_id) if issue else run

    def export(self, table, month):
        with Session(self.home) as session:
            return session.rows(export_query(session, table, parse_month(month)))
