"""A `bolletta.toml` that lists every setting and sets none."""

import json
import re
import sys
import textwrap
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from bolletta.settings import Settings

_INTRODUCTION = """\
The settings of this home. To change one, take the # off its line, and off the [table] line above it.
The values shown are the defaults, but for those marked. Documents need [seller]."""


def commented_settings() -> str:
    return "\n".join([*_remark(_INTRODUCTION), *_table(Settings, "")]) + "\n"


def _table(model: type[BaseModel], path: str) -> Iterator[str]:
    """Its own keys come first: in TOML, what follows an inner table belongs to that."""
    inner = {name: found for name, field in model.model_fields.items() if (found := _model_in(field.annotation))}
    for name, field in model.model_fields.items():
        if name not in inner:
            yield from ["", *_remark(_meaning(field)), f"# {field.alias or name} = {_shown_value(field)}"]
    for name, table in inner.items():
        field = model.model_fields[name]
        origin = get_origin(field.annotation)
        own_path = f"{path}{name}.ID" if origin is dict else f"{path}{name}"
        about = field.description or table.__doc__ or _module_summary(table)
        yield from ["", "", *_remark(about[:1].upper() + about[1:])]
        yield f"# [[{own_path}]]" if origin is list else f"# [{own_path}]"
        yield from _table(table, f"{own_path}.")


def _module_summary(model: type[BaseModel]) -> str:
    """A table that has a module to itself is described there."""
    return (sys.modules[model.__module__].__doc__ or "").partition("` table: ")[2].partition("\n")[0]


def _model_in(annotation: Any) -> type[BaseModel] | None:
    kinds = (annotation, *get_args(annotation))
    return next((kind for kind in kinds if isinstance(kind, type) and issubclass(kind, BaseModel)), None)


def _meaning(field: FieldInfo) -> str:
    words = [field.description or ""]
    if get_origin(field.annotation) is Literal:
        words.append(f"One of {', '.join(map(_toml, get_args(field.annotation)))}.")
    return " ".join(words).strip()


def _shown_value(field: FieldInfo) -> str:
    default = None if field.is_required() else field.get_default(call_default_factory=True)
    if default not in (None, [], {}):
        return _toml(default)
    value = _toml(field.examples[0] if field.examples else "" if default is None else default)
    return f"{value}  # {'required' if field.is_required() else 'an example' if field.examples else 'not set'}"


def _toml(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float | Decimal | date):
        return str(value)
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_toml, value))}]"
    if isinstance(value, dict):
        pairs = (
            f"{key if re.fullmatch(r'[A-Za-z0-9_-]+', str(key)) else _toml(str(key))} = {_toml(each)}"
            for key, each in value.items()
        )
        return f"{{ {', '.join(pairs)} }}" if value else "{}"
    return json.dumps(str(value), ensure_ascii=False)


def _remark(text: str) -> list[str]:
    return [f"## {line}" for line in textwrap.wrap(text, 110)]
