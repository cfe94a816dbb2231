"""Writing a part from the rows of others, which it will replace."""

from collections.abc import Iterable, Sequence
from datetime import date

import pyarrow as pa
import pyarrow.compute as pc

from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.lake.datasets import DATASETS
from bolletta.lake.durable import checksum, seal
from bolletta.lake.writer import new_part_path, part_writer
from bolletta.ledger.catalog import Part


def rewrite(home: Home, parts: Sequence[Part], batches: Iterable[pa.RecordBatch]) -> Part:
    """`parts` are of one dataset and month. The new part counts only once the ledger lists it."""
    for part in parts:
        # The new file gets a new checksum, which must not vouch for damaged rows.
        if not (home.root / part.path).is_file() or checksum(home.root / part.path) != part.sha256:
            raise BollettaError(f"{home.root / part.path} is missing or damaged: run `bolletta verify`")
    dataset, month = DATASETS[parts[0].dataset], parts[0].month
    path, row_count = new_part_path(home, dataset, month), 0
    days: list[date] = []
    try:
        with part_writer(path, dataset.stored) as out:
            for rows in batches:
                out.write_batch(rows.cast(dataset.stored))
                row_count += rows.num_rows
                if "day" in rows.column_names and rows.num_rows:
                    days += pc.min_max(rows["day"]).as_py().values()
        sha256 = seal(path, home.root)
    except BaseException:
        path.unlink(missing_ok=True)
        raise
    return Part(
        path=path.relative_to(home.root).as_posix(),
        dataset=dataset.name,
        month=month,
        first_day=min(days, default=None),
        last_day=max(days, default=None),
        row_count=row_count,
        size_bytes=path.stat().st_size,
        sha256=sha256,
        newest_data_seq=max(part.newest_data_seq for part in parts),
    )


def discard(home: Home, parts: Iterable[Part]) -> None:
    """Remove parts that the ledger has not listed."""
    for part in parts:
        (home.root / part.path).unlink(missing_ok=True)
