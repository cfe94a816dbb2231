"""The customers that a list of unpaid invoices names, against those of the contracts."""

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from bolletta.ingest.steps.arrival import Arrival
from bolletta.lake.datasets import CONTRACTS, UNPAID
from bolletta.ledger import Ledger, catalog

_CUSTOMERS_SHOWN = 5


class Debtors:
    """A debtor under a mistyped id would be told that all is paid."""

    def __init__(self) -> None:
        self._customers: set[str] = set()

    def add(self, arrival: Arrival) -> None:
        if arrival.parsed and UNPAID.name in arrival.parsed.tables:
            self._customers.update(arrival.parsed.tables[UNPAID.name]["customer_id"].drop_null().to_pylist())

    def warnings(self, ledger: Ledger) -> list[str]:
        if not self._customers:
            return []
        with ledger.read() as connection:
            parts = catalog.parts_at(connection, catalog.watermark(connection))
        unknown = pa.array(sorted(self._customers), pa.string())
        for part in (part for part in parts if part.dataset == CONTRACTS.name):
            with pq.ParquetFile(ledger.home.root / part.path) as file:
                known = file.read(["customer_id"])["customer_id"].combine_chunks()
            unknown = unknown.filter(pc.invert(pc.is_in(unknown, known)))
        if not len(unknown):
            return []
        shown = ", ".join(unknown[:_CUSTOMERS_SHOWN].to_pylist())
        more = f" and {len(unknown) - _CUSTOMERS_SHOWN} more" if len(unknown) > _CUSTOMERS_SHOWN else ""
        return [f"no contract has the customer_id {shown}{more}: no bill will show those unpaid invoices"]
