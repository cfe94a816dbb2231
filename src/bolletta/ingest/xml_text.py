"""What comes before reading any XML: its encoding, its root, and a parser that resolves nothing."""

import codecs
import re
from collections.abc import Callable
from dataclasses import dataclass
from xml.parsers import expat

from bolletta.ingest.document import Document, Parsed, Refused

# UTF-32 comes first, since its little-endian mark starts like UTF-16's.
_WIDE_STARTS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
    ((b"<\0\0\0",), "utf-32-le"),
    ((b"\0\0\0<",), "utf-32-be"),
    ((b"<\0",), "utf-16-le"),
    ((b"\0<",), "utf-16-be"),
)
_DECLARED = re.compile(rb"""<\?xml\s[^>]*?encoding\s*=\s*["']([A-Za-z][\w.-]*)["']""")
_HEAD_BYTES = 4096
_LONGEST_PROLOG_BYTES = 1 << 20


@dataclass(frozen=True)
class XmlFormat:
    root: str  # the name of the root element
    what: str  # as a refusal names it, such as "an SII flow"
    read: Callable[[Document, bytes], Parsed]  # takes the result of `to_utf8` too


class _RootFound(Exception):
    pass


def head(content: bytes) -> str:
    """The first characters, good enough to tell markup from a table."""
    return content[:_HEAD_BYTES].decode(_wide_encoding(content) or "utf-8-sig", "replace").lstrip()


def to_utf8(content: bytes) -> bytes:
    """The document in UTF-8 without a byte-order mark. Its declaration may still name the old encoding."""
    if content.startswith(codecs.BOM_UTF8):
        return content.removeprefix(codecs.BOM_UTF8).lstrip()
    encoding = _wide_encoding(content)
    if encoding is None:
        content = content.lstrip()
        declared = _DECLARED.match(content[:_HEAD_BYTES])
        encoding = declared[1].decode() if declared else "utf-8"
        # A declaration that could be read as ASCII is not in UTF-16, whatever it says.
        if encoding.lower().startswith(("utf-8", "utf8", "utf-16", "utf-32")):
            return content
    try:
        return content.decode(encoding).lstrip().encode()
    except LookupError:
        raise Refused("line 1", f"the declared encoding {encoding} is unknown") from None
    except ValueError:
        raise Refused("", f"the text is not valid {encoding}: the file is damaged or cut short") from None


def new_parser() -> expat.XMLParserType:
    """A parser for the result of `to_utf8`. Without a DOCTYPE there is no entity to expand or fetch."""
    parser = expat.ParserCreate("utf-8")

    def refuse_doctype(*_: object) -> None:
        raise Refused(
            f"line {parser.CurrentLineNumber}", "the XML has a DOCTYPE; entities and external references are never read"
        )

    parser.StartDoctypeDeclHandler = refuse_doctype
    return parser


def malformed(error: expat.ExpatError, *, at_end: bool) -> Refused:
    fault = expat.ErrorString(error.code)
    if fault == expat.errors.XML_ERROR_INVALID_TOKEN:
        fault = "a character that is not allowed there, or a byte that is not in the declared encoding"
    cause = f"the XML is not well formed: {fault}"
    if at_end:
        cause = "the XML ends too early: the file is cut short or still being copied"
    return Refused(f"line {error.lineno}, column {error.offset + 1}", cause)


def local_name(name: str) -> str:
    return name.rpartition(":")[2]


def root_name(utf8: bytes) -> str:
    def stop(name: str, _: object) -> None:
        raise _RootFound(local_name(name))

    parser = new_parser()
    parser.StartElementHandler = stop
    try:
        for start in range(0, min(len(utf8), _LONGEST_PROLOG_BYTES), 16 * _HEAD_BYTES):
            parser.Parse(utf8[start : start + 16 * _HEAD_BYTES], False)
    except _RootFound as found:
        return str(found)
    except expat.ExpatError as error:
        raise malformed(error, at_end=False) from None
    raise Refused("line 1", "the XML has no root element at its start: the file is damaged or cut short")


def _wide_encoding(content: bytes) -> str | None:
    return next((encoding for starts, encoding in _WIDE_STARTS if content.startswith(starts)), None)
