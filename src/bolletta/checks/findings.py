"""What SQL measured for each check. Only the furthest rows are kept, so memory is flat."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import duckdb

from bolletta.judge.verdicts import KEPT_ROWS, Check, Finding
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text


class Findings:
    def __init__(self, checks: Sequence[Check]) -> None:
        self._by_check = {check: Finding(check) for check in checks}

    def __iter__(self) -> Iterator[Finding]:
        return iter(self._by_check.values())

    def measure(self, session: Session, check: Check) -> None:
        """Run the check's SQL on one shard, or on what all shards share."""
        with self.crashing(check):
            session.set(kept_rows=KEPT_ROWS)
            query = sql_text(f"checks/{check.suite}/{check.name}")
            rows = session.rows(f"with measured as (\n{query}\n)\n{sql_text('checks/furthest')}")
            if rows:
                self.add(check, [(row["subject"], row["measure"]) for row in rows], rows[0]["row_count"])

    def add(self, check: Check, rows: Sequence[tuple[str, float]], row_count: int) -> None:
        finding = self._by_check[check]
        finding.rows = sorted([*finding.rows, *rows], key=lambda row: (-abs(row[1]), row[0]))[:KEPT_ROWS]
        finding.row_count += row_count

    @contextmanager
    def crashing(self, *checks: Check) -> Iterator[None]:
        """A failure of the SQL inside is a crash of those checks. Running out of memory says nothing of the data."""
        try:
            yield
        except duckdb.Error as error:
            if isinstance(error, duckdb.OutOfMemoryException | duckdb.InterruptException):
                raise
            for check in checks:
                finding = self._by_check[check]
                finding.error = finding.error or str(error).partition("\n")[0]
