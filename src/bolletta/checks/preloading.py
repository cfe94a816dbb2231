"""Importing Great Expectations takes seconds, which can pass while DuckDB works."""

import gc
import importlib
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import Thread

_JUDGE = "bolletta.checks.judge"


@contextmanager
def preload() -> Iterator[None]:
    """Import it on a thread during the block. The block must not fork; no thread outlives it."""
    # DuckDB and Arrow import pandas on first use, and must never meet it half imported.
    importlib.import_module("pandas")
    thread = Thread(target=_import_quietly, name="preload-checks")
    thread.start()
    try:
        yield
    finally:
        thread.join()


def import_judge() -> None:
    """The import makes a million lasting objects, which the collector would walk again and again, and at exit."""
    if _JUDGE in sys.modules:
        return
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        importlib.import_module(_JUDGE)
        gc.freeze()
    finally:
        if was_collecting:
            gc.enable()


def _import_quietly() -> None:
    # A failure repeats, and is reported, when the checks import it themselves.
    with suppress(Exception):
        import_judge()
