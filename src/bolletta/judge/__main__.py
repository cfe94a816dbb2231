"""The judge's process: it answers each pickled request on standard input, until that closes."""

import gc
import importlib
import os
import pickle
import signal
import sys
from contextlib import suppress
from types import ModuleType

from bolletta.judge.verdicts import Check, Finding
from bolletta.startup import start_lean

# Half of Great Expectations' import goes on databases that it works without, and on statistics and charts.
_OPTIONAL = ("sqlalchemy", "psycopg2", "snowflake", "pyarrow", "chardet")
_UNUSED = ("scipy.stats", "altair")


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the command, whose end is this one's too
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    start_lean(*_OPTIONAL)
    for name in _UNUSED:
        _defer(name)
    from bolletta.judge.expectations import judge

    judge([Finding(Check("rehearsal", "The first validation compiles the page's templates", "none"))], "rehearsal")
    gc.freeze()
    with suppress(EOFError, BrokenPipeError):
        while True:
            pickle.dump(judge(*pickle.load(sys.stdin.buffer)), answers)
            answers.flush()


def _defer(name: str) -> None:
    """The library is imported when something first uses it."""

    def attribute(wanted: str) -> object:
        if wanted.startswith("__"):
            raise AttributeError(wanted)
        if sys.modules[name] is stand_in:
            del sys.modules[name]
        return getattr(importlib.import_module(name), wanted)

    stand_in = sys.modules[name] = ModuleType(name)
    vars(stand_in)["__getattr__"] = attribute
    parent, _, child = name.rpartition(".")
    if parent:
        setattr(importlib.import_module(parent), child, stand_in)


if __name__ == "__main__":
    serve()
