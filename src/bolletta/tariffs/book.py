"""Everything in force for a home: the shipped tariffs with the home's own on top."""

import difflib
import hashlib
import re
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.resources import TARIFFS_DIR
from bolletta.settings.base import file_error
from bolletta.tariffs.offer import Item, Offer
from bolletta.tariffs.regulation import Catalogue, CatalogueEntry, Compensation, RateValue, Regulation, RuleValue
from bolletta.tariffs.yaml_file import read_yaml

# Where two layers have a value for one rate, class and month, the higher wins.
SHIPPED, PORTALE, HOME = 0, 1, 2

_CATALOGUE_FILE = TARIFFS_DIR / "catalogue.yaml"
_SAME_QUANTITY = (
    {"EUR/kWh", "EUR/kWh_with_losses"},
    {"EUR/year", "EUR/month"},
    {"EUR/kW/year", "EUR/kW/month"},
)
Model = TypeVar("Model", bound=BaseModel)


@dataclass(frozen=True)
class Rate:
    name: str
    layer: int
    file: str
    dated: RateValue


@dataclass
class TariffBook:
    catalogue: dict[str, CatalogueEntry]
    digest: str
    offers: dict[str, Offer] = field(default_factory=dict)
    rates: list[Rate] = field(default_factory=list)
    rules: dict[str, dict[date, RuleValue]] = field(default_factory=dict)
    holidays: set[date] = field(default_factory=set)
    items: dict[str, Item] = field(default_factory=dict)
    compensation: Compensation | None = None


def tariffs_digest(home: Home) -> str:
    """Changes whenever a tariff file does, wherever the installation or the home is moved."""
    digest = hashlib.sha256()
    for folder in (TARIFFS_DIR, home.tariffs):
        for path in _yaml_files(folder):
            digest.update(path.relative_to(folder).as_posix().encode() + hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()


def load_book(home: Home) -> TariffBook:
    book = TariffBook(_catalogue(), tariffs_digest(home))
    for layer, folder in ((SHIPPED, TARIFFS_DIR), (HOME, home.tariffs)):
        offer_files: dict[str, Path] = {}
        for path in _yaml_files(folder):
            if path == _CATALOGUE_FILE:
                continue
            model = _shipped_model(path) if layer == SHIPPED else _model(path)
            _check_item_rates(book, model.items, path)
            if isinstance(model, Regulation):
                _add_regulation(book, model, layer, path)
                continue
            if not re.fullmatch(r"[a-z0-9][a-z0-9_-]*", path.stem):
                raise BollettaError(f"{path}: an offer's id is its file's name: use a-z, 0-9, - and _")
            if (other := offer_files.setdefault(path.stem, path)) != path:
                raise BollettaError(f"{path}: the offer {path.stem} is also in {other}")
            book.offers[path.stem] = model
    return book


def unknown_name(name: str, known: Collection[str], kind: str) -> str:
    close = difflib.get_close_matches(name, known, n=1)
    return f"no {kind} is called {name}" + (f"; did you mean {close[0]}?" if close else "")


def _yaml_files(folder: Path) -> list[Path]:
    found = (path for path in folder.rglob("*") if path.suffix.lower() in (".yaml", ".yml"))
    return sorted(path for path in found if not any(part.startswith(".") for part in path.relative_to(folder).parts))


@cache
def _catalogue() -> dict[str, CatalogueEntry]:
    return _validated(Catalogue, read_yaml(_CATALOGUE_FILE), _CATALOGUE_FILE).catalogue


def _model(path: Path) -> Offer | Regulation:
    content = read_yaml(path)
    if path.parent.name == "offers" or content.keys() & {"name", "energy", "formulations"}:
        return _validated(Offer, content, path)
    return _validated(Regulation, content, path)


_shipped_model = cache(_model)


def _validated(model: type[Model], content: dict[str, Any], path: Path) -> Model:
    try:
        return model.model_validate(content)
    except ValidationError as error:
        raise file_error(path, error) from None


def _check_item_rates(book: TariffBook, items: dict[str, Item], path: Path) -> None:
    amounts = [name for name, entry in book.catalogue.items() if entry.unit == "EUR"]
    for name, item in items.items():
        if item.rate and item.rate not in amounts:
            raise BollettaError(f"{path}: items.{name}.rate: {unknown_name(item.rate, amounts, 'one-off rate')}")


def _add_regulation(book: TariffBook, regulation: Regulation, layer: int, path: Path) -> None:
    for name, values in regulation.rates.items():
        if name not in book.catalogue:
            raise BollettaError(f"{path}: rates.{name}: {unknown_name(name, book.catalogue, 'rate')}")
        for number, value in enumerate(values, 1):
            if layer == HOME and (fault := _rate_fault(book, name, value)):
                raise BollettaError(f"{path}: rates.{name}.{number}: {fault}")
            book.rates.append(Rate(name, layer, path.name, value))
    for name, rule_values in regulation.rules.items():
        if layer == HOME and name not in book.rules:
            raise BollettaError(f"{path}: rules.{name}: {unknown_name(name, book.rules, 'rule')}")
        book.rules.setdefault(name, {}).update({value.first_month: value for value in rule_values})
    book.holidays.update(day for holiday in regulation.holidays for day in holiday.dates())
    book.items.update(regulation.items)
    book.compensation = regulation.compensation or book.compensation


def _rate_fault(book: TariffBook, name: str, value: RateValue) -> str | None:
    entry = book.catalogue[name]
    units = next((units for units in _SAME_QUANTITY if entry.unit in units), {entry.unit})
    if entry.section != "sales":
        units = units - {"EUR/kWh_with_losses"}
    if value.unit and value.unit not in units:
        return f"its unit is {' or '.join(sorted(units))}"
    if entry.unit == "ratio" and not 0 <= value.value < 1:
        return "write a ratio, such as 0.10 for 10%"
    if "EUR/kWh" in units and abs(value.value) >= 1:
        return f"{value.value} is too large for EUR/kWh; is it in EUR/MWh or in cents?"
    if not set(value.classes) & set(entry.classes):
        return f"only {', '.join(entry.classes)} owe this rate"
    for other in book.rates:
        if (
            (other.name, other.layer) == (name, HOME)
            and set(other.dated.classes) & set(value.classes)
            and other.dated.first_month <= value.last_month
            and value.first_month <= other.dated.last_month
        ):
            return f"overlaps the value from {other.dated.first_month:%Y-%m} in {other.file}"
    return None
