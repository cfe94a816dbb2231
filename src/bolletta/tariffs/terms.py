"""Numbers of an offer that a contract may set for itself, in its columns `term_NAME`."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from typing import Annotated, Any, Self

from pydantic import BaseModel, Field, GetCoreSchemaHandler, GetJsonSchemaHandler, ValidatorFunctionWrapHandler
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import core_schema

_NAME = r"[a-z][a-z0-9_]*"
_REFERENCE = rf"^(-?)term_({_NAME})$"
_DEFAULTS: ContextVar[Mapping[str, object]] = ContextVar("defaults")

TermName = Annotated[str, Field(pattern=rf"^{_NAME}$")]


class Term(Decimal):
    """A number written as `term_NAME` or `-term_NAME`. As a Decimal it is the offer's default."""

    name: str
    sign: int
    lowest: Decimal
    highest: Decimal

    def __new__(cls, default: Decimal, name: str, sign: int, bounds: tuple[Decimal, Decimal]) -> Self:
        term = super().__new__(cls, default)
        term.name, term.sign = name, sign
        term.lowest, term.highest = sorted(bound * sign for bound in bounds)
        return term

    def narrow(self, highest: int | None, *, is_discount: bool) -> None:
        """For a price whose unit allows less than its field does, or that a mistyped sign would turn into a fee."""
        limit = Decimal(highest or self.highest)
        self.lowest, self.highest = sorted((-limit * self.sign, Decimal(0) if is_discount else limit * self.sign))

    @property
    def reference(self) -> str:
        """As the SQL's macro `agreed` takes it."""
        return self.name if self.sign > 0 else f"-{self.name}"


class Negotiable:
    """Marks a field that may name a term. A contract whose value is outside the bounds is held."""

    def __init__(self, lowest: int | str, highest: int | str) -> None:
        self._bounds = (Decimal(lowest), Decimal(highest))

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        return core_schema.no_info_wrap_validator_function(self._validate, handler(source))

    def __get_pydantic_json_schema__(self, _: core_schema.CoreSchema, __: GetJsonSchemaHandler) -> JsonSchemaValue:
        return {"anyOf": [{"type": "number"}, {"type": "string", "pattern": _REFERENCE}]}

    def _validate(self, value: object, number: ValidatorFunctionWrapHandler) -> Any:
        if not (isinstance(value, str) and (found := re.match(_REFERENCE, value))):
            return number(value)
        name, sign, defaults = found[2], -1 if found[1] else 1, _DEFAULTS.get({})
        if name not in defaults:
            raise ValueError(f"`terms` has no {name}")
        written = defaults[name]
        if written is None:
            return Term(Decimal(0), name, sign, self._bounds)
        default = number(written) * sign
        if not self._bounds[0] <= default <= self._bounds[1]:
            raise ValueError(f"{value} is {default}, and must be from {self._bounds[0]} to {self._bounds[1]}")
        return Term(default, name, sign, self._bounds)


@contextmanager
def defaults_of(terms: object) -> Iterator[None]:
    """While an offer is validated, its fields can read its `terms`."""
    token = _DEFAULTS.set(terms if isinstance(terms, Mapping) else {})
    try:
        yield
    finally:
        _DEFAULTS.reset(token)


def terms_in(value: object) -> Iterator[Term]:
    if isinstance(value, Term):
        yield value
    elif isinstance(value, BaseModel):
        yield from terms_in(list(vars(value).values()))
    elif isinstance(value, dict | list):
        for member in value.values() if isinstance(value, dict) else value:
            yield from terms_in(member)


def reference_of(number: Decimal | None) -> str | None:
    return number.reference if isinstance(number, Term) else None
