"""A home of every format that has been written keeps working. old_homes/build.py made them."""

import csv
import io
import tarfile
from pathlib import Path

import pytest

from bolletta.ledger.schema import FORMAT_VERSION
from tests.support.retailer import Retailer, matching, pod, total

OLD_HOMES = Path(__file__).with_name("old_homes")


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_it_opens_verifies_exports_the_same_and_takes_a_correction(version, tmp_path, command):
    with tarfile.open(OLD_HOMES / f"format-{version}.tar.xz") as packed:
        for member in packed:
            (tmp_path / "home" / member.name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "home" / member.name).write_bytes(packed.extractfile(member).read())
    retailer = Retailer(tmp_path)
    assert command(retailer.home, "verify")[0] == 0
    # The tables that a run records belong to the format too.
    code, said = command(retailer.home, "replay", "2026-05")
    assert code == 0, said

    then = list(csv.DictReader(io.StringIO((OLD_HOMES / f"format-{version}.invoices.csv").read_text())))
    today = csv.DictReader(io.StringIO(command(retailer.home, "export", "invoices", "2026-05")[1]))
    assert [row["number"] for row in then] == ["2026/0000001", "2026/0000002"]
    assert [{column: row[column] for column in then[0]} for row in today] == then

    retailer.readings((pod(2), "2026-05-31", 1230))
    assert retailer.bill("2026-05", "2026-06-20", issue=True).first_number == 3
    invoices = retailer.export("invoices", "2026-05")
    # 744 hours of 0.25 kWh; and 1230 - 1000 kWh, of which 200 had been billed.
    assert total(invoices, "kwh", pod=pod(1)) == 186
    assert [row["kwh"] for row in matching(invoices, pod=pod(2))] == [200, 30]
    assert command(retailer.home, "verify")[0] == 0
