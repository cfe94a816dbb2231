"""Recognising a document by its content and handing it to its format."""

import importlib
import pkgutil
import re

from bolletta.ingest import formats, xml_text
from bolletta.ingest.document import Document, Parsed, Refused
from bolletta.ingest.tables.reader import TableFormat, read_as_one_of

_FORMATS = [
    each
    for module in pkgutil.walk_packages(formats.__path__, f"{formats.__name__}.")
    for each in getattr(importlib.import_module(module.name), "FORMATS", ())
]
TABLE_FORMATS = [each for each in _FORMATS if isinstance(each, TableFormat)]
XML_FORMATS = {each.root: each for each in _FORMATS if isinstance(each, xml_text.XmlFormat)}

_HTML = re.compile(
    r"(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)?<(!doctype\s+html|html|head|body|meta|table|div|h1|p|script)[\s>]", re.I | re.S
)
_REPACK = "archive: unpack it, or pack its files as a zip"
_NO_DATA = "which holds no data that can be loaded"
_FOREIGN_STARTS = {
    b"\x1f\x8b": f"a gzip {_REPACK}",
    b"7z\xbc\xaf\x27\x1c": f"a 7-Zip {_REPACK}",
    b"Rar!\x1a\x07": f"a RAR {_REPACK}",
    b"\x89PNG\r\n": f"a picture, {_NO_DATA}",
    b"\xff\xd8\xff": f"a picture, {_NO_DATA}",
}
# PDF readers allow anything before the mark, and real bills have a byte-order mark or a mail header there.
_PDF = re.compile(rb"(?:\A|[\s\xbf\0])%PDF-\d\.\d|\A%PDF-")
_PDF_MARK_WITHIN_BYTES = 1024


def read_table(document: Document) -> Parsed:
    """Read any table that bolletta knows, or raise `Refused`."""
    return read_as_one_of(TABLE_FORMATS, document)


def read_document(document: Document) -> Parsed:
    """Raises `Refused`, with the place and the cause."""
    if not document.content:
        raise Refused("", "the file is empty")
    for start, what in _FOREIGN_STARTS.items():
        if document.content.startswith(start):
            raise Refused("", f"this is {what}")
    if _PDF.search(document.content, 0, _PDF_MARK_WITHIN_BYTES):
        raise Refused("", f"this is a PDF, {_NO_DATA}")
    head = xml_text.head(document.content)
    if not head.startswith("<"):
        return read_table(document)
    if _HTML.match(head):
        raise Refused("", "this is an HTML page, not data: a site may have sent a notice or its login page instead")
    utf8 = xml_text.to_utf8(document.content)
    root = xml_text.root_name(utf8)
    if root in XML_FORMATS:
        return XML_FORMATS[root].read(document, utf8)
    if root == "Workbook":
        raise Refused("", "this is an Excel 2003 XML spreadsheet: save it as xlsx or CSV")
    known = " nor ".join(f"{each.what} ({each.root})" for each in reversed(XML_FORMATS.values()))
    raise Refused("", f"the XML's root is {root[:40]}, neither {known}")
