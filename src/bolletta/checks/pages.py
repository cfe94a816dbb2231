"""Where the pages go, and writing one so that a reader never sees half of it."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path

from bolletta.home import Home


def run_folder(home: Home, run_id: str) -> Path:
    return home.reports / "runs" / run_id


def quality_folder(home: Home, month: date) -> Path:
    return home.reports / "quality" / f"{month:%Y-%m}"


def data_docs_in(folder: Path) -> Path:
    return folder / "data_docs" / "index.html"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A file to write, which then takes the place of `path`."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{secrets.token_hex(4)}.partial")
    try:
        yield partial
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_page(path: Path, html: str) -> Path:
    with replacing(path) as partial:
        partial.write_text(html, "utf-8", errors="replace")
    return path
