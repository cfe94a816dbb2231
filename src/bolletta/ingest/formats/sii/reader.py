"""Reading one `FlussoMisure` document."""

from collections import defaultdict
from contextlib import suppress

import numpy as np
import pyarrow as pa

from bolletta.ingest.curve_rows import MISSING
from bolletta.ingest.document import Parsed, Refused, SetAside
from bolletta.ingest.formats.sii.codes import flow_of
from bolletta.ingest.formats.sii.curves import read_curves
from bolletta.ingest.formats.sii.fast_scan import FastScanner, Unusual
from bolletta.ingest.formats.sii.readings import read_readings
from bolletta.ingest.formats.sii.records import Records
from bolletta.ingest.formats.sii.scan import BLOCK
from bolletta.ingest.formats.sii.xml_scan import XmlScanner
from bolletta.ingest.xml_text import XmlFormat
from bolletta.lake.datasets import CURVES

# Below this size, setting up the bulk scan costs more than it saves.
_SMALL_BYTES = 32_768


def read_flow(utf8: bytes) -> Parsed:
    """Read a flow, as `xml_text.to_utf8` gives it."""
    if len(utf8) > _SMALL_BYTES:
        # A refusal is left to the real parser too, which can name the line.
        with suppress(Unusual, Refused):
            return read_with(FastScanner(utf8))
    return read_with(XmlScanner(utf8))


def read_with(scanner: FastScanner | XmlScanner) -> Parsed:
    pieces: defaultdict[str, list[pa.Table]] = defaultdict(list)
    parsed = Parsed("", {})
    block_count, unclear_days = 0, []
    empty_count, first_empty = 0, ""
    for scan in scanner:
        records = Records(scan, flow_of(scanner.code))
        curves = read_curves(records)
        readings = read_readings(records, curves.last_day)
        for name, rows in ({CURVES.name: curves.rows} | readings.tables).items():
            if rows is not None and rows.num_rows:
                pieces[name].append(rows)
        parsed.rejections += readings.rejections
        unclear_days += curves.warnings
        block_count += scan.block_count
        empty = np.flatnonzero((curves.last_day == MISSING) & ~readings.has_values)
        if len(empty) and not empty_count:
            first_empty = records.place(empty[0])
        empty_count += len(empty)

    flow = flow_of(scanner.code)
    if not block_count:
        raise Refused("FlussoMisure", f"the flow has no {BLOCK}")
    if not pieces and flow.is_history:
        raise SetAside("CodFlusso", f"the flow {flow.code} describes points but holds no measurements")
    parsed.kind = f"SII {flow.code}"
    parsed.tables = {name: pa.concat_tables(tables) for name, tables in pieces.items()}
    if unclear_days:
        parsed.warnings.append(_and_others(unclear_days[0], len(unclear_days)))
    if empty_count:
        parsed.warnings.append(_and_others(f"{first_empty}: the block holds no active energy", empty_count))
    return parsed


def _and_others(first: str, count: int) -> str:
    return first if count == 1 else f"{first} (and {count - 1} more like it)"


FORMATS = [XmlFormat("FlussoMisure", "an SII flow", lambda _, utf8: read_flow(utf8))]
