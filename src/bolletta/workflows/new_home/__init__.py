"""`init`: a home's commented settings and a template of each table, made from their own definitions."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from bolletta.checks.pages import replacing
from bolletta.home import Home
from bolletta.workflows.new_home.settings_file import commented_settings
from bolletta.workflows.new_home.table_templates import OPERATORS_FORMATS, write_template


def write_starting_files(home: Home) -> dict[Path, bool]:
    """Each file, and whether it was written now. One that exists may have been filled in, and is left alone."""
    writers: dict[Path, Callable[[Path], object]] = {
        home.root / "bolletta.toml": lambda path: path.write_text(commented_settings(), "utf-8")
    }
    for each in OPERATORS_FORMATS:
        name = each.layout.kind.lower().replace(" ", "-")
        writers[home.root / "templates" / f"{name}.xlsx"] = partial(write_template, each)
    written = {path: not path.exists() for path in writers}
    for path in filter(written.get, writers):
        with replacing(path) as unfinished:
            writers[path](unfinished)
    return written
