"""Keeping users' text to the characters that a document can carry. Any other is transliterated."""

import re
import unicodedata

from anyascii import anyascii

_CONTROLS = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")
_BEYOND_LATIN_1 = re.compile(r"[^\x20-\xff]+")
# Latin, Greek, Cyrillic, Hebrew and Arabic letters and common signs, which Typst's own fonts have.
FONT_RANGES = (
    *((0x20, 0x7E), (0xA0, 0x24F), (0x386, 0x386), (0x388, 0x38A), (0x38C, 0x38C), (0x38E, 0x3A1), (0x3A3, 0x3CE)),
    *((0x400, 0x45F), (0x490, 0x493), (0x5D0, 0x5EA), (0x621, 0x63A), (0x641, 0x64A), (0x1E00, 0x1EF9)),
    *((0x2010, 0x2022), (0x2026, 0x2026), (0x20AC, 0x20AC), (0x2122, 0x2122), (0x2212, 0x2212)),
)
_BEYOND_FONTS = re.compile("[^" + "".join(f"{chr(first)}-{chr(last)}" for first, last in FONT_RANGES) + "]+")


def latin_1(text: str) -> str:
    """FatturaPA's strings take Latin-1 alone."""
    return _without(_BEYOND_LATIN_1, text)


def printable(text: str) -> str:
    """A letter that no font has would print as an empty box."""
    return _without(_BEYOND_FONTS, text)


def _without(unwanted: re.Pattern[str], text: str) -> str:
    if text.isascii() and text.isprintable():
        return text
    spaced = _CONTROLS.sub(" ", unicodedata.normalize("NFC", text))
    return _CONTROLS.sub(
        " ", unwanted.sub(lambda found: anyascii(found[0]) or "?" * found[0].isalnum(), spaced)
    ).strip()
