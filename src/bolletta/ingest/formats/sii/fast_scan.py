"""Scanning a flow in bulk, when it is spelled the way that distributors' programs write it.

The shape: between the first `<DatiPod>` and the last `</DatiPod>` there are only ASCII tags and plain text,
properly nested, with no comment, entity, CDATA or prefixed element; and each curve is `Dst` first, then
`En="digits,ddd"`. Every byte is checked against that shape, and anything else raises `Unusual`.
What surrounds the blocks goes through the real parser.
"""

import re
from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from bolletta.ingest.curve_rows import CLOCK_SLOTS, MISSING
from bolletta.ingest.formats.sii import scan
from bolletta.ingest.formats.sii.scan import BLOCK, CURVE_FIELDS, FIELD_IDS, NO_SECTION, SECTIONS, Flags, Integers, Scan
from bolletta.ingest.formats.sii.xml_scan import XmlScanner

Bytes: TypeAlias = NDArray[np.uint8]

_BLOCK_START, _BLOCK_END = f"<{BLOCK}>".encode(), f"</{BLOCK}>".encode()
_SPACE = r"[ \t\r\n]"
_CURVE_TAG = rf'^<E(a|r|rc|ri)( Dst="[0-3]")?({_SPACE}+E[1-9][0-9]?="[0-9]{{1,6}},[0-9]{{3}}")*{_SPACE}*>$'
# One attribute at most, so none can repeat. It is `xsi:type`, which says nothing that the content does not.
_OTHER_TAG = re.compile(
    rb'</(?P<closed>[A-Za-z]\w*)>|<(?P<opened>[A-Za-z]\w*)(?: +xsi:type *= *"\w*")? *(?P<empty>/)?>'
)
_PLAIN_TEXT = bytes(byte for byte in b"\t\r\n" + bytes(range(32, 127)) if byte not in b"&<>")
_MOST_DISTINCT_TAGS = 1000
_OPEN, _CLOSE, _QUOTE, _COMMA, _ZERO = b'<>",0'
# Curves are decoded in runs short enough to stay in the processor's cache.
_CURVES_AT_ONCE = 1024


class Unusual(Exception):
    """The document does not have the shape that this scanner handles."""


def _require(condition: object) -> None:
    if not condition:
        raise Unusual


class FastScanner:
    """Gives the same `code` and scans as `XmlScanner`, or raises `Unusual` at any point."""

    def __init__(self, utf8: bytes) -> None:
        self._content = utf8
        self._start, self._end = utf8.find(_BLOCK_START), utf8.rfind(_BLOCK_END) + len(_BLOCK_END)
        _require(0 < self._start < self._end - len(_BLOCK_END))
        # With one empty block in place of all, the parser must find that block alone, and at that byte.
        frame = XmlScanner(utf8[: self._start] + _BLOCK_START + _BLOCK_END + utf8[self._end :])
        _require([piece.block_count for piece in frame] == [1] and frame.block_start == self._start)
        self.code = frame.code

    def __iter__(self) -> Iterator[Scan]:
        start = self._start
        while start < self._end:
            cut = self._content.find(_BLOCK_START, start + scan.PIECE_BYTES, self._end)
            end = self._end if cut < 0 else cut
            _require(end - start <= 2 * scan.PIECE_BYTES + (1 << 20))
            yield _scan_piece(np.frombuffer(self._content, np.uint8, end - start, start))
            start = end


