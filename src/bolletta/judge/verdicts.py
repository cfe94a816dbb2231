"""What goes to the judge, and what comes back."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

KEPT_ROWS = 200
_EXAMPLES = 3


@dataclass(frozen=True)
class Check:
    name: str
    expectation: str
    unit: str  # of the measure
    tolerance: float = 0
    blocking: bool = False

    @property
    def suite(self) -> str:
        return "outputs" if self.blocking else "inputs"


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
