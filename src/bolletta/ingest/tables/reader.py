"""From a document to the datasets, by way of its file type and its columns."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import pyarrow as pa

from bolletta.ingest.document import Document, Parsed, Refused
from bolletta.ingest.tables.delimited import read_delimited
from bolletta.ingest.tables.encoding import as_utf8
from bolletta.ingest.tables.grid import Grid
from bolletta.ingest.tables.json_rows import is_json, read_json
from bolletta.ingest.tables.layout import Layout
from bolletta.ingest.tables.table import Table
from bolletta.ingest.tables.workbook import is_workbook, read_workbook


@dataclass(frozen=True)
class TableFormat:
    layout: Layout
    read: Callable[[Table], dict[str, pa.Table]]  # gives rows by dataset name
    precedence: int = 0  # between two formats that fit a header equally well, the higher wins


def read_as_one_of(formats: Sequence[TableFormat], document: Document) -> Parsed:
    if len(document.content) > document.limits.file_mb << 20:
        raise Refused("", f"the file is larger than {document.limits.file_mb} MB (limits.file_mb)")
    layouts = [each.layout for each in sorted(formats, key=lambda each: -each.precedence)]
    return read_grids(formats, _grids(document, layouts), document)


def _grids(document: Document, layouts: Sequence[Layout]) -> list[Grid]:
    if is_workbook(document.content):
        return read_workbook(document, layouts)
    text = as_utf8(document.content)
    if not re.search(rb"\S", text):
        raise Refused("", "the file is empty")
    if re.match(rb"\s*<", text):
        raise Refused("", "a web page or XML, not a table: a download may have saved a notice in place of the file")
    if is_json(text):
        return [read_json(text, layouts, document.limits)]
    return [read_delimited(text, layouts, document.limits.columns)]


def read_grids(formats: Sequence[TableFormat], grids: Sequence[Grid], document: Document) -> Parsed:
    parsed = Parsed("", {})
    kinds = []
    for grid in grids:
        table = Table(grid, document)
        parsed.warnings += [] if len(table) else [f"{table.place() or 'the table'} has a header and no rows"]
        read = next(each.read for each in formats if each.layout is table.layout)
        tables = read(table) if len(table) else {}
        if repeated := sorted(tables.keys() & parsed.tables.keys()):
            raise Refused(table.place(), f"an earlier sheet holds {repeated[0]} too: join them, or save each as a file")
        parsed.tables |= tables
        parsed.used_pod |= table.used_pod
        parsed.rejections += table.rejections
        parsed.warnings += table.warnings
        kinds.append(table.layout.kind)
    parsed.kind = " and ".join(dict.fromkeys(kinds))
    if not parsed.tables:
        raise Refused("", f"the table of {parsed.kind} has a header and no rows")
    if not parsed.rejections and not any(rows.num_rows for rows in parsed.tables.values()):
        raise Refused("", "; ".join([f"the table of {parsed.kind} has no usable value", *parsed.warnings[:1]]))
    return parsed
