"""Statements with nothing to do are not planned, and what stands in for them is true to them."""

import pytest

from bolletta.billing.manifest import Manifest
from bolletta.billing.shard import buckets_of, priced
from bolletta.billing.steps import steps_in
from tests.support.retailer import Retailer, pod


@pytest.fixture(scope="module")
def shard(tmp_path_factory):
    """The results that a month on curves makes, and a session in which all the others were made after it."""
    retailer = Retailer(tmp_path_factory.mktemp("curves"))
    retailer.contracts({"pod": pod(1), "start_date": "2026-07-01"})
    retailer.prices("2026-07")
    retailer.curves({pod(1): 1}, "2026-07")
    retailer.readings((pod(1), "2026-06-30", 1000), (pod(1), "2026-07-31", 1744))
    manifest = Manifest.read(retailer.home, retailer.bill("2026-07").run_id)
    with priced(retailer.home, manifest, buckets_of(pod(1))) as stages:
        made = set(stages.session.column("select table_name from duckdb_tables()"))
        stages.invoice()
        stages.build_skipped()
        yield made, stages.session


def test_curves_that_their_registers_confirm_pay_for_neither_readings_nor_gaps(shard):
    made, _ = shard
    assert "segment_usage" in made
    assert not made & {"ordered_readings", "judged_readings", "reading_intervals", "stretches", "shape_cells"}


def test_a_stand_in_has_the_columns_of_the_result_that_it_stands_for(shard):
    _, session = shard

    def columns(table):
        return [(row["column_name"], row["column_type"]) for row in session.rows(f"describe {table}")]

    declared = {}
    in_a_shard = set(steps_in("billing")) - set(steps_in("billing/tariffs"))
    for step in (step for step in in_a_shard if step.columns):
        session.db.execute(f"create or replace table stand_in ({step.columns})")
        declared[step.result] = columns("stand_in")
    assert len(declared) > 10
    # A stand-in needs only the columns that unskipped files read.
    assert {result: columns(result) for result in declared if set(declared[result]) - set(columns(result))} == {}
