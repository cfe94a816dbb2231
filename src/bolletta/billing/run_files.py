"""Writing a run's Parquet files."""

from pathlib import Path

from bolletta.lake.durable import seal
from bolletta.lake.session import Session, literal
from bolletta.ledger.runs import RunFile


def write_result(session: Session, query: str, path: Path, run_id: str, shard: int | None = None) -> RunFile:
    """Write and flush one result. It counts only once the ledger lists it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    (row_count,) = session.column(
        f"copy (\n{query}\n) to {literal(path)} (format parquet, compression zstd, compression_level 1)"
    )
    root = session.home.root
    return RunFile(path.relative_to(root).as_posix(), run_id, path.stem, shard, row_count, seal(path, root))
