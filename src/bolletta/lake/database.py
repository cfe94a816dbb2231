"""A DuckDB connection that knows the macros of `sql/macros`."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Any

import duckdb

from bolletta.lake.sql_files import files_in, sql_text

_WORD = re.compile(r"\w+")
_COMMENT = re.compile(r"(?m)^\s*--.*\n")
_MACRO = "create or replace macro "
_parsed_files: dict[str, list[duckdb.Statement]] = {}


class Database:
    """A macro or a view is created when a statement first names it: making them all takes longer than a small run."""

    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        self._connection = connection
        self._uncreated = dict(_macros())
        self._views: dict[str, str | None] = {}  # None once it is created

    def define_view(self, name: str, query: str) -> None:
        """Another view may already read an earlier one of that name, which is therefore replaced at once."""
        is_in_use = name in self._views and self._views[name] is None
        self._views[name] = query
        if is_in_use:
            self._create_named(name)

    def create_views(self) -> None:
        """For SQL that may list the views, or compute their names."""
        self._create_named(" ".join(self._views))

    def execute(self, query: str, parameters: Sequence[object] | None = None) -> duckdb.DuckDBPyConnection:
        self._create_named(query)
        return self._connection.execute(query, parameters)

    def execute_file(self, statement: str) -> None:
        """For a statement that never changes, which a process then parses only once."""
        self._create_named(statement)
        if statement not in _parsed_files:
            _parsed_files[statement] = self._connection.extract_statements(statement)
        for parsed in _parsed_files[statement]:
            self._connection.execute(parsed)

    def sql(self, query: str, **options: Any) -> duckdb.DuckDBPyRelation:
        self._create_named(query)
        return self._connection.sql(query, **options)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._connection, name)

    def _create_named(self, query: str) -> None:
        for name in _WORD.findall(_COMMENT.sub("", query).lower()):
            if definition := self._uncreated.pop(name, None):
                self.execute_file(definition)
            elif view := self._views.get(name):
                self._views[name] = None
                self.execute(f"create or replace view main.{name} with (defer_binding) as {view}")


@cache
def _macros() -> dict[str, str]:
    macros = {}
    for file in files_in("macros"):
        for body in _COMMENT.sub("", sql_text(file)).split(_MACRO)[1:]:
            name = body.partition("(")[0]
            assert name not in macros, f"the macro {name} is defined twice"
            # In main, whichever schema is in use when it is first called.
            macros[name] = f"{_MACRO}main.{body}"
    return macros
