"""Filling the templates. Every value is escaped."""

import re
from datetime import date
from decimal import Decimal
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from bolletta import __version__
from bolletta.civil_time import now

_NONE = "–"


def render(template: str, **values: object) -> str:
    return _environment().get_template(template).render(values, version=__version__, written_at=now())


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def month_name(month: date) -> str:
    return f"{month:%B %Y}"


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("bolletta.reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        counted=counted,
        month_name=month_name,
        month=lambda month: f"{month:%Y-%m}",
        minute=lambda moment: f"{moment:%Y-%m-%d %H:%M}",
        whole=lambda number: _NONE if number is None else f"{number:,.0f}",
        eur=lambda amount: _NONE if amount is None else f"{amount:,.2f}",
        signed=lambda amount: _NONE if amount is None else f"{amount:+,.2f}",
        percent_of=_percent_of,
        commands=_commands,
    )
    return environment


def _percent_of(part: Decimal | None, whole: Decimal | None, sign: str = "") -> str:
    return f"{part / abs(whole):{sign}.1%}" if whole and part is not None else _NONE


def _commands(text: str) -> Markup:
    return Markup(re.sub("`([^`]+)`", r"<code>\1</code>", str(escape(text))))
