"""Writing an imported offer as YAML that a person can read, marked so that an edit shows."""

import hashlib
import json
import re
import textwrap
from decimal import Decimal

from bolletta.portale.filed import Fields, Filed, plain

_ORDER = (
    *("name", "code", "source", "sold", "eligibility", "formulations", "own_bands", "energy", "renewal"),
    *("pass_through", "all_inclusive", "charges"),
)
_WIDTH = 120
_MARK = "# Imported from the Portale Offerte's fields, not the seller's text. Once edited, it is never overwritten."
_CHECKSUM = re.compile(r"^# checksum: (\w+)\n", re.MULTILINE)
# The day's file changes daily, and the offer does not.
_SOURCE = re.compile(r"^source: .*\n", re.MULTILINE)
_PLAIN = re.compile(r"[A-Za-z][\w/]*( [\w/]+)*|\d+-\d*", re.ASCII)
_NOT_TEXT = {"y", "n", "yes", "no", "on", "off", "true", "false", "null"}


def offer_fields(filed: Filed, file_name: str) -> Fields:
    seller = ", ".join(filter(None, (filed.fields.get("seller"), filed.seller_vat and f"VAT {filed.seller_vat}")))
    source = "; ".join(filter(None, (f"Portale Offerte, {file_name}", seller)))
    fields = filed.fields | {"code": filed.code, "source": source}
    return {key: fields[key] for key in _ORDER if fields.get(key)}


def offer_text(fields: Fields, warnings: list[tuple[str, str]]) -> str:
    lines = [line for _, words in warnings for line in _comment(words)]
    for key, value in fields.items():
        lines += [""] * (key == "formulations")
        if key == "own_bands":
            lines += [f"{key}:", *(f"  {band}: {_flow(hours)}" for band, hours in value.items())]
        elif key in ("energy", "charges"):
            lines += [f"{key}:", *(line for entry in value for line in _entry(entry))]
        else:
            lines.append(f"{key}: {_flow(value)}")
    body = "\n".join(lines) + "\n"
    return f"{_MARK}\n# checksum: {_checksum(f'{_MARK}{chr(10)}{body}')}\n{body}"


def recorded_checksum(text: str) -> str | None:
    return found[1] if (found := _CHECKSUM.search(text)) else None


def is_unedited(text: str) -> bool:
    return recorded_checksum(text) == _checksum(_CHECKSUM.sub("", text, 1))


def _checksum(text: str) -> str:
    return hashlib.sha256(_SOURCE.sub("", text, 1).encode()).hexdigest()[:16]


def _comment(words: str) -> list[str]:
    if len(line := f"# Check: {words}") <= _WIDTH:
        return [line]
    return textwrap.wrap(words, _WIDTH, initial_indent="# Check: ", subsequent_indent="#   ")


def _entry(entry: Fields) -> list[str]:
    if len(line := f"  - {_flow(entry)}") <= _WIDTH:
        return [line]
    lines = []
    for key, value in entry.items():
        lines += (
            [f"{key}:", *(f"  - {_flow(part)}" for part in value)] if key == "parts" else [f"{key}: {_flow(value)}"]
        )
    return [f"  - {lines[0]}", *(f"    {line}" for line in lines[1:])]


def _flow(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_flow(member)}" for key, member in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_flow, value)) + "]"
    if isinstance(value, Decimal):
        return plain(value)
    if isinstance(value, str):
        return (
            value
            if _PLAIN.fullmatch(value) and value.lower() not in _NOT_TEXT
            else json.dumps(value, ensure_ascii=False)
        )
    return str(value).lower()
