"""What SQL measured for each check, and what became of it. Only the furthest rows are kept, so memory is flat."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal

import duckdb

from bolletta.checks.catalogue import Check
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text

KEPT_ROWS = 200
_EXAMPLES = 3


@dataclass
class Finding:
    check: Check
    rows: list[tuple[str, float]] = field(default_factory=list)  # subject and measure, furthest from zero first
    row_count: int = 0  # kept or not
    error: str | None = None


@dataclass(frozen=True)
class Verdict:
    finding: Finding
    outcome: Literal["passed", "failed", "crashed"]
    offenders: Sequence[tuple[str, float]] = ()
    error: str | None = None

    @property
    def check(self) -> Check:
        return self.finding.check

    @property
    def blocking(self) -> bool:
        """A check that could not run has vouched for nothing."""
        return self.check.blocking or self.outcome == "crashed"

    @property
    def offender_count(self) -> str:
        if len(self.offenders) < KEPT_ROWS:
            return f"{len(self.offenders):,}"
        return f"at least {KEPT_ROWS}" if self.check.tolerance else f"{self.finding.row_count:,}"

    @property
    def detail(self) -> str:
        if self.outcome == "crashed":
            return f"the check could not run: {self.error}"
        examples = "; ".join(f"{subject} ({self.show(measure)})" for subject, measure in self.offenders[:_EXAMPLES])
        return f"{examples}; {self.offender_count} in all" if len(self.offenders) > _EXAMPLES else examples

    def show(self, measure: float) -> str:
        number = f"{measure:,.4f}".rstrip("0").rstrip(".")
        return f"{number}%" if self.check.unit == "%" else f"{self.check.unit}: {number}"

    def __str__(self) -> str:
        if self.outcome == "crashed":
            return f"{self.check.name}: {self.detail}"
        return f'{self.check.name}: "{self.check.expectation}" does not hold: {self.detail}'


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
