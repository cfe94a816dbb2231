"""The judge's process: it answers each pickled request on standard input, until that closes."""

import gc
import importlib.util
import os
import pickle
import signal
import sys
from contextlib import suppress

from bolletta.judge.verdicts import Check, Finding


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the command, whose end is this one's too
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    # The import makes many lasting objects, which the collector would walk again and again.
    gc.disable()
    _defer_statistics()
    from bolletta.judge.expectations import judge

    judge([Finding(Check("rehearsal", "The first validation compiles the page's templates", "none"))], "rehearsal")
    gc.freeze()
    gc.enable()
    with suppress(EOFError, BrokenPipeError):
        while True:
            pickle.dump(judge(*pickle.load(sys.stdin.buffer)), answers)
            answers.flush()


def _defer_statistics() -> None:
    """A third of the import is `scipy.stats`, which no check here uses: it loads when something first does."""
    spec = None if "scipy.stats" in sys.modules else importlib.util.find_spec("scipy.stats")
    if spec and spec.loader:
        spec.loader = importlib.util.LazyLoader(spec.loader)
        sys.modules[spec.name] = vars(sys.modules["scipy"])["stats"] = module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)


if __name__ == "__main__":
    serve()
