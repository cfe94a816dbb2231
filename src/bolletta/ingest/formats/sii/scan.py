"""A run of `DatiPod` blocks as flat arrays: what both scanners give, before any of it has a meaning."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress
from typing import Any, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from bolletta.ingest.curve_rows import MISSING
from bolletta.ingest.document import Rejection

Integers: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]

BLOCK = "DatiPod"
SECTIONS = ("Misura", "Curva", "Consumo", "Smontaggio", "Montaggio")

CURVE_FIELDS = ("Ea", "Er", "Erc", "Eri")
BAND_FIELDS = tuple(f"EaF{band}" for band in range(1, 7))
ENERGY_FIELDS = (*CURVE_FIELDS, *BAND_FIELDS, "EaM")
PEAK_FIELDS = ("PotMax", "PotM", *(f"PotF{band}" for band in range(1, 7)))
NUMBER_FIELDS = (*BAND_FIELDS, "EaM", "ErF1", "ErF2", "ErcF3", "EriF3", *PEAK_FIELDS, "Ka", "Kr", "Kp", "CifreAtt")
_DATE_FIELDS = ("MeseAnno", "DataMisura", "DataPrest", "DataInizioPeriodo")
_CODE_FIELDS = ("TipoRettifica", "Motivazione", "Trattamento", "Raccolta", "TipoDato", "Validato", "TipoMisuratore")
# The elements that billing reads. Their order makes each group a range of ids.
FIELDS = (*CURVE_FIELDS, *NUMBER_FIELDS, "Pod", *_DATE_FIELDS, *_CODE_FIELDS)
FIELD_IDS = {name: index for index, name in enumerate(FIELDS)}

DEEPEST_LEVEL = 16
MOST_ELEMENTS_IN_A_BLOCK = 20_000  # a month of four curves, with registers, has under 200
NO_SECTION = -1
NOT_A_NUMBER = -2
# A file is converted a piece at a time, which bounds the memory that it takes.
PIECE_BYTES = 6 << 20
# A block, a section or a curve takes a row of memory however few bytes spell it.
PIECE_ROWS = 100_000


@dataclass(frozen=True)
class Scan:
    block_count: int
    block_lines: Sequence[int] | None  # where each block starts; the fast scanner does not count lines
    # One entry for each section (a child of a block that holds measurements):
    section_block: Integers
    section_kind: Integers  # an index of SECTIONS
    # One entry for each field, in document order:
    field_id: Integers
    field_block: Integers
    field_section: Integers
    field_text: pa.Array
    # One entry for each of those fields that is a curve:
    curve_dst: Integers
    curve_slots: NDArray[np.int32]  # 96 wall-clock slots, in thousandths
    # By block, what the scanner could not read in it. The place has no POD yet.
    faults: dict[int, Rejection] = field(default_factory=dict)

    def without(self, blocks: Collection[int]) -> "Scan":
        keeps = ~np.isin(np.arange(self.block_count), list(blocks))
        sections, fields = keeps[self.section_block], keeps[self.field_block]
        curves = fields[self.field_id < len(CURVE_FIELDS)]
        new_block = np.cumsum(keeps) - 1
        new_section = np.append(np.cumsum(sections) - 1, NO_SECTION)  # the last is what NO_SECTION finds
        return Scan(
            block_count=int(keeps.sum()),
            block_lines=self.block_lines and list(compress(self.block_lines, keeps)),
            section_block=new_block[self.section_block[sections]],
            section_kind=self.section_kind[sections],
            field_id=self.field_id[fields],
            field_block=new_block[self.field_block[fields]],
            field_section=new_section[self.field_section[fields]],
            field_text=self.field_text.filter(fields),
            curve_dst=self.curve_dst[curves],
            curve_slots=self.curve_slots[curves],
        )

    def place(self, block: int, line: str = "") -> str:
        line = line or (f"line {self.block_lines[block]}" if self.block_lines else "")
        pod = self._pod_texts.get(block)
        return ", ".join(filter(None, (line, pod and f"POD {pod[:20]}")))

    @cached_property
    def _pod_texts(self) -> dict[int, str]:
        fields = np.flatnonzero(self.field_id == FIELD_IDS["Pod"])[::-1]
        return dict(zip(self.field_block[fields].tolist(), self.field_text.take(fields).to_pylist(), strict=True))


class FaultyBlocks(Exception):
    """Some blocks of a scan cannot be read. The others can, without them."""

    def __init__(self, rejections: dict[int, Rejection]) -> None:
        super().__init__()
        self.rejections = rejections


def reject_blocks(blocks: Integers, explain: Callable[[int], Rejection]) -> None:
    """Raise `FaultyBlocks` if there are any. `explain` takes the position in `blocks` of a block's first fault."""
    if len(blocks):
        distinct, firsts = np.unique(blocks, return_index=True)
        raise FaultyBlocks(
            {block: explain(first) for block, first in zip(distinct.tolist(), firsts.tolist(), strict=True)}
        )


def thousandths(texts: pa.Array, whole_digits: int) -> Integers:
    """Numbers with a decimal comma. An empty text gives `MISSING`, and any other `NOT_A_NUMBER`."""
    sound = pc.match_substring_regex(texts, rf"^0{{0,12}}[0-9]{{1,{whole_digits}}}(,[0-9]{{1,3}})?$")
    values = np.where(to_numpy(pc.binary_length(texts)) == 0, MISSING, NOT_A_NUMBER)
    decimals = pc.replace_substring(texts.filter(sound), ",", ".").cast(pa.decimal128(18, 3))
    if len(decimals):
        # The low half of a 128-bit decimal is its value in thousandths.
        values[to_numpy(sound)] = np.frombuffer(decimals.buffers()[1], "<i8", 2 * len(decimals))[::2]
    return values


def number_fault(name: str, text: str, whole_digits: int) -> str:
    return (
        f"{name} is {text[:40]!r}, not a number such as 1,250 "
        f"(no sign, at most {whole_digits} digits, a decimal comma and at most 3 decimals)"
    )


def to_numpy(values: pa.Array) -> NDArray[Any]:
    converted: NDArray[Any] = values.to_numpy(zero_copy_only=False)
    return converted
