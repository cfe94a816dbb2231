"""Comparing the rows of a load with those that counted before it."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

import pyarrow as pa
from sqlalchemy import select

from bolletta.home import Home
from bolletta.ingest.changes.comebacks import overridden_corrections
from bolletta.ingest.changes.replacement import Replacement, example_text
from bolletta.lake import datasets
from bolletta.lake.datasets import BUCKET_COUNT, HOUR_COLUMNS, Dataset
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_paths, sql_text
from bolletta.ledger import Ledger, catalog, schema
from bolletta.ledger.catalog import Part

# What each file of sql/loading/versions gives besides the fields to compare.
_KEY_COLUMNS = ("pod", "day", "subject", "source_id", "rank")
_TOO_FINE_TO_SHOW = (*HOUR_COLUMNS, "quarters_wh", "checksum")
# Where not every difference is a replacement. The others count as additions.
_REPLACES = {
    # Partial days complete one another.
    "curves": " or ".join(
        [
            *(f"newer.{hour} != older.{hour}" for hour in HOUR_COLUMNS),
            "newer.is_withdrawn != older.is_withdrawn",
            "newer.kwh = older.kwh and newer.reactive_kvarh != older.reactive_kvarh",
        ]
    ),
    # Channels round differently, and two means differ only where their quarters do.
    "prices": "abs(newer.pun_eur_mwh - older.pun_eur_mwh) >= 0.00001 and newer.rank.is_published",
}
_WITHDRAWABLE = (datasets.CURVES, datasets.REGISTERS)
_OWN_TABLES = re.compile("readings|curves|contracts|charges")
_KEYS = {"contracts": "POD and start date", "charges": "date, item and reference"}
_ROWS_AT_ONCE = 2_000_000
_DIFFERENCES = """create table differences (
    dataset varchar, outcome varchar, pod varchar, day date, subject varchar, new_source_id bigint,
    old_source_id bigint, fields struct(name varchar, was varchar, now varchar)[]
)"""


@dataclass
class Comparison:
    replacements: list[Replacement] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    # What is new or different up to the day that was asked about.
    changed_pods: set[str] = field(default_factory=set)
    changes_shared_inputs: bool = False


def compare(
    home: Home, parts: Sequence[Part], chosen: Sequence[Part], source_ids: Sequence[int], until: date | None
) -> Comparison:
    """Compare the sources' rows in the `chosen` parts with all `parts`."""
    with Session(home) as session:
        session.load("loaded_sources", pa.table({"source_id": pa.array(source_ids, pa.int64())}))
        session.set(until=until)
        session.db.execute(_DIFFERENCES)
        for name in dict.fromkeys(part.dataset for part in chosen):
            dataset, own = datasets.DATASETS[name], [part for part in chosen if part.dataset == name]
            if dataset is datasets.CANCELLATIONS:
                _find_cancelled(session, parts, own)
            elif f"loading/versions/{name}" in sql_paths():
                _find_differences(session, dataset, parts, own)
        warnings = _idle_cancellations(session) + overridden_corrections(session)
        pods = set(
            session.column(
                "select distinct pod from differences where outcome not in ('outranked', 'withdrawn') "
                "and (day is null or day <= getvariable('until') or dataset = 'registers' and outcome != 'added')"
            )
        )
        return Comparison(_replacements(session), warnings, pods - {""}, "" in pods)


