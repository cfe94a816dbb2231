import re
import shutil

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from bolletta.home import Home
from bolletta.maintenance.cleaning import clean
from bolletta.maintenance.compaction import compact
from bolletta.resources import TARIFFS_DIR
from tests.support.ledgers import CURVE_POINTS, READ_POINT, issued, let_two_days_pass
from tests.support.retailer import total


@pytest.fixture
def retailer(new_retailer, template):
    return new_retailer("sqlite", template.home)


def test_issued_runs_replay_after_everything_has_changed(retailer, template, command, tmp_path):
    home = retailer.home
    issued(home, template.may)
    retailer.curves({CURVE_POINTS[0]: 0.5}, "2026-05")
    assert compact(home).parts_read == 4
    # Only the corrected point is billed again, though the merged file holds all three.
    correction = retailer.bill("2026-05", issue=True)
    assert (correction.invoice_count, total(retailer.export("invoices", "2026-05"), "kwh")) == (1, 744 + 200)

    offer = (TARIFFS_DIR / "offers" / "duferco-dinamica.yaml").read_text()
    assert "181.23" in offer
    retailer.tariff_file("duferco-dinamica.yaml", offer.replace("181.23", "200"))
    (home.root / "bolletta.toml").write_text("threads = 1\nflat_profile_from = 2026-01-01")
    for price in (110, 120, 130):
        retailer.prices("2026-05", price=price)
        retailer.readings((READ_POINT, "2026-05-31", 1200 + price))
    assert compact(home).parts_written == 2
    let_two_days_pass(home)
    assert sum(each.kind == "replaced part" for each in clean(home)) == 7
    moved = Home.open(shutil.move(home.root, tmp_path / "moved [it's] here"))

    code, said = command(moved, "replay", "2026-05")
    assert (code, [line.split(" and ")[0] for line in said.splitlines()]) == (
        0,
        [f"{template.may.run_id}: the same 4 invoices", f"{correction.run_id}: the same 1 invoice"],
    )
    assert list(moved.scratch.iterdir()) == []


def test_a_difference_is_found(retailer, template, command):
    home = retailer.home
    run = issued(home, template.june)
    (path,) = (home.lake / "registers" / "2026-06").iterdir()
    rows = pq.ParquetFile(path).read()
    pq.write_table(rows.set_column(rows.column_names.index("total_wh"), "total_wh", pa.array([1_351_000])), path)
    code, said = command(home, "replay", run.run_id)
    assert (code, "differs in 1 invoice" in said, READ_POINT in said) == (1, True, True)
    assert re.search(r"invoices: \+0\.\d\d EUR; 1 changed in .*kwh.*total_eur", said), said

    (home.runs / run.run_id / "inputs" / "manifest.json").write_text("{")
    code, said = command(home, "replay", run.run_id)
    assert (code, "manifest.json does not match its checksum" in said) == (1, True)


def test_what_cannot_be_replayed(template, command):
    arguments = ["2026-05", template.may.run_id, "2026-05-1-a", "May"]
    assert [command(template.home, "replay", argument)[0] for argument in arguments] == [1, 1, 1, 2]
