"""The files of `sql/`, named by their paths without the numbers that order them."""

import re
from functools import cache
from pathlib import Path

from bolletta.resources import SQL_DIR

_VIEW_MARK = "-- materialized: view"


@cache
def sql_paths() -> dict[str, Path]:
    """In running order: `billing/1_market/05_hours.sql` is called `billing/market/hours`."""
    paths = {path.relative_to(SQL_DIR).with_suffix("").as_posix(): path for path in sorted(SQL_DIR.rglob("*.sql"))}
    return {re.sub(r"/\d+_", "/", name): path for name, path in paths.items()}


@cache
def sql_text(name: str) -> str:
    return sql_paths()[name].read_text("utf-8").strip().removesuffix(";")


def files_in(name: str) -> list[str]:
    """The file of that name, or every file below the folder of that name."""
    return [file for file in sql_paths() if file.startswith(f"{name}/")] or [name]


def statement(name: str) -> str:
    """A query becomes a table (or a view, if it says so) named like its file. Macros are run as they are."""
    text = sql_text(name)
    if re.search(r"^create or replace macro", text, re.MULTILINE):
        return text
    result = name.rpartition("/")[2]
    made = f"view {result} with (defer_binding)" if _VIEW_MARK in text else f"table {result}"
    return f"create or replace {made} as\n{text}"
