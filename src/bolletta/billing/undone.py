"""Showing a shard's SQL what has been withdrawn, and the invoices that it is to reissue."""

from collections.abc import Sequence

from bolletta.billing.manifest import IssuedFile
from bolletta.billing.reissues import Reissue
from bolletta.billing.result_schemas import scan_result
from bolletta.lake.datasets import REOPENINGS
from bolletta.lake.session import Session, literal
from bolletta.ledger.catalog import Part

_FROZEN = ("issued_estimates", "issued_usage")


def bind_undone(
    session: Session, parts: Sequence[Part], buckets: range, files: Sequence[IssuedFile], reissues: Sequence[Reissue]
) -> None:
    """Expose `lake_reopenings`, `reissued_invoices` and `reissued_lines`, and hide the estimates that they undo."""
    session.bind(REOPENINGS, parts, buckets=buckets)
    orders = {reissue.run_order for reissue in reissues}
    wanted = ", ".join(literal(reissue.invoice_id) for reissue in reissues)
    for result in ("invoices", "lines"):
        paths = [session.home.root / file.path for file in files if file.result == result and file.run_order in orders]
        where = f"where invoice_id in ({wanted}) and bucket_of(pod) between {buckets[0]} and {buckets[-1]}"
        session.db.execute(
            f"create or replace table reissued_{result} as from {scan_result(result, paths)} {where * bool(paths)}"
        )
    if not reissues and not any(part.dataset == REOPENINGS.name for part in parts):
        return
    session.build("upkeep/undo/thawed_months")
    for view in _FROZEN:
        session.db.execute(
            f"drop view if exists all_{view}; alter view {view} rename to all_{view}; "
            f"create view {view} as from all_{view} anti join thawed_months using (pod, supply_month)"
        )
