"""Writing a run's Parquet files."""

from pathlib import Path

from bolletta.lake.durable import seal
from bolletta.lake.session import Session, literal
from bolletta.ledger.runs import RunFile

# A dictionary of every POD and invoice id is slow to write. Without one, only version 2 is as quick to read.
_PARQUET = (
    "format parquet, parquet_version v2, compression zstd, compression_level 1, "
    "dictionary_size_limit 2000, write_bloom_filter false"
)


def write_result(session: Session, query: str, path: Path, run_id: str, shard: int | None = None) -> RunFile:
    """Write and flush one result. It counts only once the ledger lists it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    (row_count,) = session.column(f"copy (\n{query}\n) to {literal(path)} ({_PARQUET})")
    root = session.home.root
    return RunFile(path.relative_to(root).as_posix(), run_id, path.stem, shard, row_count, seal(path, root))
