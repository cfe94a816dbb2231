"""Rows saved as JSON: an array of objects, one object a line, or an answer of GME's API."""

import base64
import io
import json
import re
import zipfile
import zlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from bolletta.ingest.document import Refused
from bolletta.ingest.tables.encoding import as_utf8
from bolletta.ingest.tables.grid import NUMBER_MARK, Grid, gather
from bolletta.ingest.tables.layout import Layout, accept, check_width, match_row
from bolletta.settings.limits import Limits

Row = dict[str, Any]


class _Number(str):
    """A JSON number, kept as written."""


def is_json(text: bytes) -> bool:
    return re.match(rb'\s*(\{\s*["}]|\[\s*[{\]\[])', text) is not None


def read_json(text: bytes, layouts: Sequence[Layout], limits: Limits) -> Grid:
    rows = json_rows(text, limits)
    if not rows:
        raise Refused("", "the JSON holds no rows")
    keys = list(dict.fromkeys(key for row in rows for key in row))
    check_width(len(keys), limits.columns, "")
    header = accept(match_row(layouts, keys, 1))
    used = [keys[position] for position in header.positions.values()]
    try:
        columns = gather(header, ([_cell_text(row.get(key)) for key in used] for row in rows))
    except UnicodeEncodeError:
        raise Refused("", "the JSON holds half of an escaped character") from None
    return Grid(header, columns, np.arange(len(rows)) + 1, unit="row", decimal_mark=".")


def json_rows(text: bytes, limits: Limits) -> list[Row]:
    values = _parse(text)
    found = values[0] if len(values) == 1 else values
    if isinstance(found, dict):
        members = {key.lower(): value for key, value in found.items()}
        tables = [value for value in found.values() if isinstance(value, list) and value and isinstance(value[0], dict)]
        if "contentresponse" in members:
            content = members["contentresponse"]
            return unpack_rows(str(content), limits) if content else []
        found = tables[0] if len(tables) == 1 else [found]
    return _as_rows(found)


def unpack_rows(content: str, limits: Limits) -> list[Row]:
    """The rows in the API's `contentResponse`: a zip of JSON, in base64."""
    try:
        with zipfile.ZipFile(io.BytesIO(base64.b64decode(content))) as package:
            members = [member for member in package.infolist() if member.filename.lower().endswith(".json")]
            if not members:
                raise Refused("contentResponse", "the zip holds no JSON file")
            if sum(member.file_size for member in members) > limits.file_mb << 20:
                raise Refused("contentResponse", f"it unpacks to more than {limits.file_mb} MB (limits.file_mb)")
            texts = [package.open(member).read(member.file_size) for member in members]
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise Refused("contentResponse", "not a zip in base64") from None
    return [row for text in texts for value in _parse(as_utf8(text)) for row in _as_rows(value)]


def _as_rows(value: object) -> list[Row]:
    if not isinstance(value, list) or not all(isinstance(row, dict) for row in value):
        raise Refused("", "the JSON is not a list of rows with named fields")
    return value


def _parse(content: bytes) -> list[Any]:
    decoder = json.JSONDecoder(parse_float=_Number, parse_int=_Number, parse_constant=str, object_pairs_hook=_object)
    text, values, position = content.decode(), [], 0
    next_value = re.compile(r"\S")
    try:
        while found := next_value.search(text, position):
            value, position = decoder.raw_decode(text, found.start())
            values.append(value)
    except json.JSONDecodeError as error:
        raise Refused(f"line {error.lineno}", f"the JSON is damaged or still being copied ({error.msg})") from None
    except RecursionError:
        raise Refused("", "the JSON is nested too deeply to be a table") from None
    return values


def _object(pairs: list[tuple[str, Any]]) -> Row:
    row = dict(pairs)
    if len(row) < len(pairs):
        raise Refused("", "a JSON object has the same field twice")
    return row


def _cell_text(value: object) -> str:
    if isinstance(value, _Number):
        return NUMBER_MARK + value
    if isinstance(value, list) and all(isinstance(item, str) for item in value):
        value = "+".join(value)
    if isinstance(value, dict | list):
        return "#NESTED!"
    return "" if value is None else str(value).replace(NUMBER_MARK, "")
