"""Reading runs' results."""

from collections.abc import Sequence

from bolletta.billing.manifest import shard_of
from bolletta.billing.recorded import recorded_query
from bolletta.billing.result_schemas import RESULTS, scan_result
from bolletta.lake.session import Session, literal
from bolletta.lake.sql_files import sql_text
from bolletta.lake.writer import bucket_of
from bolletta.ledger import Ledger
from bolletta.ledger.runs import Run, RunFile, files_of


def bind_results(session: Session, runs: Sequence[Run], *, pod: str | None = None, prefix: str = "run") -> None:
    """Expose each result of those runs as `<prefix>_<result>`, such as `run_lines`.

    Each view has the stored columns, `run_id`, `billing_month` and `status` (draft or issued).
    The invoices also have `number`, which is NULL on a draft.
    """
    with Ledger(session.home).read() as connection:
        files = files_of(connection, [run.run_id for run in runs])
    bind_files(session, runs, files, pod=pod, prefix=prefix)


def bind_files(
    session: Session, runs: Sequence[Run], files: Sequence[RunFile], *, pod: str | None = None, prefix: str = "run"
) -> None:
    """`bind_results` over some of the runs' files. A run's invoices need all its invoice files, for their numbers."""
    for result in RESULTS:
        labels = "null::varchar as run_id, null::date as billing_month, null::varchar as status"
        number = ", null::varchar as number" if result == "invoices" else ""
        selects = [f"select *, {labels}{number} from {scan_result(result, [])}"]
        for run in runs:
            own = [
                file for file in files if (file.run_id, file.result) == (run.run_id, result) and file.shard is not None
            ]
            selects += _selects(session, run, result, own, pod)
        where = f"where pod = {literal(pod)}" if pod else ""
        session.db.define_view(f"{prefix}_{result}", f"from ({' union all '.join(selects)}) {where}")


def bind_declared_invoices(session: Session) -> None:
    """After `bind_results`: `declared_invoices` is `run_invoices` with the duty and the debit that documents give."""
    seller = session.home.settings.seller
    duty = seller.stamp_duty if seller else None
    session.set(seller_duty_eur=duty and duty.amount_eur, seller_duty_above_eur=duty and duty.above_eur)
    session.db.define_view("declared_invoices", sql_text("documents/declared_invoices"))


def bind_input(session: Session, run: Run, table: str, name: str | None = None) -> None:
    """Expose one of the run's recorded tables (`recorded.RECORDED_TABLES`), such as `month_index` or `offers`."""
    session.db.define_view(name or table, recorded_query(session.home, run.run_id, table))


def _selects(session: Session, run: Run, result: str, files: Sequence[RunFile], pod: str | None) -> list[str]:
    status = "issued" if run.status == "issued" else "draft"
    labels = f"{literal(run.run_id)}, date '{run.billing_month}', '{status}'"
    wanted = [
        file
        for file in files
        if file.row_count and (not pod or file.shard == shard_of(bucket_of(pod), run.shard_count))
    ]
    if result != "invoices":
        paths = [session.home.root / file.path for file in wanted]
        return [f"select *, {labels} from {scan_result(result, paths)}"] if paths else []
    selects, numbers_before = [], (run.first_number or 0) - 1
    template = literal(f"{run.series.prefix}%0{run.series.digits}d{run.series.suffix}")
    for file in files:
        number = f"printf({template}, {numbers_before} + ordinal)" if run.first_number else "null"
        if file in wanted:
            selects.append(f"select *, {labels}, {number} from {scan_result(result, [session.home.root / file.path])}")
        numbers_before += file.row_count
    return selects
