"""The column `cancelled`, and the rows by which a table takes back meter data."""

import pyarrow as pa

from bolletta.ingest.rows import rows_of
from bolletta.lake.datasets import CANCELLATIONS, Dataset

CANCELLED_HEADINGS = "annullato, annullata, cancellato, canceled"


def cancellation_rows(target: Dataset, pods: pa.Array, days: pa.Array, kinds: pa.Array | None = None) -> pa.Table:
    """Each withdraws what came earlier for its point and day. Without a kind, a meter change stays."""
    columns = {"pod": pods, "day": days, "first_day": days, "target": pa.repeat(target.name, len(pods))}
    return rows_of(CANCELLATIONS, columns if kinds is None else columns | {"reading_kind": kinds})