def _scan_piece(data: Bytes) -> Scan:
    # "<" and ">" differ in one bit. They must alternate, which cuts the piece into tags and the texts after them.
    brackets = np.flatnonzero((data | 2) == _CLOSE)
    starts, ends = brackets[0::2], brackets[1::2]
    _require(len(starts) == len(ends) and (data[starts] == _OPEN).all() and (data[ends] == _CLOSE).all())
    offsets = np.append(brackets, len(data)).astype(np.int32)
    offsets[1::2] += 1
    cuts = pa.Array.from_buffers(pa.binary(), len(brackets), [None, pa.py_buffer(offsets), pa.py_buffer(data)])
    texts = cuts.take(np.arange(1, len(cuts), 2))
    _require(not _joined(texts).tobytes().translate(None, _PLAIN_TEXT))

    curve_tags, curve_kinds = _find_curves(data, starts)
    names, name_of, step = _identify_tags(cuts, curve_tags, curve_kinds)
    level = _levels(name_of, step)

    elements = np.flatnonzero(step >= 0)
    name, level = name_of[elements], level[elements]
    _require(((name == names.index(BLOCK)) == (level == 0)).all())
    block = np.cumsum(level == 0) - 1
    _require(np.bincount(block).max() <= scan.MOST_ELEMENTS_IN_A_BLOCK)
    kind = np.array([SECTIONS.index(each) if each in SECTIONS else -1 for each in names])[name]
    is_section = (level == 1) & (kind >= 0)
    _require(block[-1] + np.count_nonzero(is_section) + len(curve_tags) <= scan.PIECE_ROWS)
    # An element belongs to the latest child of its block.
    section_of_child = np.where(is_section, np.cumsum(is_section) - 1, NO_SECTION)[level <= 1]
    section = section_of_child[np.cumsum(level <= 1) - 1]

    field_id = np.array([FIELD_IDS.get(each, -1) for each in names])[name]
    fields = np.flatnonzero(field_id >= 0)
    field_tags = elements[fields]
    is_empty = step[field_tags] == 0
    _require((is_empty | (step[field_tags + 1] < 0)).all())
    field_text = pc.ascii_trim_whitespace(texts.take(field_tags).view(pa.string()))
    if is_empty.any():
        field_text = pc.if_else(is_empty, "", field_text)

    after_name = starts[curve_tags] + np.where(curve_kinds < 2, len("<Ea"), len("<Erc"))
    has_dst = (data[after_name] == ord(" ")) & (data[after_name + 1] == ord("D"))
    slots = np.full((len(curve_tags), CLOCK_SLOTS), MISSING, np.int32)
    for first in range(0, len(curve_tags), _CURVES_AT_ONCE):
        run = slice(first, first + _CURVES_AT_ONCE)
        _decode_curves(cuts.take(2 * curve_tags[run]), slots[run])
    return Scan(
        block_count=int(block[-1]) + 1,
        block_lines=None,
        section_block=block[is_section],
        section_kind=kind[is_section],
        field_id=field_id[fields],
        field_block=block[fields],
        field_section=section[fields],
        field_text=field_text,
        curve_dst=np.where(has_dst, data[after_name + len(' Dst="')].astype(np.int64) - _ZERO, 0),
        curve_slots=slots,
    )


def _find_curves(data: Bytes, starts: Integers) -> tuple[Integers, Integers]:
    """The tags that open a curve, and the index in `CURVE_FIELDS` of each."""
    candidates = np.flatnonzero(data[starts + 1] == ord("E"))
    second, third, fourth = (data.take(starts[candidates] + distance, mode="clip") for distance in (2, 3, 4))

    def ends_name(byte: Bytes) -> Flags:
        ending: Flags = (byte <= ord(" ")) | (byte == _CLOSE)
        return ending

    short, long = ends_name(third), (second == ord("r")) & ends_name(fourth)
    spellings = [
        short & (second == ord("a")),
        short & (second == ord("r")),
        long & (third == ord("c")),
        long & (third == ord("i")),
    ]
    kinds = np.select(spellings, list(range(len(CURVE_FIELDS))), -1)
    return candidates[kinds >= 0], kinds[kinds >= 0]


