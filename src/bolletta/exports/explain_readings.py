"""The end of `explain`: a point's readings, with why each counts or not."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from bolletta.billing.manifest import Manifest
from bolletta.billing.shard import buckets_of, priced
from bolletta.home import Home
from bolletta.lake.sql_files import sql_text
from bolletta.ledger import Ledger, catalog
from bolletta.ledger.runs import Run

_MOST_LISTED = 40
_VERDICTS = {
    "counts": "counts",
    "zero": "false: zero in every register",
    "too_low": "false: below an earlier reading",
    "goes_on": "false: it goes on from false readings, as a new meter would",
    "too_high": "false: above a later reading",
    "dropped": "false: an operator dropped it",
    "disproved": "not used: a later reading is lower, and outranks it",
    "replaced": "not used: an estimate, and real readings have come",
    "behind": "not used: an estimate below the last real reading",
    "beyond_power": "not used: an estimate of more than the available power allows",
    "outranked": "not used: another reading of that day outranks it",
    "cancelled": "not used: it was cancelled",
    "unvalidated": "not used: the distributor did not validate it",
    "history": "for estimates only: history sent at a switch",
}


def explain_readings(home: Home, run: Run, pod: str, month: date) -> Iterator[str]:
    """As that run saw them. Of a long series, those nearest the month."""
    with priced(home, Manifest.read(home, run.run_id), buckets_of(pod), [pod]) as stages:
        session = stages.session
        session.set(explained_pod=pod)
        session.build("billing/scope/meters/judged_points", "billing/scope/series")
        readings = session.rows(sql_text("exports/explain/readings"))
    if not readings:
        return
    middle = month.replace(day=15)
    reach = sorted(abs(reading["day"] - middle) for reading in readings)[:_MOST_LISTED][-1]
    listed = [reading for reading in readings if abs(reading["day"] - middle) <= reach]
    with Ledger(home).read() as connection:
        names = catalog.source_names(connection, {reading["source_id"] for reading in listed})
    part = f" (the {len(listed)} of {len(readings)} nearest {month:%Y-%m})" if len(listed) < len(readings) else ""
    yield f"Readings of {pod}{part}, as the run of {run.billing_month:%Y-%m} judged them"
    width = max(len(_figures(reading)) for reading in listed)
    for reading in listed:
        kind = reading["quality"] if reading["event"] == "reading" else reading["event"]
        source = names[reading["source_id"]]
        yield f"  {reading['day']}  {kind:<10} {_figures(reading):>{width}}  {_verdict(reading)} ({source})"


def _figures(reading: dict[str, Any]) -> str:
    registers = ("total_wh",) if reading["f1_wh"] is None else ("f1_wh", "f2_wh", "f3_wh")
    return " / ".join(f"{Decimal(reading[name]).scaleb(-3).normalize():f}" for name in registers)


def _verdict(reading: dict[str, Any]) -> str:
    if reading["verdict"] != "counts":
        return _VERDICTS[reading["verdict"]]
    notes = ["counts until a real reading comes" if reading["quality"] == "estimated" else "counts"]
    notes += ["after a roll-over"] * bool(reading["is_rolled_over"])
    notes += [f"times {reading['multiplier'].normalize():f}"] if reading["multiplier"] else []
    return ", ".join(notes)
