"""The reader of tables in CSV, Excel or JSON. It knows no format: it is given their layouts."""

import importlib
from typing import Any


def read_table(document: Any) -> Any:
    return importlib.import_module("bolletta.ingest.recognition").read_table(document)
