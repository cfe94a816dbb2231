"""Scanning a flow with a real XML parser. It takes any well-formed spelling, and words every refusal."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from xml.parsers import expat

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bolletta.ingest import xml_text
from bolletta.ingest.curve_rows import CLOCK_SLOTS, MISSING
from bolletta.ingest.document import Refused, Rejection
from bolletta.ingest.formats.sii import scan
from bolletta.ingest.formats.sii.scan import BLOCK, CURVE_FIELDS, FIELD_IDS, NO_SECTION, SECTIONS, Scan

_SLOT_OF = {f"E{slot + 1}": slot for slot in range(CLOCK_SLOTS)}
_CURVE_DIGITS = 6
_FEED_BYTES = 1 << 20
# Many times the largest block that the schemas allow: a month of four curves is 200 kB.
_LARGEST_BLOCK_BYTES = 16 << 20
_LONGEST_TAG_BYTES = 1 << 20


@dataclass
class _Piece:
    block_lines: list[int] = field(default_factory=list)
    sections: list[tuple[int, int]] = field(default_factory=list)
    fields: list[tuple[int, int, int]] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)
    curves: list[tuple[str, int, int, int]] = field(default_factory=list)  # name, line, Dst, block
    curve_slots: list[scan.Integers] = field(default_factory=list)
    curve_texts: list[str] = field(default_factory=list)
    faults: dict[int, Rejection] = field(default_factory=dict)

    def finish(self) -> Scan:
        sections = np.array(self.sections, np.int64).reshape(-1, 2)
        fields = np.array(self.fields, np.int64).reshape(-1, 3)
        slots = np.full((len(self.curves), CLOCK_SLOTS), MISSING, np.int32)
        if self.curve_texts:
            rows = np.repeat(np.arange(len(self.curves)), [len(used) for used in self.curve_slots])
            columns = np.concatenate(self.curve_slots)
            texts = pc.ascii_trim_whitespace(pa.array(self.curve_texts, pa.string()))
            values = scan.thousandths(texts, _CURVE_DIGITS)
            for bad in np.flatnonzero(values == scan.NOT_A_NUMBER).tolist():
                name, line, _, block = self.curves[rows[bad]]
                if block not in self.faults:
                    cause = scan.number_fault(f"E{columns[bad] + 1} of {name}", self.curve_texts[bad], _CURVE_DIGITS)
                    self.faults[block] = Rejection(f"line {line}", cause)
            slots[rows, columns] = values
        return Scan(
            block_count=len(self.block_lines),
            block_lines=self.block_lines,
            section_block=sections[:, 0],
            section_kind=sections[:, 1],
            field_id=fields[:, 0],
            field_block=fields[:, 1],
            field_section=fields[:, 2],
            field_text=pa.array(self.texts, pa.string()),
            curve_dst=np.array([dst for _, _, dst, _ in self.curves], np.int64),
            curve_slots=slots,
            faults=self.faults,
        )


class XmlScanner:
    """Iterate over it for the scans of a document. `code` is known before the first one."""

    def __init__(self, utf8: bytes) -> None:
        self.code: str | None = None
        self.block_start = -1  # the byte at which the latest block starts
        self._content = utf8
        self._parser = xml_text.new_parser()
        self._parser.buffer_text = True
        self._piece = _Piece()
        self._piece_start = 0
        self._finished: list[_Piece] = []
        self._depth = 0
        self._in_block = False
        self._elements_in_block = 0
        self._section = NO_SECTION
        self._open_field: str | None = None
        self._field_depth = 0
        self._text: list[str] = []

    def __iter__(self) -> Iterator[Scan]:
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        try:
            for start in range(0, len(self._content), _FEED_BYTES):
                self._feed(self._content[start : start + _FEED_BYTES], at_end=False)
                if start - self._parser.CurrentByteIndex > _LONGEST_TAG_BYTES:
                    raise self._refusal("a tag or comment is longer than 1 MB")
                if self._in_block and start - self.block_start > _LARGEST_BLOCK_BYTES:
                    raise self._refusal(f"one {BLOCK} is larger than {_LARGEST_BLOCK_BYTES >> 20} MB")
                while self._finished:
                    yield self._finished.pop(0).finish()
            self._feed(b"", at_end=True)
        finally:
            # The handlers refer to this object: left in place, they keep the document in memory.
            self._parser.StartElementHandler = self._parser.EndElementHandler = None
            self._parser.CharacterDataHandler = None
        yield from (piece.finish() for piece in (*self._finished, self._piece) if piece.block_lines)

    def _feed(self, data: bytes, *, at_end: bool) -> None:
        try:
            self._parser.Parse(data, at_end)
        except expat.ExpatError as error:
            raise xml_text.malformed(error, at_end=at_end and self._depth > 0) from None

    def _refusal(self, cause: str) -> Refused:
        return Refused(f"line {self._parser.CurrentLineNumber}", cause)

    def _fault(self, cause: str) -> None:
        """Costs only the open block."""
        rejection = Rejection(f"line {self._parser.CurrentLineNumber}", cause)
        self._piece.faults.setdefault(len(self._piece.block_lines) - 1, rejection)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        name = xml_text.local_name(tag)
        self._depth += 1
        if self._depth > scan.DEEPEST_LEVEL:
            raise self._refusal(f"elements are nested more than {scan.DEEPEST_LEVEL} deep")
        if self._in_block:
            self._elements_in_block += 1
            if self._elements_in_block > scan.MOST_ELEMENTS_IN_A_BLOCK:
                raise self._refusal(f"one {BLOCK} holds more than {scan.MOST_ELEMENTS_IN_A_BLOCK} values")
        if self._open_field:
            self._fault(f"{self._open_field} holds the element {name[:40]} instead of a value")
        elif self._depth == 1:
            self.code = attributes.get("CodFlusso")
        elif name == BLOCK:
            self._start_block()
        elif not self._in_block:
            if name in scan.ENERGY_FIELDS:
                raise self._refusal(f"{name} is outside any {BLOCK}")
        elif name in FIELD_IDS:
            self._open_field, self._field_depth = name, self._depth
            self._parser.CharacterDataHandler = self._text.append
            if name in CURVE_FIELDS:
                self._add_curve(name, attributes)
        elif self._depth == 3 and name in SECTIONS:
            self._section = len(self._piece.sections)
            self._piece.sections.append((len(self._piece.block_lines) - 1, SECTIONS.index(name)))

    def _start_block(self) -> None:
        if self._depth != 2:
            raise self._refusal(f"{BLOCK} is not directly inside FlussoMisure")
        self._in_block = True
        self.block_start = self._parser.CurrentByteIndex
        self._elements_in_block = 1
        rows = len(self._piece.block_lines) + len(self._piece.sections) + len(self._piece.curves)
        if rows > scan.PIECE_ROWS or (rows and self.block_start - self._piece_start > scan.PIECE_BYTES):
            self._finished.append(self._piece)
            self._piece, self._piece_start = _Piece(), self.block_start
        self._piece.block_lines.append(self._parser.CurrentLineNumber)

    def _add_curve(self, name: str, attributes: dict[str, str]) -> None:
        dst = attributes.pop("Dst", "").strip() or "0"
        if dst not in ("0", "1", "2", "3"):
            self._fault(f"Dst of {name} is {dst[:40]!r}, not 0, 1, 2 or 3")
            dst = "0"
        if not attributes.keys() <= _SLOT_OF.keys():
            attributes = {key: text for key, text in attributes.items() if not key.startswith(("xmlns", "xsi:"))}
            if unknown := [key for key in attributes if key not in _SLOT_OF]:
                self._fault(f"{name} has the attribute {unknown[0][:40]}; a curve has Dst and E1 to E96")
                attributes = {}
        self._piece.curves.append((name, self._parser.CurrentLineNumber, int(dst), len(self._piece.block_lines) - 1))
        self._piece.curve_slots.append(_slots(tuple(attributes)))
        self._piece.curve_texts.extend(attributes.values())

    def _end(self, _: str) -> None:
        if self._open_field and self._depth == self._field_depth:
            self._parser.CharacterDataHandler = None
            self._piece.fields.append((FIELD_IDS[self._open_field], len(self._piece.block_lines) - 1, self._section))
            self._piece.texts.append("".join(self._text).strip())
            self._text.clear()
            self._open_field = None
        if self._depth == 3:
            self._section = NO_SECTION
        elif self._depth == 2:
            self._in_block = False
        self._depth -= 1


@lru_cache(maxsize=64)
def _slots(names: tuple[str, ...]) -> scan.Integers:
    return np.array([_SLOT_OF[name] for name in names], np.int64)
