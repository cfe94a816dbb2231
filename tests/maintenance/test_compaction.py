from dataclasses import replace
from datetime import date, datetime
from functools import partial

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from bolletta.billing.issue import issue_run
from bolletta.errors import BollettaError
from bolletta.lake.datasets import DATASETS
from bolletta.lake.writer import ROW_GROUP_ROWS, write_parts
from bolletta.ledger import Ledger, catalog
from bolletta.ledger.catalog import Part
from bolletta.maintenance import compaction
from bolletta.maintenance.compaction import compact, worth_merging
from bolletta.maintenance.verification import verify
from tests.support.ledgers import drafted, in_children, killed_at, on_a_full_disk
from tests.support.loading import parts, pod, stored

MB = 1024**2
SAMPLE_VALUES = {
    pa.string(): "x",
    pa.bool_(): True,
    pa.map_(pa.string(), pa.decimal128(18, 8)): [("x", 1)],
    pa.date32(): date(2026, 5, 2),
    pa.timestamp("us"): datetime(2026, 6, 1),
}


def add_part(home, name, source_id, points):
    """A row for each point, with every column filled."""
    dataset, count = DATASETS[name], len(points)
    values = {
        field.name: [SAMPLE_VALUES.get(field.type.value_type, 1)]
        if pa.types.is_list(field.type)
        else SAMPLE_VALUES.get(field.type, source_id)
        for field in dataset.stamped
    }
    columns = {name: [value] * count for name, value in values.items()} | {"pod": list(map(pod, points))}
    ledger = Ledger(home)
    written = write_parts(home, dataset, pa.table({name: columns[name] for name in values}, dataset.stamped))
    source = catalog.Source(source_id, f"{name}{source_id}", "", "made up", name, None, count, datetime(2026, 6, 1))
    with ledger.write() as connection:
        catalog.commit(connection, [replace(source, source_id=catalog.watermark(connection))], written)


@pytest.fixture
def littered(new_retailer, backend):
    home = new_retailer(backend).home
    for source_id in range(1, 5):
        add_part(home, "registers", source_id, range(3))
    return home


def test_every_dataset_keeps_its_rows(home):
    for name in DATASETS:
        for source_id in range(1, 5):
            add_part(home, name, source_id, [1])
    before = {name: stored(home, name) for name in DATASETS}
    newest = {part.dataset: part.newest_data_seq for part in parts(home)}
    assert str(compact(home)) == f"Merged {4 * len(DATASETS)} files into {len(DATASETS)}."
    assert {name: stored(home, name) for name in DATASETS} == before
    assert {part.dataset: part.newest_data_seq for part in parts(home)} == newest
    assert str(compact(home)) == "There is nothing to merge."


def test_a_month_is_sorted_a_range_of_points_at_a_time(home, monkeypatch):
    for source_id in range(4, 0, -1):
        add_part(home, "registers", source_id, range(5000))
    monkeypatch.setattr(compaction, "_SORTED_ROWS_PER_MB", 7)  # 10,500 rows in the default 1,500 MB
    compact(home)
    (merged,) = parts(home)
    file = pq.ParquetFile(home.root / merged.path)
    keys = [tuple(row.values()) for row in file.read(["bucket", "pod", "day", "source_id"]).to_pylist()]
    assert len(set(keys)) == 20_000 and keys == sorted(keys)
    groups = [file.metadata.row_group(index).num_rows for index in range(file.num_row_groups)]
    assert (len(groups), max(groups)) == (4, ROW_GROUP_ROWS)


def test_daily_calls_rewrite_a_month_only_a_few_times():
    def part(size_bytes):
        return Part(object(), "curves", None, None, None, 1, size_bytes, "")

    month, rewritten = [], 0
    for day in range(31):
        month.append(part((10 + day % 3) * MB))
        loaded = sum(each.size_bytes for each in month)
        while chosen := worth_merging(month):
            month = [*(each for each in month if each not in chosen), part(sum(each.size_bytes for each in chosen))]
            rewritten += month[-1].size_bytes
    # Merging everything every day would write the month 16 times.
    assert len(month) <= 6 and rewritten <= 3 * loaded
    assert sorted(each.size_bytes for each in worth_merging([part(300 * MB), *map(part, range(4))])) == [0, 1, 2, 3]


def test_it_does_not_make_a_draft_stale(retailer, template, command):
    home = retailer.home
    drafted(home, template.may)
    # A fourth file of curves for June, which is no change to May.
    retailer.table([{"pod": pod(1), "start": "2026-06-01T10:00:00+02:00", "kwh": 1}])
    assert command(home, "compact") == (0, "Merged 4 files into 1.\n")
    assert issue_run(home, template.may.run_id).invoice_count == 4


def test_two_compactions_at_once(littered):
    before = stored(littered, "registers")
    outcomes = in_children(*[partial(compact, littered)] * 2)
    assert sorted(outcome.parts_written for outcome in outcomes) == [0, 1]
    assert stored(littered, "registers") == sorted(before, key=lambda row: (row["source_id"], row["bucket"]))
    assert verify(littered).unlisted == []


@pytest.mark.parametrize("backend", ["sqlite"])
def test_an_interrupted_compaction_changes_nothing(littered):
    before = parts(littered)
    assert isinstance(on_a_full_disk(partial(compact, littered)), OSError | BollettaError)
    assert verify(littered).unlisted == []
    assert killed_at("before commit", partial(compact, littered))
    assert parts(littered) == before
    assert compact(littered).parts_read == 4
    assert verify(littered).faults == []


@pytest.mark.parametrize("backend", ["sqlite"])
def test_a_damaged_part_is_not_given_a_new_checksum(littered):
    first, second, *_ = before = parts(littered)
    (littered.root / first.path).write_bytes((littered.root / second.path).read_bytes())
    with pytest.raises(BollettaError, match="is missing or damaged"):
        compact(littered)
    assert parts(littered) == before
