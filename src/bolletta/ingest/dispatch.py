"""Recognising a document by its content and handing it to its reader."""

import re

from bolletta.ingest import xml_text
from bolletta.ingest.document import Document, Parsed, Refused
from bolletta.ingest.gme.files import read_xml
from bolletta.ingest.repeats import settle_repeats
from bolletta.ingest.sii.reader import read_flow
from bolletta.ingest.tables import read_table

_HTML = re.compile(
    r"(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)?<(!doctype\s+html|html|head|body|meta|table|div|h1|p|script)[\s>]", re.I | re.S
)
_REPACK = "archive: unpack it, or pack its files as a zip"
_FOREIGN_STARTS = {
    b"\x1f\x8b": f"a gzip {_REPACK}",
    b"7z\xbc\xaf\x27\x1c": f"a 7-Zip {_REPACK}",
    b"Rar!\x1a\x07": f"a RAR {_REPACK}",
    b"%PDF-": "a PDF, which holds no data that can be loaded",
}


def read_document(document: Document) -> Parsed:
    """Raises `Refused`, with the place and the cause."""
    return settle_repeats(_read(document))


def _read(document: Document) -> Parsed:
    if not document.content:
        raise Refused("", "the file is empty")
    for start, what in _FOREIGN_STARTS.items():
        if document.content.startswith(start):
            raise Refused("", f"this is {what}")
    head = xml_text.head(document.content)
    if not head.startswith("<"):
        return read_table(document)
    if _HTML.match(head):
        raise Refused("", "this is an HTML page, not data: a site may have sent a notice or its login page instead")
    utf8 = xml_text.to_utf8(document.content)
    root = xml_text.root_name(utf8)
    if root == "FlussoMisure":
        return read_flow(utf8)
    if root == "NewDataSet":
        return read_xml(document)
    if root == "Workbook":
        raise Refused("", "this is an Excel 2003 XML spreadsheet: save it as xlsx or CSV")
    raise Refused(
        "", f"the XML's root is {root[:40]}, neither an SII flow (FlussoMisure) nor GME's prices (NewDataSet)"
    )
