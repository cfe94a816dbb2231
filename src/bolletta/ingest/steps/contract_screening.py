"""Checks of a contracts table against the contracts already loaded."""

from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa

from bolletta.home import Home
from bolletta.ingest.document import Parsed, Rejection
from bolletta.lake.datasets import CONTRACTS
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.ledger import Ledger, catalog

_STEPS = ("stored_contracts", "changed_contracts", "contract_overlaps")


def screen(home: Home, parsed: Parsed) -> Parsed:
    """Rejects the points whose spans would overlap, and drops the rows that change nothing."""
    rows = parsed.tables.get(CONTRACTS.name)
    if rows is None or not rows.num_rows:
        return parsed
    if "line" not in rows.column_names:
        rows = rows.append_column("line", pa.array(np.arange(rows.num_rows) + 2))
    with Ledger(home).read() as connection:
        parts = catalog.parts_at(connection, catalog.watermark(connection))
    with Session(home) as session:
        session.bind(CONTRACTS, parts)
        session.db.register("incoming_contracts", rows)
        session.build(*(f"loading/{step}" for step in _STEPS))
        overlaps = session.rows("from contract_overlaps order by least(line, next_line)")
        kept_lines = session.db.execute(sql_text("loading/contracts_to_store")).fetchnumpy()["line"]
    return replace(
        parsed,
        tables=parsed.tables | {CONTRACTS.name: rows.filter(np.isin(rows["line"].to_numpy(), kept_lines))},
        rejections=[*parsed.rejections, *map(_rejection, overlaps)],
    )


def _rejection(overlap: dict[str, Any]) -> Rejection:
    def origin(line: int | None) -> str:
        return "already loaded" if line is None else f"line {line}"

    line, next_line = overlap["line"], overlap["next_line"]
    end = f"to {overlap['end_date']}" if overlap["end_date"] else "with no end"
    return Rejection(
        f"line {next_line}, column start_date" if next_line else f"line {line}, column end_date" if line else "",
        f"{overlap['pod']} is left out: its span from {overlap['start_date']} {end} ({origin(line)}) overlaps the one "
        f"from {overlap['next_start_date']} ({origin(next_line)}). End the earlier one, or cancel one of them",
    )
