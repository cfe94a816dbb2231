"""An in-memory DuckDB that runs the files of `sql/` over listed Parquet files."""

import logging
import re
import shutil
import time
import uuid
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date
from pathlib import Path
from types import TracebackType
from typing import Any, Self

import duckdb
import pyarrow as pa

from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.lake.database import Database
from bolletta.lake.datasets import CURVES, Dataset
from bolletta.lake.sql_files import files_in, statement
from bolletta.ledger.catalog import Part

log = logging.getLogger(__name__)

_COLUMNS_BY_DATASET: dict[str, dict[str, str]] = {}


def literal(text: object) -> str:
    """A SQL string, for the statements that take no parameters (views, COPY)."""
    return "'" + str(text).replace("'", "''") + "'"


def parquet_scan(paths: Iterable[Path], columns: Mapping[str, str] | None = None) -> str:
    """With `columns` (names and SQL types), a column that an older file lacks reads as NULL."""
    # DuckDB reads every path as a pattern, and a home's name may hold brackets or stars.
    patterns = ", ".join(literal(re.sub(r"([*?\[])", r"[\1]", str(path))) for path in paths)
    fields = ", ".join(
        f"'{name}': {{name: '{name}', type: {literal(kind)}, default_value: null}}"
        for name, kind in (columns or {}).items()
    )
    return f"read_parquet([{patterns}], hive_partitioning = false{f', schema = map {{{fields}}}' if fields else ''})"


def no_rows(columns: Mapping[str, str]) -> str:
    nulls = ", ".join(f'null::{kind} as "{name}"' for name, kind in columns.items())
    return f"(select {nulls} where false)"


class Session:
    """Every task opens its own, after any fork."""

    def __init__(self, home: Home) -> None:
        self.home = home
        self._spill = home.scratch / f"duckdb-{uuid.uuid4().hex}"
        home.scratch.mkdir(exist_ok=True)
        connection = duckdb.connect(
            config={
                "threads": home.settings.threads,
                "memory_limit": f"{home.settings.memory_mb}MB",
                "temp_directory": str(self._spill),
                "autoinstall_known_extensions": False,
                "autoload_known_extensions": False,
                "python_enable_replacements": False,
                "enable_external_file_cache": False,  # the system caches files already
            }
        )
        self.db = Database(connection)
        self.db.execute("set timezone = 'Europe/Rome'; set enable_progress_bar = false")

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.db.close()
        shutil.rmtree(self._spill, ignore_errors=True)
        if isinstance(error, duckdb.OutOfMemoryException):
            raise BollettaError("DuckDB ran out of memory: raise memory_mb or lower points_per_shard") from error
        if isinstance(error, duckdb.IOException):
            raise BollettaError(str(error)) from error

    def scratch_file(self, name: str) -> Path:
        """A path for a file that goes away with the session."""
        self._spill.mkdir(exist_ok=True)
        return self._spill / name

    def set(self, **variables: object) -> None:
        """Values that SQL reads with `getvariable`."""
        for name, value in variables.items():
            self.db.execute(f"set variable {name} = ?", [value])

    def load(self, name: str, rows: pa.Table) -> None:
        self.db.register("incoming", rows)
        self.db.execute(f"create or replace table {name} as from incoming")
        self.db.unregister("incoming")

    def bind(
        self,
        dataset: Dataset,
        parts: Sequence[Part],
        *,
        months: Collection[date] | None = None,
        buckets: range | None = None,
        name: str | None = None,
    ) -> None:
        """Expose a dataset as the view `lake_<dataset>`, narrowed to some months and buckets."""
        name = name or f"lake_{dataset.name}"
        paths = [
            self.home.root / part.path
            for part in parts
            if part.dataset == dataset.name and (months is None or part.month is None or part.month in months)
        ]
        columns = self._stored_columns(dataset)
        source = parquet_scan(paths, None if dataset is CURVES else columns) if paths else no_rows(columns)
        where = f"where bucket between {buckets[0]} and {buckets[-1]}" if buckets and dataset.by_point else ""
        self.db.define_view(name, f"from {source} {where}")

    def _stored_columns(self, dataset: Dataset) -> dict[str, str]:
        if dataset.name not in _COLUMNS_BY_DATASET:
            empty = self.db.from_arrow(dataset.stored.empty_table())
            _COLUMNS_BY_DATASET[dataset.name] = dict(zip(empty.columns, map(str, empty.types), strict=True))
        return _COLUMNS_BY_DATASET[dataset.name]

    def build(self, *names: str) -> None:
        """Run each named file of `sql/`, or all the files of a named folder in order."""
        for file in (file for name in names for file in files_in(name)):
            started = time.perf_counter()
            self.db.execute_file(statement(file))
            log.debug("%s: %.3f s", file, time.perf_counter() - started)

    def rows(self, query: str, parameters: Sequence[object] = ()) -> list[dict[str, Any]]:
        cursor = self.db.execute(query, parameters)
        names = [column[0] for column in cursor.description]
        return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]

    def column(self, query: str, parameters: Sequence[object] = ()) -> list[Any]:
        return [row[0] for row in self.db.execute(query, parameters).fetchall()]
