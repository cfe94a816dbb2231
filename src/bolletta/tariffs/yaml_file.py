"""Reading a tariff file: decimals stay exact, and a repeated key is an error."""

from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any

import yaml

from bolletta.errors import BollettaError

_SafeLoader: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class _Loader(_SafeLoader):  # type: ignore[misc]
    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> Any:
        seen = set()
        for key, value in node.value:
            if not isinstance(key, yaml.ScalarNode):
                continue
            if key.value in seen:
                raise _fault(key, f"{key.value} is given twice")
            if key.value.isdigit() and value.value == "":
                raise _fault(key, f"',{key.value}' looks like a decimal comma; write a decimal point")
            seen.add(key.value)
        return super().construct_mapping(node, deep)


def _fault(node: yaml.Node, cause: str) -> yaml.MarkedYAMLError:
    return yaml.MarkedYAMLError(problem=cause, problem_mark=node.start_mark)


def _decimal(_: object, node: yaml.ScalarNode) -> Decimal:
    try:
        return Decimal(node.value)
    except InvalidOperation:
        raise _fault(node, f"{node.value} is not a number") from None


def _integer(_: object, node: yaml.ScalarNode) -> int | str:
    """Base ten, where YAML would read 010 as eight."""
    return int(node.value) if node.value.lstrip("+-").isdigit() else str(node.value)


_Loader.add_constructor("tag:yaml.org,2002:float", _decimal)
_Loader.add_constructor("tag:yaml.org,2002:int", _integer)
# Dates stay text, so that a wrong one is reported with its field.
_Loader.add_constructor("tag:yaml.org,2002:timestamp", lambda _, node: node.value)


def read_yaml(path: Path) -> dict[str, Any]:
    return parse_yaml(path.read_bytes(), path)


def parse_yaml(written: bytes, path: Path) -> dict[str, Any]:
    if not written.strip():
        # A failed copy must not quietly bring back the values that the file overrides.
        raise BollettaError(f"{path}: the file is empty; restore it or remove it")
    try:
        content = yaml.load(written, _Loader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise BollettaError(f"{path}: line {line}: {error.problem}") from None
    except yaml.YAMLError:
        raise BollettaError(f"{path}: not UTF-8 text; save it as UTF-8") from None
    if content is not None and not isinstance(content, dict):
        raise BollettaError(f"{path}: expected fields such as `name:` or `rates:` at the top")
    return content or {}
