"""Starting quickly, in a process that is bolletta's own. A program that imports the library is left as it is."""

import gc
import os
import sys
from collections.abc import Sequence
from importlib.abc import MetaPathFinder


class _Hidden(MetaPathFinder):
    def __init__(self, names: Sequence[str]) -> None:
        self._names = names

    def find_spec(self, fullname: str, path: object, target: object = None) -> None:
        if fullname in self._names:
            raise ModuleNotFoundError(f"{fullname} is not used in this process", name=fullname)


def start_lean(*unwanted: str) -> None:
    """`unwanted` are libraries that others import only if they find them installed."""
    sys.meta_path.insert(0, _Hidden(unwanted))
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # nothing here multiplies matrices
    gc.set_threshold(50_000)  # imports make many lasting objects, which the collector would walk again and again
