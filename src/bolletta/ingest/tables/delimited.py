"""CSV and its dialects. Arrow reads a regular file; the standard reader takes any other."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv as arrow_csv

from bolletta.ingest.document import Refused
from bolletta.ingest.tables.grid import Grid, gather, mask
from bolletta.ingest.tables.layout import HEADER_SEARCH_ROWS, Header, Layout, accept, check_width, match_row

_SEPARATORS = ",;\t|"
_HEAD_BYTES = 1 << 18
_DAY_FIRST_DATE = re.compile(rb"(?<![\d./-])\d\d?[/.-]\d\d?[/.-]\d\d")


def read_delimited(text: bytes, layouts: Sequence[Layout], max_columns: int) -> Grid:
    header, separator, header_lines = _find_header(text[:_HEAD_BYTES].decode(errors="ignore"), layouts, max_columns)
    start = 0
    for _ in range(header_lines):
        start = text.find(b"\n", start) + 1 or len(text)
    body = text[start:].rstrip(b"\n")
    grid = _read_regular(body, header, separator, header_lines, max_columns) or _read_irregular(
        body, header, separator, header_lines, max_columns
    )
    # Spreadsheets separate with semicolons exactly where the comma is the decimal mark.
    if separator == ";":
        grid.decimal_mark = ","
        grid.is_italian = bool(_DAY_FIRST_DATE.search(body, 0, _HEAD_BYTES))
    elif separator == "," and not _DAY_FIRST_DATE.search(body, 0, _HEAD_BYTES):
        grid.decimal_mark = "."
    return grid


def _find_header(head: str, layouts: Sequence[Layout], max_columns: int) -> tuple[Header, str, int]:
    """The header, the separator, and the number of the header's last line."""
    lines = head.split("\n")[: HEADER_SEARCH_ROWS + 10]
    declared = re.match(r'"?sep=(.)', lines[0], re.IGNORECASE)
    separators = dict.fromkeys((declared[1] if declared and declared[1].isascii() else "") + _SEPARATORS)
    nearest: Header | None = None
    for index in range(min(len(lines), HEADER_SEARCH_ROWS)):
        for separator in (separator for separator in separators if separator != '"'):
            # A heading may hold a line break, as in GME's workbooks.
            rows = csv.reader((f"{line}\n" for line in islice(lines, index, None)), delimiter=separator)
            try:
                cells = next(rows)
            except csv.Error:
                continue
            check_width(_filled_width(cells), max_columns, f"line {index + 1}")
            if header := match_row(layouts, cells[:max_columns], index + 1):
                if not header.missing:
                    return accept(header), separator, index + rows.line_num
                nearest = header if nearest is None or header.fit > nearest.fit else nearest
    return accept(nearest), "", 0


def _filled_width(cells: Sequence[str]) -> int:
    return next((width for width in range(len(cells), 0, -1) if cells[width - 1].strip()), 0)


def _read_regular(body: bytes, header: Header, separator: str, lines_before: int, max_columns: int) -> Grid | None:
    """None unless each line is one row, all equally wide, with nothing past the last heading."""
    first_line = body[: body.find(b"\n") + 1 or len(body)]
    width = max(header.width, re.sub(rb'"[^"]*"', b"", first_line).count(separator.encode()) + 1)
    has_loose_quotes = b'"' in body and (body.count(b'"') % 2 or f'{separator} "'.encode() in body)
    if width > max_columns or has_loose_quotes:
        return None
    names = [str(position) for position in range(width)]
    try:
        rows = arrow_csv.read_csv(
            pa.BufferReader(body),
            arrow_csv.ReadOptions(column_names=names, use_threads=False, block_size=1 << 22),
            arrow_csv.ParseOptions(delimiter=separator, newlines_in_values=True, ignore_empty_lines=False),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        )
    except pa.ArrowInvalid:
        return None
    if rows.num_rows != body.count(b"\n") + 1:
        return None
    if any(mask(pc.not_equal(rows[name], "")).any() for name in names[header.width :]):
        return None
    columns = {name: rows.column(position) for name, position in header.positions.items()}
    return Grid(header, columns, np.arange(rows.num_rows) + lines_before + 1)


def _read_irregular(body: bytes, header: Header, separator: str, lines_before: int, max_columns: int) -> Grid:
    lines: list[int] = []
    misshapen: dict[int, int] = {}
    width, positions = header.width, list(header.positions.values())

    def rows() -> Iterator[list[str]]:
        for line, cells in _records(body, separator, lines_before):
            if len(cells) != width:
                filled = _filled_width(cells)
                if filled == 0 or cells[0].startswith("#"):
                    continue
                check_width(filled, max_columns, f"line {line}")
                if len(cells) < width or filled > width:
                    misshapen[len(lines)] = len(cells)
                cells += [""] * (width - len(cells))
            lines.append(line)
            yield [cells[position] for position in positions]

    columns = gather(header, rows())
    return Grid(header, columns, np.array(lines, np.int64), misshapen=misshapen)


def _records(body: bytes, separator: str, lines_before: int) -> Iterator[tuple[int, list[str]]]:
    # Spaces after a closing quote are harmless; anything else there means that the quotes are out of step.
    body = re.sub(rb'" +(?=' + re.escape(separator.encode()) + rb"|\n|$)", b'"', body)
    stream = io.TextIOWrapper(io.BytesIO(body), "utf-8", newline="")
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=True, strict=True)
    line = lines_before + 1
    try:
        for cells in reader:
            yield line, cells
            line = lines_before + reader.line_num + 1
    except csv.Error:
        raise Refused(f"line {line}", "a quotation mark is not closed, or a cell is far too long") from None
