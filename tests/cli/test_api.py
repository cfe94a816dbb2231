from datetime import date
from decimal import Decimal

import pytest

from bolletta import api
from tests.support.retailer import Retailer, pod


def test_a_program_loads_bills_issues_and_exports(tmp_path):
    retailer = Retailer(tmp_path)
    retailer.prices("2026-06")
    retailer.curves({pod(1): 0}, "2026-06")
    contracts = tmp_path / "contracts.csv"
    contracts.write_text(
        f"pod,customer_id,offer,start_date,use,power_kw,area\n{pod(1)},C1,duferco-dinamica,2026-06-01,resident,3,NORD\n"
    )
    home = retailer.home.root
    assert api.ingest([contracts], home=home) == api.Loaded(loaded=1, skipped=0, refusals=[])
    # Fee 15.10, sigma1 1.92, sigma2 5.88 and UC6 0.05 make 22.95; VAT is 2.30.
    assert api.bill("2026-06", invoice_date=date(2026, 7, 1), home=home) == api.Billed(False, 1, 0, Decimal("25.25"))
    assert api.issue("2026-06", home=home).is_issued
    assert api.export("invoices", "2026-06", home=home)["number"].to_pylist() == ["2026/0000001"]
    with pytest.raises(api.UsageError):
        api.export("bills", "2026-06", home=home)
