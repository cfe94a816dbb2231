"""Text files in the encodings that Windows and Excel save."""

import codecs
import re

from bolletta.ingest.document import Refused

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_UTF8_ACCENT = re.compile(rb"\xc3[\xa0-\xbc]|\xe2\x82\xac")
# Where the MS-DOS and Macintosh code pages keep à, è, é, ò and ù, Windows-1252 has signs that end no word.
_OTHER_CODE_PAGE = re.compile(rb"[A-Za-z][\x82\x85\x88\x8a\x8e\x95\x98]")


def as_utf8(content: bytes) -> bytes:
    """The text as UTF-8, with no byte-order mark and with `\\n` between lines."""
    encoding = _encoding(content)
    if encoding != "utf-8":
        try:
            content = content.decode(encoding).encode()
        except UnicodeDecodeError as error:
            raise _unreadable(content, error.start) from None
    if b"\0" in content:
        raise Refused("", "not a table: the file is binary, damaged or still being copied")
    if b"\r" in content:
        content = content.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return content.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:200]
    for zeros, others, encoding in ((start[1::2], start[::2], "utf-16-le"), (start[::2], start[1::2], "utf-16-be")):
        if zeros.count(0) > len(start) / 4 and not others.count(0):
            return encoding
    if content.isascii() or b"\0" in content:
        return "utf-8"
    try:
        content.decode()
    except UnicodeDecodeError as error:
        if _UTF8_ACCENT.search(content) or _OTHER_CODE_PAGE.search(content):
            raise _unreadable(content, error.start) from None
        return "cp1252"
    return "utf-8"


def _unreadable(content: bytes, offset: int) -> Refused:
    line = content.count(b"\n", 0, offset) + 1
    return Refused(f"line {line}", "the text is not all in UTF-8, UTF-16 or Windows-1252: save it as CSV UTF-8")
