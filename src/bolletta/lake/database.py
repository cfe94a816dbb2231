"""A DuckDB connection that knows the macros of `sql/macros`."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Any

import duckdb

from bolletta.lake.sql_files import files_in, sql_text

_CALL = re.compile(r"(\w+)\s*\(")
_MACRO = "create or replace macro "
_parsed_files: dict[str, list[duckdb.Statement]] = {}


class Database:
    """A macro is created when a statement first calls it: all of them take longer than most sessions' work."""

    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        self._connection = connection
        self._uncreated = dict(_macros())

    def execute(self, query: str, parameters: Sequence[object] | None = None) -> duckdb.DuckDBPyConnection:
        self._create_macros(query)
        return self._connection.execute(query, parameters)

    def execute_file(self, statement: str) -> None:
        """For a statement that never changes, which a process then parses only once."""
        self._create_macros(statement)
        if statement not in _parsed_files:
            _parsed_files[statement] = self._connection.extract_statements(statement)
        for parsed in _parsed_files[statement]:
            self._connection.execute(parsed)

    def sql(self, query: str, **options: Any) -> duckdb.DuckDBPyRelation:
        self._create_macros(query)
        return self._connection.sql(query, **options)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._connection, name)

    def _create_macros(self, query: str) -> None:
        for name in _CALL.findall(query.lower()):
            if definition := self._uncreated.pop(name, None):
                self.execute_file(definition)


@cache
def _macros() -> dict[str, str]:
    macros = {}
    for file in files_in("macros"):
        for body in re.sub(r"(?m)^\s*--.*\n", "", sql_text(file)).split(_MACRO)[1:]:
            name = body.partition("(")[0]
            assert name not in macros, f"the macro {name} is defined twice"
            # In main, whichever schema is in use when it is first called.
            macros[name] = f"{_MACRO}main.{body}"
    return macros
