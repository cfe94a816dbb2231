"""A pass over an xlsx before it is opened: its real size, and what the library does not tell of its cells."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field

from lxml import etree

from bolletta.ingest.document import Document, Refused
from bolletta.ingest.tables.layout import check_width

BrokenCells = dict[int, dict[int, str]]  # by row and column, from 0

# The library lays a sheet out as a full rectangle, so two far-apart cells would cost gigabytes.
MAX_SHEET_CELLS = 40_000_000
_CHUNK_BYTES = 1 << 22
_FILLED_CELL = re.compile(rb"""[<:]c\s[^<>]*?\br=["']([A-Za-z]+)(\d{1,12})["'][^<>]*(?<!/)>""")
_UNPLACED_CELL = re.compile(rb"""<(?:\w+:)?c(?:>|\s(?![^<>]*?\br=["']))""")
_ANY_CELL = re.compile(rb"<(?:\w+:)?c[\s>/]")
_ROW = re.compile(rb"""<(?:\w+:)?row\b(?:[^<>]*?\br\s*=\s*["'](\d{1,12}))?""")
_ERROR_CELL = re.compile(rb"""[<:]c\s[^<>]*?\bt=["']e["'][^<>]*(?<!/)>""")
_UNCALCULATED_CELL = re.compile(
    rb"""[<:]c\s(?![^<>]*\bt=["']str)[^<>]*><f\b[^<>]*>(?:[^<>]*</f>)?(?:<v ?/>|<v></v>)?</c>"""
)
_HIDDEN_ROW = re.compile(rb"""[<:]row\s(?=[^<>]*\bhidden=["'](?:1|true))[^<>]*?\br=["'](\d{1,12})""")
_STYLED_CELL = re.compile(rb"""[<:]c\s(?=[^<>]*\bs=["'](\d{1,9}))[^<>]*?\br=["'][A-Za-z]+(\d{1,12})["'][^<>]*(?<!/)>""")


@dataclass
class SheetSurvey:
    broken: BrokenCells = field(default_factory=dict)  # with an error or no result, which would read as blank
    hidden_lines: set[int] = field(default_factory=set)
    struck_lines: set[int] = field(default_factory=set)


def survey_xlsx(document: Document) -> dict[str, SheetSurvey]:
    """By sheet. Refuses a workbook past the limits."""
    limit_mb = document.limits.unpacked_mb
    try:
        with zipfile.ZipFile(io.BytesIO(document.content)) as package:
            members = package.infolist()
            if len(members) > document.limits.zip_members:
                raise Refused(
                    "", f"the workbook has more than {document.limits.zip_members} parts (limits.zip_members)"
                )
            if sum(member.file_size for member in members) > limit_mb << 20:
                raise Refused("", f"the workbook unpacks to more than {limit_mb} MB (limits.unpacked_mb)")
            if "xl/workbook.xml" not in package.namelist():
                raise Refused("", "not an Excel workbook: save it as xlsx or CSV")
            sheets, struck = _sheet_names(package), _struck_styles(package)
            surveys = {}
            for member in members:
                # Reading a part to its end proves that it is no larger than it claims.
                name = sheets.get(member.filename, member.filename)
                surveys[name] = _survey_part(_chunks(package, member), f"sheet {name}", document.limits.columns, struck)
            return surveys
    except (
        zipfile.BadZipFile,
        zlib.error,
        etree.XMLSyntaxError,
        EOFError,
        KeyError,
        OSError,
        RuntimeError,
        ValueError,
    ):
        raise Refused("", "the workbook is damaged or still being copied") from None


def _root(package: zipfile.ZipFile, part: str) -> etree._Element:
    with package.open(part) as stream:
        return etree.fromstring(stream.read(_CHUNK_BYTES * 4), etree.XMLParser(resolve_entities=False, no_network=True))


def _struck_styles(package: zipfile.ZipFile) -> set[int]:
    try:
        styles = _root(package, "xl/styles.xml")
    except (KeyError, etree.XMLSyntaxError):
        return set()
    fonts = {
        str(number)
        for number, font in enumerate(styles.iterfind("{*}fonts/{*}font"))
        if any(strike.get("val", "1") in ("1", "true") for strike in font.iterfind("{*}strike"))
    }
    return {number for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")) if style.get("fontId") in fonts}


def _sheet_names(package: zipfile.ZipFile) -> dict[str, str]:
    """By the name of the part that holds the sheet."""
    parts = {
        link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", ""))).lstrip("/")
        for link in _root(package, "xl/_rels/workbook.xml.rels").iter("{*}Relationship")
    }
    return {
        parts[str(value)]: sheet.get("name", "")
        for sheet in _root(package, "xl/workbook.xml").iter("{*}sheet")
        for key, value in sheet.items()
        if str(key).endswith("}id")
    }


def _chunks(package: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    """Pieces that overlap a little, so that no cell is lost at a seam."""
    with package.open(member) as stream:
        tail = b""
        while chunk := stream.read(_CHUNK_BYTES):
            yield tail + chunk
            tail = chunk[-1024:]


def _survey_part(chunks: Iterator[bytes], place: str, max_columns: int, struck_styles: set[int]) -> SheetSurvey:
    width = height = last_row = 0
    has_unplaced_cells = False
    survey = SheetSurvey()
    for chunk in chunks:
        if cells := _FILLED_CELL.findall(chunk):
            letters, rows = zip(*cells, strict=True)
            width = max(width, *map(_column_number, set(letters)))
            height = max(height, *map(int, set(rows)))
        # A cell may leave out its address, as in GME's site export: then it follows the one before.
        for number in _ROW.findall(chunk):
            last_row = int(number) if number else last_row + 1
        if _UNPLACED_CELL.search(chunk):
            has_unplaced_cells = True
            width = max(width, *(len(_ANY_CELL.findall(row)) for row in chunk.split(b"row>")))
        height = max(height, last_row if has_unplaced_cells else 0)
        check_width(width, max_columns, place)
        if width * height > MAX_SHEET_CELLS:
            raise Refused(place, f"{height} rows by {width} columns, above {MAX_SHEET_CELLS} cells: save it as CSV")
        errors = _ERROR_CELL.findall(chunk) if b'"e"' in chunk or b"'e'" in chunk else []
        formulas = _UNCALCULATED_CELL.findall(chunk) if b"<f" in chunk else []
        for tags, text in ((errors, "#ERROR!"), (formulas, "#UNCALCULATED!")):
            for column, row in _FILLED_CELL.findall(b"".join(tags)):
                survey.broken.setdefault(int(row) - 1, {})[_column_number(column) - 1] = text
        if b"hidden=" in chunk:
            survey.hidden_lines.update(map(int, _HIDDEN_ROW.findall(chunk)))
        if struck_styles:
            styled = _STYLED_CELL.findall(chunk)
            survey.struck_lines.update(int(line) for style, line in styled if int(style) in struck_styles)
    return survey


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters[:8].upper())))
