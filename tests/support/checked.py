"""A made-up retailer whose May has a little of everything, and a way to damage a run's results."""

from contextlib import contextmanager
from datetime import date

import duckdb
from sqlalchemy import select

from bolletta.billing.plan import plan_run
from bolletta.billing.shard import compute_shard
from bolletta.lake.session import literal
from bolletta.ledger import Ledger, schema
from bolletta.ledger.runs import files_of
from tests.support.documents import ODD_TEXT, PERSON
from tests.support.retailer import Retailer, pod

MAY = date(2026, 5, 1)
STEADY, CORRECTED, RESENT, BACKWARDS, WITHDRAWN, SPARSE = map(pod, range(1, 7))


def may_with_a_past(folder, settings="", *, with_sparse_meter=False):
    """April is issued. Then one curve is corrected, one sent again unchanged, and one contract withdrawn."""
    retailer = Retailer(folder, f"threads = 1\npoints_per_shard = 3\n{settings}")
    terms = {"start_date": "2026-04-01"} | PERSON
    retailer.contracts(
        *({"pod": point} | terms for point in (CORRECTED, RESENT, BACKWARDS, WITHDRAWN)),
        {"pod": STEADY} | terms | {"name": ODD_TEXT, "tax_code": "WRONG"},
    )
    retailer.prices("2026-04", "2026-05")
    retailer.pra("2026-04", "2026-05")
    retailer.curves(dict.fromkeys((STEADY, CORRECTED, RESENT, WITHDRAWN), "0.2"), "2026-04", "2026-05")
    retailer.readings((BACKWARDS, "2026-03-31", 1000))
    retailer.readings((BACKWARDS, "2026-04-30", 1100))
    if with_sparse_meter:  # it rolls over, between two readings that are known from the start
        retailer.contracts({"pod": SPARSE} | terms)
        shown = (("2026-03-31", 9900), ("2026-05-31", 205))
        retailer.table([{"pod": SPARSE, "date": day, "total": total, "digits": 4} for day, total in shown])
    retailer.bill("2026-04", issue=True)
    retailer.curves({CORRECTED: "0.3", RESENT: "0.2"}, "2026-04")
    retailer.curves({RESENT: "0.5"}, "2026-05")
    retailer.readings((BACKWARDS, "2026-05-31", 1050))
    retailer.contracts({"pod": WITHDRAWN, "start_date": "2026-04-01", "cancelled": "yes"})
    return retailer


def computed(home, month=MAY, pods=None):
    run = plan_run(home, month, date(2026, 6, 10), pods)
    for shard in range(run.shard_count):
        compute_shard(home, run.run_id, shard)
    return run


@contextmanager
def tampered(home, run, result, statement):
    """Applies a statement on the table `t` to each shard's file, for the length of the block."""
    with Ledger(home).read() as connection:
        paths = [home.root / file.path for file in files_of(connection, [run.run_id]) if file.result == result]
    originals = {path: path.read_bytes() for path in paths}
    with duckdb.connect() as db:
        for path in paths:
            db.execute(f"create or replace table t as from {literal(path)}; {statement}; copy t to {literal(path)}")
    try:
        yield
    finally:
        for path, content in originals.items():
            path.write_bytes(content)


def recorded(home, run_id):
    table = schema.check_results
    with Ledger(home).read() as connection:
        return connection.execute(select(table).where(table.c.run_id == run_id)).all()


def names(messages):
    return {message.partition(":")[0] for message in messages}
