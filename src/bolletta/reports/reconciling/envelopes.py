"""Taking a document out of its signatures (.p7m) and out of base64. No signature is verified."""

import base64
import binascii
import re

from asn1crypto import cms

from bolletta.ingest.document import Refused

_SIGNED_DATA_ID = bytes.fromhex("06092a864886f70d010702")
_PEM_LINE = re.compile(rb"-----[A-Z0-9 ]+-----")
_BASE64_START = re.compile(rb"\s*(-----BEGIN|[A-Za-z0-9+/]{60})")
# Files are met that were signed twice, or saved in base64 twice.
_MOST_WRAPPINGS = 6


def unwrapped(content: bytes) -> bytes:
    for _ in range(_MOST_WRAPPINGS):
        if content.startswith(b"\x30") and _SIGNED_DATA_ID in content[:20]:
            content = _signed_content(content)
        elif _BASE64_START.match(content):
            try:
                content = base64.b64decode(b"".join(_PEM_LINE.sub(b"", content).split()) + b"==")
            except binascii.Error:
                raise Refused("", "the base64 text is damaged or cut short") from None
        else:
            break
    return content


def _signed_content(envelope: bytes) -> bytes:
    try:
        content = cms.ContentInfo.load(envelope)["content"]["encap_content_info"]["content"].native
    except (ValueError, TypeError, KeyError, RecursionError):
        raise Refused("", "the signed file is damaged or cut short") from None
    if not isinstance(content, bytes):
        raise Refused("", "this is a signature without its document")
    return content
