"""Where the pages go, and writing one so that a reader never sees half of it."""

import secrets
from datetime import date
from pathlib import Path

from bolletta.home import Home


def run_folder(home: Home, run_id: str) -> Path:
    return home.reports / "runs" / run_id


def quality_folder(home: Home, month: date) -> Path:
    return home.reports / "quality" / f"{month:%Y-%m}"


def data_docs_in(folder: Path) -> Path:
    return folder / "data_docs" / "index.html"


def write_page(path: Path, html: str) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{secrets.token_hex(4)}.partial")
    try:
        partial.write_text(html, "utf-8", errors="replace")
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
    return path
