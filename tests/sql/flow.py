"""What each file of sql/billing makes and reads. `python -m tests.sql.flow` redraws sql/README.md from it."""

import re
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from pathlib import Path

from bolletta.lake.sql_files import sql_paths
from bolletta.resources import SQL_DIR

README = SQL_DIR / "README.md"
_DRAWN = re.compile(r"(<!-- drawn: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


@dataclass(frozen=True)
class Step:
    path: Path
    chapter: str
    result: str
    reads: frozenset[str]


def code_of(text):
    return re.sub(r"--[^\n]*|'(?:[^']|'')*'", " ", text)


def tables_read(text):
    code = code_of(text)
    own = set(re.findall(r"\b(\w+) as (?:materialized |not materialized )?\(", code))
    return frozenset(re.findall(r"\b(?:from|join|pivot)\s+([a-z_]\w*)\b(?![.(])", code)) - own


@cache
def billing_steps():
    """In the order of the files. A stored result is read back as `written_<name>`."""
    steps = []
    for name, path in sql_paths().items():
        if name.startswith("billing/"):
            result = f"written_{path.stem.partition('_')[2]}" if "/results/" in name else name.rpartition("/")[2]
            steps.append(Step(path, name.split("/")[1], result, tables_read(path.read_text())))
    return steps


def flow_faults(steps, read_elsewhere):
    faults, made = [], set()
    results = {step.result for step in steps}
    read = {name for step in steps for name in step.reads} | read_elsewhere
    for step in steps:
        faults += [f"{step.result} reads {name} before it is made" for name in sorted(step.reads & results - made)]
        if step.result in made:
            faults.append(f"{step.result} is defined twice")
        if step.result not in read and not step.result.startswith("written_"):
            faults.append(f"{step.result} is never read")
        made.add(step.result)
    return faults


def drawing(chapter):
    """The chapter's results and their files. An arrow that a longer path implies is left out."""
    steps = [step for step in billing_steps() if step.chapter == chapter]
    upstream, arrows = {}, []
    for step in steps:
        direct = step.reads & upstream.keys()
        implied = {name for source in direct for name in upstream[source]}
        upstream[step.result] = direct | implied
        sources = " & ".join(sorted(direct - implied))
        arrows.append(f"    {sources} --> {step.result}" if sources else f"    {step.result}")
    lists = []
    for folder, own in groupby(steps, lambda step: step.path.parent):
        links = ", ".join(f"[{step.result}]({step.path.relative_to(SQL_DIR).as_posix()})" for step in own)
        lists.append(f"- `{folder.name}`: {links}")
    return "\n".join(["```mermaid", "flowchart TD", *arrows, "```", "", *lists, ""])


def drawn_chapters(text):
    return [match[2] for match in _DRAWN.finditer(text)]


def redrawn(text):
    return _DRAWN.sub(lambda match: f"{match[1]}{drawing(match[2])}{match[3]}", text)


if __name__ == "__main__":
    README.write_text(redrawn(README.read_text()))
