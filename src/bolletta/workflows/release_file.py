"""Reading the held export back, with the operator's `why` beside each hold that is to be released."""

import re
from datetime import date
from pathlib import Path

import pyarrow as pa

from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.ingest.document import Document, Refused
from bolletta.ingest.tables.dates import parse_day
from bolletta.ingest.tables.layout import POD_HEADINGS, Layout, Unrecognised
from bolletta.ingest.tables.reader import TableFormat, read_as_one_of
from bolletta.ingest.tables.table import Table
from bolletta.workflows.release import Released, Request, release_all

_LAYOUT = Layout(
    "holds",
    {
        "pod": POD_HEADINGS,
        "supply_month": "month, mese",
        "reason": "",
        "detail": "",
        "why": "motivo, motivazione, perché",
        "drop": "scarta",
    },
    required=[("pod", "supply_month", "why")],
    has_other_columns=True,
)


def release_file(home: Home, path: Path, *, released_by: str) -> Released:
    """A row without a `why` stays held. One that cannot be released is refused, and the others go through."""
    document = Document(str(path), path.read_bytes(), limits=home.settings.limits)
    try:
        rows = read_as_one_of([TableFormat(_LAYOUT, _read)], document).tables["holds"].to_pylist()
    except Unrecognised:
        raise BollettaError(f"{path}: not the held export: it needs the columns pod, supply_month and why") from None
    except Refused as refusal:
        raise BollettaError(f"{path}: {refusal}") from None
    requests = [
        Request(**row | {"drop": row["drop"] or (), "place": f"{path}, {row['place']}"}) for row in rows if row["why"]
    ]
    if not requests:
        raise BollettaError(f"{path}: no row has a why, so nothing is released")
    return release_all(home, requests, f"releases of {path.name}", released_by=released_by)


def _read(table: Table) -> dict[str, pa.Table]:
    table.require("supply_month")
    table.require("why", rows=table.filled("drop"))
    columns = {
        "pod": table.pods(),
        "month": table.parsed("supply_month", _parse_month, pa.date32()),
        "drop": table.parsed("drop", _parse_days, pa.list_(pa.date32())),
        **{name: table.text(name) for name in ("why", "reason", "detail")},
        "place": [table.place(row) for row in range(len(table))],
    }
    return {"holds": pa.table(columns)}


def _parse_month(text: str) -> date:
    """The export for Excel guards a month as `="2026-05"`, and a spreadsheet may have made a day of it."""
    if found := re.fullmatch(r'=?"?(20\d\d)-(0[1-9]|1[0-2])"?', text):
        return date(int(found[1]), int(found[2]), 1)
    try:
        day = parse_day(text)
    except ValueError:
        day = None
    if day is None or day.day != 1:
        raise ValueError("is not a month, such as 2026-05")
    return day


def _parse_days(text: str) -> list[date]:
    return [parse_day(day.strip()) for day in re.split(r"[,;]", text)]
