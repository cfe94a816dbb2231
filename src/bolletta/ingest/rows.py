"""Rows of a dataset, from the columns that a format can give."""

from collections.abc import Mapping

import pyarrow as pa

from bolletta.lake.datasets import Dataset


def rows_of(dataset: Dataset, columns: Mapping[str, pa.Array]) -> pa.Table:
    """Shaped like `dataset.content`, with NULL in every column that is not given."""
    count = len(next(iter(columns.values())))
    filled = [
        columns[field.name].cast(field.type) if field.name in columns else pa.nulls(count, field.type)
        for field in dataset.content
    ]
    return pa.table(filled, schema=dataset.content)
