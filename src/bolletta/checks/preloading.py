"""Importing Great Expectations takes seconds, which can pass while DuckDB works."""

import gc
import importlib
import importlib.util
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
    """The import makes many lasting objects, which the collector would walk again and again, and at exit."""
    if _JUDGE in sys.modules:
        return
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        _defer_statistics()
        importlib.import_module(_JUDGE)
        gc.freeze()
    finally:
        if was_collecting:
            gc.enable()


def _defer_statistics() -> None:
    """A third of the import is `scipy.stats`, which no check here uses: it loads when something first does."""
    spec = None if "scipy.stats" in sys.modules else importlib.util.find_spec("scipy.stats")
    if spec and spec.loader:
        spec.loader = importlib.util.LazyLoader(spec.loader)
        sys.modules[spec.name] = vars(sys.modules["scipy"])["stats"] = module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)


def _import_quietly() -> None:
    # A failure repeats, and is reported, when the checks import it themselves.
    with suppress(Exception):
        import_judge()
