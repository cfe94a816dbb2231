"""Many scenarios billed together, because a run costs the same for one point as for a hundred.

A scenario is a generator with a point of its own. It sends the point's data, and `bill = yield "2026-07"` waits for
that run and gets the point's share of it. Each run of a timeline is loaded, billed and issued once for all scenarios.
"""

import csv
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from pathlib import Path

import pytest

from bolletta.civil_time import parse_day, parse_month
from bolletta.exports.tables import export_query
from bolletta.ingest.loader import load_paths
from bolletta.lake.session import Session
from bolletta.samples import sii
from bolletta.workflows.release import release_point
from tests.support.arithmetic import cents, exact
from tests.support.retailer import Retailer, hours_of, matching, pod, total

TEST_TARIFFS = Path(__file__).parents[1] / "scenarios" / "tariffs"
ARGOS = {"offer": "argos-business-dinamico", "use": "business", "power_kw": 10}
PLACET = {"offer": "duferco-placet-variabile", "use": "business", "power_kw": 10}
ADAGIO = {"offer": "duferco-fix-adagio", "use": "business", "power_kw": 10}
PIANETA = {"offer": "duferco-pianeta-blu"}
_EXPORTS = ("lines", "invoices", "held", "warnings", "states")


def install(retailer, *names):
    """Copy test offers and overlays into the home."""
    for name in names:
        target = retailer.home.tariffs / name
        target.parent.mkdir(exist_ok=True)
        target.write_text((TEST_TARIFFS / name).read_text())


def watt_hours(kwh):
    return [int(exact(value, 1000)) for value in (kwh if isinstance(kwh, tuple) else (kwh,))]


class Post:
    """What has been sent since the last load."""

    def __init__(self, retailer):
        self.retailer = retailer
        self.tables, self.flows = defaultdict(list), defaultdict(list)
        self._loads = 0

    def deliver(self):
        self._loads += 1
        folder = self.retailer.folder / f"post-{self._loads}"
        folder.mkdir()
        for name, rows in self.tables.items():
            with (folder / f"{name}.csv").open("w", newline="") as file:
                writer = csv.DictWriter(file, list(dict.fromkeys(column for row in rows for column in row)))
                writer.writeheader()
                writer.writerows(rows)
        for (code, sent_at), blocks in self.flows.items():
            (folder / sii.file_name(code, sent_at)).write_bytes(sii.flow(code, blocks))
        self.tables.clear()
        self.flows.clear()
        report = load_paths(self.retailer.home, [folder])
        assert not report.refusals, report.refusals


class Point:
    """Dates are ISO texts. Energy is in kWh: one number for a single register, or a tuple for F1 to F3."""

    def __init__(self, number, post):
        self.pod, self._post, self._sent = pod(number), post, 0

    def contract(self, start, end=None, **columns):
        row = {"customer_id": "ROSSI", "offer": "duferco-dinamica", "use": "resident", "power_kw": 3, "area": "NORD"}
        self._post.tables["contracts"].append(row | {"pod": self.pod, "start_date": start, "end_date": end} | columns)

    def charge(self, day, item, **columns):
        self._post.tables["charges"].append({"pod": self.pod, "date": day, "item": item} | columns)

    def reading(self, day, kwh, **columns):
        shown = dict(zip(("f1", "f2", "f3"), kwh, strict=True)) if isinstance(kwh, tuple) else {"total": kwh}
        self._post.tables["readings"].append({"pod": self.pod, "date": day} | shown | columns)

    def used(self, kwh, first="2026-07-01", last="2026-07-31"):
        """Two readings that differ by `kwh`, the first of them 1000 on each register."""
        by_band = isinstance(kwh, tuple)
        self.reading(str(parse_day(first) - timedelta(days=1)), (1000,) * 3 if by_band else 1000)
        self.reading(last, tuple(1000 + band for band in kwh) if by_band else 1000 + Decimal(kwh))

    def send(self, code, block, sent=None):
        """`sent` is the minute in the file's name; without it each of a point's files is later than the last."""
        self._sent += 1
        sent_at = datetime(2026, 12, 1) + timedelta(minutes=self._sent if sent is None else sent)
        self._post.flows[code, sent_at].append(block)

    def registers(self, day, kwh, code="PNO", sent=None, **fields):
        self.send(code, sii.register_block(self.pod, parse_day(day), watt_hours(kwh), **fields), sent)

    def curve(self, month, kwh=1, code="PDO", days=(1, 31), sent=None, reactive=None, injected=None, **fields):
        """Energy an hour, or a function of each quarter's local start that gives its hourly rate or None."""
        hours = [start for day, _, start in hours_of(month) if days[0] <= day.day <= days[1]]

        def quarters(rate):
            starts = (start.replace(minute=minute) for start in hours for minute in (0, 15, 30, 45))
            rates = (rate(start) if callable(rate) else rate for start in starts)
            return [sii.ABSENT if value is None else int(Decimal(value) * 250) for value in rates]

        extras = {"reactive_varh": reactive, "injected_varh": injected}
        fields |= {name: quarters(rate) for name, rate in extras.items() if rate is not None}
        self.send(code, sii.curve_block(self.pod, hours[0].date(), quarters(kwh), **fields), sent)

    def cancel(self, day, code="RNO", sent=None, **fields):
        self.send(code, sii.cancellation_block(self.pod, parse_day(day), **fields), sent)

    def consumption(self, first, last, kwh, code="PNO", **fields):
        self.send(code, sii.consumption_block(self.pod, parse_day(first), parse_day(last), watt_hours(kwh), **fields))

    def meter_change(self, day, removed, fitted, **fields):
        block = sii.meter_change_block(self.pod, parse_day(day), watt_hours(removed), watt_hours(fitted), **fields)
        self.send("SMIS", block)

    def release(self, month):
        home = self._post.retailer.home
        return release_point(home, self.pod, parse_month(month), released_by="operator", why="checked on site")


