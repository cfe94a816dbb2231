"""Everything in force for a home: the shipped tariffs with the home's own on top."""

import hashlib
import re
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.resources import TARIFFS_DIR
from bolletta.settings.base import file_error
from bolletta.tariffs.offer import Item, Offer
from bolletta.tariffs.rate_book import CATALOGUE_FILE, HOME, SHIPPED, RateBook, unknown_name
from bolletta.tariffs.regulation import Regulation
from bolletta.tariffs.yaml_file import read_yaml

Model = TypeVar("Model", bound=BaseModel)


@dataclass(kw_only=True)
class TariffBook(RateBook):
    digest: str
    offers: dict[str, Offer] = field(default_factory=dict)


def tariffs_digest(home: Home) -> str:
    """Changes whenever a tariff file does, wherever the installation or the home is moved."""
    digest = hashlib.sha256()
    for folder in (TARIFFS_DIR, home.tariffs):
        for path in _yaml_files(folder):
            digest.update(path.relative_to(folder).as_posix().encode() + hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()


def load_book(home: Home) -> TariffBook:
    book = TariffBook(digest=tariffs_digest(home))
    for layer, folder in ((SHIPPED, TARIFFS_DIR), (HOME, home.tariffs)):
        offer_files: dict[str, Path] = {}
        for path in _yaml_files(folder):
            if path == CATALOGUE_FILE:
                continue
            model = _shipped_model(path) if layer == SHIPPED else _model(path)
            _check_item_rates(book, model.items, path)
            if isinstance(model, Regulation):
                book.add_regulation(model, layer, path)
                continue
            if not re.fullmatch(r"[a-z0-9][a-z0-9_-]*", path.stem):
                raise BollettaError(f"{path}: an offer's id is its file's name: use a-z, 0-9, - and _")
            if (other := offer_files.setdefault(path.stem, path)) != path:
                raise BollettaError(f"{path}: the offer {path.stem} is also in {other}")
            book.offers[path.stem] = model
    return book


def _yaml_files(folder: Path) -> list[Path]:
    found = (path for path in folder.rglob("*") if path.suffix.lower() in (".yaml", ".yml"))
    return sorted(path for path in found if not any(part.startswith(".") for part in path.relative_to(folder).parts))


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
