"""What has changed under a draft. Only what bears on its bills counts, not next month's data or a repeated file."""

from collections.abc import Iterator, Sequence

from sqlalchemy import Connection

from bolletta import __version__
from bolletta.billing.manifest import Manifest
from bolletta.billing.market import build_market, digest_for, months_table, offers_in_use
from bolletta.billing.plan import new_sources_table
from bolletta.billing.reissues import pending_reissues
from bolletta.billing.results import bind_files, bind_input
from bolletta.home import Home
from bolletta.lake import datasets
from bolletta.lake.datasets import DATASETS
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.ledger import catalog
from bolletta.ledger.catalog import Part
from bolletta.ledger.runs import Run, files_of, issued_runs
from bolletta.ledger.undoing import undos_of

# A run's fingerprints cover all that it takes from these.
_FINGERPRINTED = (datasets.PRICES, datasets.PRA, datasets.PEAK_HOURS, datasets.PARAMETERS, datasets.RATES)
# sql/runs/changes_since_draft.sql knows which days a row of these bears on.
_DATED = (*datasets.METER_DATASETS, datasets.CONTRACTS, datasets.CHARGES, datasets.REOPENINGS)
_COMPARED = (datasets.CURVES, datasets.REGISTERS, datasets.CONTRACTS)


def stale_reason(home: Home, connection: Connection, run: Run) -> str | None:
    for undo in undos_of(connection, "unissue"):
        if undo.commit_seq > run.watermark:
            return "an issued run has been taken back since it was drafted"
    issued = issued_runs(connection)
    if len(issued) != run.predecessor_count:
        return f"a run of {issued[-1].billing_month:%Y-%m} has been issued since it was drafted"
    if setup_changed := changed_setup(home, run):
        return setup_changed
    if catalog.last_load(connection) <= run.watermark:
        return None
    manifest = Manifest.read(home, run.run_id)
    if pending_reissues(home, connection, run.billing_month) != manifest.reissues:
        return "a reissue has been asked for or withdrawn since it was drafted"
    with Session(home) as session:
        source_id = next(_bearing_sources(session, connection, run, manifest), None)
    if source_id is None:
        return None
    name = catalog.source_names(connection, [source_id])[source_id]
    is_withdrawal = any(undo.source_id == source_id for undo in undos_of(connection, "withdrawal"))
    return f"{f'the {name} has come' if is_withdrawal else f'{name} has been loaded'} since it was drafted"


def changed_setup(home: Home, run: Run) -> str | None:
    if run.code_version != __version__:
        return f"it was drafted by bolletta {run.code_version}"
    manifest = Manifest.read(home, run.run_id)
    if run.tariffs_digest != digest_for(home, manifest.parts):
        return "a tariff file has changed since it was drafted"
    drafted_with = manifest.settings.variables()
    for name, value in home.settings.variables().items():
        if value != drafted_with[name]:
            return f"{name} has changed since it was drafted"
    return None


def _bearing_sources(session: Session, connection: Connection, run: Run, manifest: Manifest) -> Iterator[int]:
    parts = catalog.parts_at(connection, catalog.watermark(connection))
    new_parts = [part for part in parts if part.newest_data_seq > run.watermark]
    session.load("new_sources", new_sources_table(catalog.sources_after(connection, run.watermark)))
    if any(DATASETS[part.dataset].by_point for part in new_parts):
        bind_files(session, [run], files_of(connection, [run.run_id]))
        yield from _of_its_points(session, run, parts, new_parts)
    withdrawals = [undo.source_id for undo in undos_of(connection, "withdrawal") if undo.commit_seq > run.watermark]
    suspects: list[int] = []
    for dataset in (dataset for dataset in DATASETS.values() if not dataset.by_point):
        then, now = ([part for part in some if part.dataset == dataset.name] for some in (manifest.parts, parts))
        if then == now:
            continue
        session.bind(dataset, now, name="shared")
        arrived = session.column("select distinct source_id from shared semi join new_sources using (source_id)")
        has_lost_rows = sum(part.row_count for part in now) < sum(part.row_count for part in then)
        changers = sorted(arrived, reverse=True) or withdrawals * has_lost_rows
        if dataset in _FINGERPRINTED:
            suspects += changers
        else:
            yield from changers
    if suspects and _fingerprints_differ(session, run, manifest, parts):
        yield suspects[0]


def _of_its_points(session: Session, run: Run, parts: Sequence[Part], new_parts: Sequence[Part]) -> list[int]:
    session.set(billing_month=run.billing_month, is_restricted=run.restricted)
    bind_input(session, run, "chosen_points")
    session.bind(datasets.CANCELLATIONS, parts)
    others = []
    for dataset in (dataset for dataset in DATASETS.values() if dataset.by_point):
        session.bind(dataset, new_parts, name=f"new_{dataset.name}")
        if dataset not in _DATED:
            others.append(f"select pod, source_id from new_{dataset.name}")
    session.db.execute(f"create view new_others as {' union all '.join(others)}")
    for dataset in _COMPARED:
        months = {part.month for part in new_parts if part.month and part.month <= run.billing_month}
        session.bind(dataset, parts, months=months)
        # A contract's end is compared apart.
        content = ", ".join(f'"{name}"' for name in dataset.content.names if name != "end_date")
        session.db.execute(
            f"create view hashed_{dataset.name} as select *, hash(row({content})) as content from lake_{dataset.name}"
        )
    return session.column(sql_text("runs/changes_since_draft"))


def _fingerprints_differ(session: Session, run: Run, manifest: Manifest, parts: Sequence[Part]) -> bool:
    bind_input(session, run, "run_months", "drafted_months")
    bind_input(session, run, "fingerprints", "drafted_fingerprints")
    months = months_table(session.column("select month from drafted_months"))
    build_market(session, parts, months, offers=offers_in_use(session.home, manifest.parts))
    session.build("billing/scope/shared_inputs/facts", "billing/scope/shared_inputs/fingerprints")
    session.bind(datasets.CONTRACTS, parts)
    return bool(session.column(sql_text("runs/shared_changes_since_draft")))
