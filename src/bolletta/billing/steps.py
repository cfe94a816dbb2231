"""Running folders of SQL in order, without planning the statements that have nothing to do.

A file says in its opening comment what it needs, and what stands in for it when that has no rows:

    -- needs: ordered_readings where is_out_of_line
    -- columns: pod varchar, position integer

`needs` is anything that can follow FROM, and every such line must have a row. `columns` makes an empty result for
the files that run all the same. Without it, whatever needs this result is skipped too, and any other file that reads
it has it made after all.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache

from bolletta.lake.session import Session
from bolletta.lake.sql_files import files_in, sql_text


@dataclass(frozen=True)
class Step:
    file: str
    result: str
    needs: tuple[str, ...]
    columns: str
    reads: frozenset[str]


@cache
def steps_in(folder: str) -> tuple[Step, ...]:
    def lines(file: str, word: str) -> tuple[str, ...]:
        return tuple(re.findall(rf"^-- {word}: (.+)$", sql_text(file), re.MULTILINE))

    return tuple(
        Step(
            file,
            result=file.rpartition("/")[2],
            needs=lines(file, "needs"),
            columns=", ".join(lines(file, "columns")),
            reads=frozenset(re.findall(r"\b(?:from|join)\s+(\w+)", re.sub("--.*", "", sql_text(file)))),
        )
        for file in files_in(folder)
    )


class StepRunner:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._skipped: dict[str, Step] = {}

    def run(self, *folders: str, after: Mapping[str, Callable[[], None]] | None = None) -> None:
        """`after` says what to do once a result is made: the lake is narrowed by what the SQL has found."""
        has_rows = cache(self._has_rows)
        for step in (step for folder in folders for step in steps_in(folder)):
            self._skipped.pop(step.result, None)
            if all(map(has_rows, step.needs)):
                self._build(step)
            else:
                self._skipped[step.result] = step
                if step.columns:
                    self._session.db.execute(f"create or replace table {step.result} ({step.columns})")
            if after and step.result in after:
                after[step.result]()

    def build_skipped(self) -> None:
        self._session.build(*(step.file for step in self._skipped.values()))
        self._skipped.clear()

    def _build(self, step: Step) -> None:
        for read in step.reads:
            if (missing := self._skipped.get(read)) and not missing.columns:
                self._build(self._skipped.pop(read))
        self._session.build(step.file)

    def _has_rows(self, source: str) -> bool:
        skipped = [self._skipped[word] for word in re.findall(r"\w+", source) if word in self._skipped]
        if source in self._skipped or any(not step.columns for step in skipped):
            return False
        return bool(self._session.column(f"select 1 from {source} limit 1"))
