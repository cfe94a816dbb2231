"""Reading one `FlussoMisure` document."""

from collections import defaultdict
from contextlib import suppress

import numpy as np
import pyarrow as pa

from bolletta.ingest.curve_rows import MISSING
from bolletta.ingest.document import Parsed, Refused, Rejection, SetAside
from bolletta.ingest.formats.sii.codes import Flow, flow_of
from bolletta.ingest.formats.sii.curves import Curves, read_curves
from bolletta.ingest.formats.sii.fast_scan import FastScanner, Unusual
from bolletta.ingest.formats.sii.readings import Readings, read_readings
from bolletta.ingest.formats.sii.records import Records
from bolletta.ingest.formats.sii.scan import BLOCK, FaultyBlocks, Scan
from bolletta.ingest.formats.sii.xml_scan import XmlScanner
from bolletta.ingest.xml_text import XmlFormat
from bolletta.lake.datasets import CURVES

# Below this size, setting up the bulk scan costs more than it saves.
_SMALL_BYTES = 32_768


def read_flow(utf8: bytes) -> Parsed:
    """Read a flow, as `xml_text.to_utf8` gives it."""
    if len(utf8) > _SMALL_BYTES:
        # A fault is left to the real parser too, which can name the line.
        with suppress(Unusual, Refused):
            return read_with(FastScanner(utf8))
    return read_with(XmlScanner(utf8))


def read_with(scanner: FastScanner | XmlScanner) -> Parsed:
    pieces: defaultdict[str, list[pa.Table]] = defaultdict(list)
    parsed = Parsed("", {})
    block_count, unclear_days = 0, []
    incomplete_history: list[Rejection] = []
    empty_count, first_empty = 0, ""
    for scan in scanner:
        block_count += scan.block_count
        sound = _read_sound_blocks(scan, flow_of(scanner.code), parsed.rejections)
        if sound is None:
            continue
        records, curves, readings = sound
        for name, rows in ({CURVES.name: curves.rows} | readings.tables).items():
            if rows is not None and rows.num_rows:
                pieces[name].append(rows)
        # History is for estimates alone, and the SII leaves a band empty when the month's difference is negative.
        (incomplete_history if records.flow.is_history else parsed.rejections).extend(readings.rejections)
        unclear_days += curves.warnings
        empty = np.flatnonzero((curves.last_day == MISSING) & ~readings.has_values)
        if len(empty) and not empty_count:
            first_empty = records.place(empty[0])
        empty_count += len(empty)

    flow = flow_of(scanner.code)
    if not block_count:
        raise Refused("FlussoMisure", f"the flow has no {BLOCK}")
    if flow.is_history and not (pieces or parsed.rejections or incomplete_history):
        raise SetAside("CodFlusso", f"the flow {flow.code} describes points but holds no measurements")
    parsed.kind = f"SII {flow.code}"
    parsed.tables = {name: pa.concat_tables(tables) for name, tables in pieces.items()}
    if unclear_days:
        parsed.warnings.append(_and_others(unclear_days[0], len(unclear_days)))
    if incomplete_history:
        first = incomplete_history[0]
        left_out = f"{first.place}: {first.cause}, so these totals of the history are left out"
        parsed.warnings.append(_and_others(left_out, len(incomplete_history)))
    if empty_count:
        parsed.warnings.append(_and_others(f"{first_empty}: the block holds no active energy", empty_count))
    return parsed


def _read_sound_blocks(scan: Scan, flow: Flow, rejections: list[Rejection]) -> tuple[Records, Curves, Readings] | None:
    """Each check finds all the blocks that fail it, so the passes are at most as many as the checks."""
    faults = {
        block: Rejection(scan.place(block, each.place), each.cause) for block, each in sorted(scan.faults.items())
    }
    while True:
        if faults:
            if scan.block_lines is None:
                raise Unusual
            rejections += faults.values()
            scan = scan.without(faults.keys())
            if not scan.block_count:
                return None
        try:
            records = Records(scan, flow)
            curves = read_curves(records)
            return records, curves, read_readings(records, curves.last_day)
        except FaultyBlocks as faulty:
            faults = faulty.rejections


def _and_others(first: str, count: int) -> str:
    return first if count == 1 else f"{first} (and {count - 1} more like it)"


FORMATS = [XmlFormat("FlussoMisure", "an SII flow", lambda _, utf8: read_flow(utf8))]