class Bill:
    """One point's share of one run. Keyword arguments pick lines by their columns."""

    def __init__(self, lines, invoices, held, warnings, states):
        self.lines, self.invoices = lines, invoices
        self.held = {row["reason"] for row in held}
        self.held_detail = " ".join(row["detail"] for row in held)
        self.warnings = {row["code"] for row in warnings}
        self.states = {row["supply_month"]: row["state"] for row in states}

    def __repr__(self):
        columns = ("supply_month", "kind", "component", "band", "quantity", "amount_eur")
        shown = [" ".join(str(line[name]) for name in columns) for line in self.lines if line["section"] != "network"]
        return f"Bill({self.states} {self.held_detail} {shown})"

    @property
    def invoice(self):
        (only,) = self.invoices
        return only

    def line(self, component, **wanted):
        (only,) = matching(self.lines, component=component, **wanted)
        return only

    def eur(self, component=None, column="amount_eur", **wanted):
        """None where there is no such line."""
        lines = matching(self.lines, **wanted, **({"component": component} if component else {}))
        return total(lines, column) if lines else None

    def quantity(self, component, **wanted):
        return self.eur(component, "quantity", **wanted)

    def kwh(self, month=None, **wanted):
        """Metered energy net of reversals, read off UC3, which every low-voltage point pays on it."""
        return self.quantity("uc3", **wanted, **({"supply_month": month} if month else {}))

    def by_band(self, column="amount_eur", component="energy", **wanted):
        lines = matching(self.lines, component=component, **wanted)
        return {line["band"]: total(lines, column, band=line["band"]) for line in lines}

    @property
    def estimated(self):
        return any(line["estimated"] for line in matching(self.lines, component="energy", kind="charge"))

    def check_sums(self):
        for line in self.lines:
            assert abs(line["quantity"] * line["unit_price_eur"] - line["amount_eur"]) <= Decimal("0.01"), line
        for invoice in self.invoices:
            lines = matching(self.lines, invoice_id=invoice["invoice_id"])
            rates = {line["vat_rate"] for line in lines}
            assert invoice["net_eur"] == total(lines)
            assert invoice["vat_eur"] == sum(cents(total(lines, vat_rate=rate), rate, "1/100") for rate in rates)
            assert invoice["total_eur"] == invoice["net_eur"] + invoice["vat_eur"]


def bills_of(retailer, month, seen):
    """A `Bill` for any point, without the invoices in `seen`, to which the new ones are added."""
    by_pod = defaultdict(lambda: {name: [] for name in _EXPORTS})
    with Session(retailer.home) as session:
        for name in _EXPORTS:
            for row in session.rows(export_query(session, name, parse_month(month))):
                if row.get("invoice_id") not in seen:
                    by_pod[row["pod"]][name].append(row)
    seen.update(invoice["invoice_id"] for rows in by_pod.values() for invoice in rows["invoices"])
    return lambda point: Bill(**by_pod[point])


@dataclass
class Run:
    """`label` is the month, and may go on after a space. `before` changes what all the points share."""

    label: str
    date: str | None = None
    before: Callable | None = None


class Timeline:
    def __init__(self, *runs, settings=""):
        self._runs, self._settings, self._stories = runs, settings, {}

    def scenario(self, *cases):
        """Turn a generator into a test, one for each case: the arguments that follow its point."""

        def register(story):
            listed = [case if isinstance(case, tuple) else (case,) for case in cases] or [()]
            keys = [(story.__name__, number) for number in range(len(listed))]
            self._stories |= {key: (story, case) for key, case in zip(keys, listed, strict=True)}

            @pytest.mark.parametrize("key", keys, ids=[str(case[0]) if case else "" for case in listed])
            def test(failures, key):
                __tracebackhide__ = True
                if failures[key]:
                    raise failures[key]

            return test

        return register

    def fixture(self):
        """The module's `failures`."""

        @pytest.fixture(scope="module")
        def failures(tmp_path_factory):
            return self._play(Retailer(tmp_path_factory.mktemp("timeline"), self._settings))

        return failures

    def _play(self, retailer):
        post, seen, waiting = Post(retailer), set(), defaultdict(list)
        failures = dict.fromkeys(self._stories, AssertionError("the scenario waits for a run that never comes"))

        def advance(key, point, steps, bill):
            __tracebackhide__ = True
            try:
                if bill:
                    bill.check_sums()
                waiting[steps.send(bill)].append((key, point, steps))
            except StopIteration:
                failures[key] = None
            except (Exception, pytest.fail.Exception) as error:
                failures[key] = error

        for number, (key, (story, case)) in enumerate(self._stories.items(), 1):
            point = Point(number, post)
            advance(key, point, story(point, *case), None)
        for run in self._runs:
            if run.before:
                run.before(retailer)
            post.deliver()
            retailer.bill(run.label[:7], run.date, issue=True)
            bill_of = bills_of(retailer, run.label[:7], seen)
            for key, point, steps in waiting.pop(run.label, []):
                advance(key, point, steps, bill_of(point.pod))
        return failures
