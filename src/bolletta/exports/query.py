"""An operator's own SQL over the home, which can read it and nothing else."""

from collections.abc import Iterator

import duckdb
import pyarrow as pa
from sqlalchemy import select

from bolletta.billing.market import current_parts
from bolletta.billing.results import bind_declared_invoices, bind_results
from bolletta.errors import BollettaError, UsageError
from bolletta.lake.datasets import DATASETS
from bolletta.lake.session import Session, literal
from bolletta.lake.sql_files import sql_text
from bolletta.ledger import Ledger, schema
from bolletta.ledger.runs import standing_runs

_TEXT, _MOMENT = pa.string(), pa.timestamp("us")
_FROM_THE_LEDGER = {
    schema.sources: pa.schema([("source_id", pa.int64()), ("name", _TEXT), ("kind", _TEXT), ("loaded_at", _MOMENT)]),
    schema.refusals: pa.schema(
        [*((name, _TEXT) for name in ("name", "scope", "place", "cause")), ("refused_at", _MOMENT)]
    ),
}


def run_query(session: Session, query: str) -> tuple[list[str], Iterator[tuple[str | None, ...]]]:
    """The header, and the rows as text."""
    _bind_views(session)
    readable = ", ".join(literal(folder) for folder in (session.home.lake, session.home.runs))
    session.db.execute(f"set allowed_directories = [{readable}]")
    session.db.execute("set enable_external_access = false; set lock_configuration = true")
    try:
        statements = session.db.extract_statements(query)
        if [statement.type for statement in statements] != [duckdb.StatementType.SELECT]:
            raise UsageError("`sql` is read-only and takes one SELECT; `show tables` lists the views")
        relation = session.db.sql(query)
        # Positions, because a result may repeat a name.
        as_text = relation.project(", ".join(f"#{number}::varchar" for number in range(1, len(relation.columns) + 1)))
        batches = as_text.to_arrow_reader(10_000)
    except duckdb.Error as error:
        raise BollettaError(str(error)) from None
    return relation.columns, _rows(batches)


def _rows(batches: pa.RecordBatchReader) -> Iterator[tuple[str | None, ...]]:
    try:
        for batch in batches:
            yield from zip(*(column.to_pylist() for column in batch.columns), strict=True)
    except (duckdb.Error, pa.ArrowException, OSError) as error:
        raise BollettaError(str(error)) from None


def _bind_views(session: Session) -> None:
    parts = current_parts(session.home)
    with Ledger(session.home).read() as connection:
        runs = standing_runs(connection)
        for listed, shown in _FROM_THE_LEDGER.items():
            query = select(*(listed.c[name] for name in shown.names)).order_by(*listed.primary_key)
            rows = [dict(row) for row in connection.execute(query).mappings()]
            session.load(listed.name, pa.Table.from_pylist(rows, shown))
    for dataset in DATASETS.values():
        session.bind(dataset, parts, name=dataset.name)
    bind_results(session, runs)
    bind_declared_invoices(session)
    session.db.create_views()
    for table in ("invoices", "lines"):
        session.db.execute(f"create view {table} as\n{sql_text(f'exports/{table}')}")
