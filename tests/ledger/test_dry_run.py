"""A dry run copies the ledger, whichever database it is on."""

from bolletta.ledger import Ledger, catalog
from bolletta.workflows.loading import ingest_paths
from tests.support.ledgers import READ_POINT


def test_a_dry_run_sees_the_ledger_and_leaves_it_as_it_was(retailer, tmp_path):
    def state():
        with Ledger(retailer.home).read() as connection:
            return catalog.watermark(connection), catalog.parts_at(connection, catalog.watermark(connection))

    before, corrected = state(), tmp_path / "corrected.csv"
    corrected.write_text(f"pod,date,total\n{READ_POINT},2026-05-31,1250")
    (replaced,) = ingest_paths(retailer.home, [corrected], dry_run=True).changes.replaced
    assert "total 1200 -> 1250" in replaced.examples[0]
    assert state() == before
