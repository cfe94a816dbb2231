"""Packs a tiny made-up home of the current format, with one issued run, and the invoices that it exports.

    python -m tests.ledger.old_homes.build

Run it once for each new format. A released format's files are never rebuilt: they stand for operators' homes.
"""

import contextlib
import io
import sqlite3
import tarfile
import tempfile
from pathlib import Path

import pyarrow.parquet as pq

from bolletta.cli.main import run
from bolletta.ledger.schema import FORMAT_VERSION
from tests.support.retailer import Retailer, pod

HERE = Path(__file__).parent


def made_up_home(folder):
    # Loaded by relative names, which the ledger records.
    with contextlib.chdir(folder):
        retailer = Retailer(Path())
        retailer.contracts(*({"pod": pod(number), "start_date": "2026-05-01"} for number in (1, 2)))
        retailer.prices("2026-05")
        retailer.pra("2026-05")
        retailer.curves({pod(1): 0.25}, "2026-05")
        retailer.readings((pod(2), "2026-04-30", 1000), (pod(2), "2026-05-31", 1200))
        assert retailer.bill("2026-05", "2026-06-10", issue=True).invoice_count == 2
    with contextlib.closing(sqlite3.connect(retailer.home.root / "ledger.sqlite")) as ledger:
        ledger.execute("vacuum")
    return retailer.home.root


def pack(root, archive):
    with tarfile.open(archive, "w:xz") as packed:
        for path in sorted(path for path in root.rglob("*") if path.is_file()):
            content = path.read_bytes()
            text = str(pq.ParquetFile(path).read().to_pydict()).encode() if path.suffix == ".parquet" else content
            for local in (root.parent, HERE.parents[2]):
                assert bytes(local) not in text, f"{path} names {local}"
            member = tarfile.TarInfo(path.relative_to(root).as_posix())
            member.size = len(content)
            packed.addfile(member, io.BytesIO(content))


def main():
    with tempfile.TemporaryDirectory() as folder:
        root = made_up_home(folder)
        pack(root, HERE / f"format-{FORMAT_VERSION}.tar.xz")
        with (HERE / f"format-{FORMAT_VERSION}.invoices.csv").open("w") as file, contextlib.redirect_stdout(file):
            assert run(["--home", str(root), "export", "invoices", "2026-05"]) == 0


if __name__ == "__main__":
    main()