def _identify_tags(
    cuts: pa.Array, curve_tags: Integers, curve_kinds: Integers
) -> tuple[list[str], NDArray[np.int16], NDArray[np.int8]]:
    """The distinct names; and for each tag, its name's index and its step in depth (0 for `<empty/>`)."""
    name_of, step = np.empty(len(cuts) // 2, np.int16), np.ones(len(cuts) // 2, np.int8)
    is_other = np.ones(len(step), np.bool_)
    is_other[curve_tags] = False
    others = np.flatnonzero(is_other)
    encoded = cuts.take(2 * others).dictionary_encode()
    _require(len(encoded.dictionary) <= _MOST_DISTINCT_TAGS)
    ids = {name: index for index, name in enumerate((*CURVE_FIELDS, BLOCK))}
    distinct_names, distinct_steps = [], []
    for tag in encoded.dictionary.to_pylist():
        found = _OTHER_TAG.fullmatch(tag)
        if not found or (found["opened"] or b"").decode() in CURVE_FIELDS:
            raise Unusual
        distinct_names.append(ids.setdefault((found["opened"] or found["closed"]).decode(), len(ids)))
        distinct_steps.append(-1 if found["closed"] else 0 if found["empty"] else 1)
    spelling = encoded.indices.to_numpy().astype(np.intp)
    name_of[curve_tags] = curve_kinds
    name_of[others] = np.array(distinct_names, np.int16)[spelling]
    step[others] = np.array(distinct_steps, np.int8)[spelling]
    return list(ids), name_of, step


def _levels(name_of: NDArray[np.int16], step: NDArray[np.int8]) -> NDArray[np.int8]:
    """How deep each tag is, a block being 0, once every element is shown to close with its own name."""
    depth = np.cumsum(step, dtype=np.int32)
    _require(depth[-1] == 0 and depth.min() >= 0 and depth.max() <= scan.DEEPEST_LEVEL - 2)
    level: NDArray[np.int8] = (depth - (step > 0)).astype(np.int8)
    # At any one level, opening and closing tags take turns.
    paired = step != 0
    by_level = name_of[paired][np.argsort(level[paired], kind="stable")]
    _require((by_level[0::2] == by_level[1::2]).all())
    return level


def _decode_curves(tags: pa.Array, slots: NDArray[np.int32]) -> None:
    """Fill a row of `slots` from each tag. Once the pattern holds, each comma marks one value."""
    _require(pc.all(pc.match_substring_regex(tags, _CURVE_TAG)).as_py())
    data = _joined(tags)
    commas = np.flatnonzero(data == _COMMA)
    digit = data - np.uint8(_ZERO)  # above 9 for any other character
    values = digit[1:].take(commas) * np.int32(100) + (digit[2:].take(commas) * np.uint8(10) + digit[3:].take(commas))
    cursor = commas - 1
    values += digit.take(cursor) * np.int32(1000)
    cursor -= 1
    longer, weight = np.flatnonzero(data.take(cursor) != _QUOTE), 10_000
    while len(longer):
        position = cursor[longer]
        values[longer] += digit.take(position) * np.int32(weight)
        cursor[longer] = position - 1
        longer, weight = longer[data.take(position - 1) != _QUOTE], weight * 10
    # Each cursor is now on an opening quote, which follows `E7=` or `E17=`.
    cursor -= 3
    tens, units = digit.take(cursor), digit[1:].take(cursor)
    slot = tens * (tens <= 9) * np.uint8(10) + units - np.uint8(1)
    _require(slot.max(initial=0) < CLOCK_SLOTS)
    counts = np.diff(np.searchsorted(commas, _offsets(tags)))
    slots.reshape(-1)[np.repeat(np.arange(len(tags)) * CLOCK_SLOTS, counts) + slot] = values
    # An attribute given twice would have filled one slot with two values.
    _require(np.count_nonzero(slots != MISSING) == len(values))


def _offsets(texts: pa.Array) -> NDArray[np.int32]:
    return np.frombuffer(texts.buffers()[1], np.int32, len(texts) + 1)


def _joined(texts: pa.Array) -> Bytes:
    """The bytes of an array fresh from `take`, end to end."""
    return np.frombuffer(texts.buffers()[2], np.uint8, _offsets(texts)[-1])