def _find_differences(session: Session, dataset: Dataset, parts: Sequence[Part], own: Sequence[Part]) -> None:
    count = min(math.ceil(sum(part.row_count for part in own) / _ROWS_AT_ONCE), BUCKET_COUNT) if dataset.by_point else 1
    for share in range(count):
        buckets = range(share * BUCKET_COUNT // count, (share + 1) * BUCKET_COUNT // count)
        months = {part.month for part in own if part.month}
        if dataset in _WITHDRAWABLE:
            _bind_withdrawals(session, parts, months, buckets)
        else:
            session.bind(dataset, parts, months=months, buckets=buckets)
        session.db.execute(f"create or replace view versions as\n{sql_text(f'loading/versions/{dataset.name}')}")
        session.build("loading/version_pairs")
        session.db.execute(_insert_differences(session, dataset))


def _bind_withdrawals(session: Session, parts: Sequence[Part], months: set[date], buckets: range) -> None:
    for dataset in (datasets.CANCELLATIONS, *_WITHDRAWABLE):
        session.bind(dataset, parts, months=months, buckets=buckets)
    session.build("loading/withdrawn_versions")


def _insert_differences(session: Session, dataset: Dataset) -> str:
    """The same comparison for every dataset, over whichever fields its versions have."""
    versions = session.db.sql("from versions")
    types = dict(zip(versions.columns, map(str, versions.types), strict=True))
    differs = {name: f'newer."{name}" is distinct from older."{name}"' for name in types if name not in _KEY_COLUMNS}

    def text(side: str, name: str) -> str:
        return f'plain({side}."{name}")' if types[name].startswith("DECIMAL") else f'{side}."{name}"::varchar'

    def version(side: str, rank: str) -> str:
        return f"""versions as {side} on pairs.pod = {side}.pod and pairs.day is not distinct from {side}.day
            and pairs.subject = {side}.subject and pairs.{rank} = {side}.rank"""

    fields = ", ".join(
        f"if({condition}, {{name: '{name}', was: {text('older', name)}, now: {text('newer', name)}}}, null)"
        for name, condition in differs.items()
        if name not in _TOO_FINE_TO_SHOW
    )
    any_differs = " or ".join(differs.values())
    is_withdrawn, is_cancelled, was_cancelled = (
        f"{side}.{name}" if name in types else "false"
        for side, name in (("newer", "is_withdrawn"), ("newer", "cancelled"), ("older", "cancelled"))
    )
    return f"""
        insert into differences
        select '{dataset.name}', 'idle', pairs.pod, pairs.day, pairs.subject, newer.source_id, null, []
        from version_pairs as pairs
        inner join {version("newer", "new_rank")}
        where pairs.old_rank is null and {is_cancelled}
        union all
        select '{dataset.name}', 'added', pod, day, subject, null, null, []
        from version_pairs
        where old_rank is null and (day is null or day <= getvariable('until'))
        union all
        select
            '{dataset.name}',
            case
                when ({_REPLACES.get(dataset.name, "true")}) is not true then 'added'
                when newer.source_id = older.source_id then 'added'
                when {is_withdrawn} then 'withdrawn'
                when {is_cancelled} then if({was_cancelled}, 'added', 'cancelled')
                when pairs.new_rank > pairs.old_rank then 'replaced'
                else 'outranked'
            end,
            pairs.pod, pairs.day, pairs.subject, newer.source_id, older.source_id,
            list_filter([{fields}], lambda field: field is not null)
        from version_pairs as pairs
        inner join {version("newer", "new_rank")}
        inner join {version("older", "old_rank")}
        where {any_differs}"""


def _find_cancelled(session: Session, parts: Sequence[Part], own: Sequence[Part]) -> None:
    _bind_withdrawals(session, parts, {part.month for part in own if part.month}, range(BUCKET_COUNT))
    session.build("loading/cancelled_data")
    session.db.execute(
        "insert into differences "
        "select coalesce(dataset, 'cancellations'), if(dataset is null, 'idle', 'cancelled'), pod, day, '', "
        "source_id, null, [] from cancelled_data"
    )


def _idle_cancellations(session: Session) -> list[str]:
    """A warning for each table whose cancelled rows find nothing to withdraw."""
    idle = session.rows(
        "select new_source_id as source_id, dataset, count(*) as row_count, min(concat_ws(' on ', pod, day)) as first "
        "from differences where outcome = 'idle' group by all order by all"
    )
    if not idle:
        return []
    sources = schema.sources
    query = select(sources.c.source_id, sources.c.name, sources.c.kind).where(
        sources.c.source_id.between(idle[0]["source_id"], idle[-1]["source_id"])
    )
    # A distributor may withdraw what never arrived here. An operator who does has mistyped something.
    with Ledger(session.home).read() as connection:
        tables = {row.source_id: row.name for row in connection.execute(query) if _OWN_TABLES.match(row.kind)}
    return [
        f"{tables[row['source_id']]}: nothing is loaded for the cancelled row of {row['first']}: "
        f"check its {_KEYS.get(row['dataset'], 'date and kind')}"
        + f" ({row['row_count']} rows in all)"
        * (row["row_count"] > 1)
        for row in idle
        if row["source_id"] in tables
    ]


def _replacements(session: Session) -> list[Replacement]:
    totals = session.rows(sql_text("loading/replacement_totals"))
    if not totals:
        return []
    fields = session.rows(sql_text("loading/replaced_fields"))
    ids = {
        example[side] for row in totals for example in row["examples"] for side in ("new_source_id", "old_source_id")
    }
    with Ledger(session.home).read() as connection:
        names = catalog.source_names(connection, ids - {None})
    for row in totals:
        row["examples"] = [example_text(example, names) for example in row["examples"]]
        dataset = datasets.DATASETS[row["dataset"]]
        counted = fields if dataset.by_point and not dataset.by_month and row["outcome"] == "replaced" else []
        row["fields"] = {each["name"]: each["row_count"] for each in counted if each["dataset"] == dataset.name}
    return [Replacement(**row) for row in totals]
