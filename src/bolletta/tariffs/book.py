"""Everything in force for a home: the shipped tariffs with the home's own on top."""

import hashlib
import os
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from pydantic import ValidationError

from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.resources import TARIFFS_DIR
from bolletta.settings.base import file_error
from bolletta.tariffs.charges import Item
from bolletta.tariffs.offer import Offer
from bolletta.tariffs.rate_book import CATALOGUE_FILE, HOME, SHIPPED, RateBook, unknown_name, value_fault
from bolletta.tariffs.regulation import RateValue, Regulation
from bolletta.tariffs.yaml_file import parse_yaml

_OFFER_KEYS = {"name", "energy", "formulations"}
_STARTS_WITH_AN_OFFER_KEY = re.compile(rf"^({'|'.join(_OFFER_KEYS)}):".encode(), re.MULTILINE)


@dataclass(kw_only=True)
class TariffBook(RateBook):
    digest: str
    offers: dict[str, Offer] = field(default_factory=dict)
    definitions: dict[str, bytes] = field(default_factory=dict)  # each offer's file


@dataclass(frozen=True)
class _File:
    layer: int
    path: Path
    name: str  # within its folder
    content: bytes
    is_offer: bool


def tariffs_digest(home: Home, offers: Collection[str] | None = None) -> str:
    """Changes whenever the regulated values or one of those offers do, wherever the installation or the home is."""
    return _digest(list(_files(home, offers)))


def load_book(home: Home, offers: Collection[str] | None = None) -> TariffBook:
    """With `offers`, the other offers' files are not even parsed: a home may keep the whole market's."""
    files = list(_files(home, offers))
    book = TariffBook(digest=_digest(files))
    offer_files: dict[tuple[int, str], Path] = {}
    for file in files:
        path = file.path
        if path == CATALOGUE_FILE:
            continue
        if not file.is_offer:
            regulation = _regulation(file.content, path)
            _check_item_rates(book, regulation.items, path)
            book.add_regulation(regulation, file.layer, path)
        elif (other := offer_files.setdefault((file.layer, path.stem), path)) != path:
            raise BollettaError(f"{path}: the offer {path.stem} is also in {other}")
        else:
            _add_offer(book, file)
    return book


def offer_ids(home: Home) -> list[str]:
    return sorted({file.path.stem for file in _files(home, None) if file.is_offer})


@lru_cache(maxsize=256)
def parse_offer(content: bytes, path: Path) -> Offer:
    try:
        return Offer.model_validate(parse_yaml(content, path))
    except ValidationError as error:
        raise file_error(path, error) from None


@lru_cache(maxsize=64)
def _regulation(content: bytes, path: Path) -> Regulation:
    try:
        return Regulation.model_validate(parse_yaml(content, path))
    except ValidationError as error:
        raise file_error(path, error) from None


def _digest(files: list[_File]) -> str:
    digest = hashlib.sha256()
    for file in files:
        digest.update(file.name.encode() + hashlib.sha256(file.content).digest())
    return digest.hexdigest()


def _files(home: Home, offers: Collection[str] | None) -> Iterator[_File]:
    wanted = None if offers is None else set(offers)
    for layer, folder in ((SHIPPED, TARIFFS_DIR), (HOME, home.tariffs)):
        found = []
        for parent, folders, names in os.walk(folder):
            folders[:] = [name for name in folders if not name.startswith(".")]
            holds_offers = Path(parent).name == "offers"
            for name in names:
                stem, _, suffix = name.lower().rpartition(".")
                is_wanted = wanted is None or stem in wanted
                if stem and suffix in ("yaml", "yml") and not name.startswith(".") and (is_wanted or not holds_offers):
                    found.append((Path(parent, name), holds_offers, is_wanted))
        for path, holds_offers, is_wanted in sorted(found):
            content = path.read_bytes()
            is_offer = holds_offers or (layer == HOME and _is_offer(content, path))
            if is_wanted or not is_offer:
                yield _File(layer, path, path.relative_to(folder).as_posix(), content, is_offer)


def _is_offer(content: bytes, path: Path) -> bool:
    if _STARTS_WITH_AN_OFFER_KEY.search(content):
        return True
    try:
        return not _OFFER_KEYS.isdisjoint(parse_yaml(content, path))
    except BollettaError:
        return False  # and reading it as regulated values says what is wrong


def _add_offer(book: TariffBook, file: _File) -> None:
    path = file.path
    offer = parse_offer(file.content, path)
    if not re.fullmatch(r"[a-z0-9][a-z0-9_-]*", path.stem):
        raise BollettaError(f"{path}: an offer's id is its file's name: use a-z, 0-9, - and _")
    _check_item_rates(book, offer.items, path)
    _check_own_rates(book, offer, path)
    book.offers[path.stem], book.definitions[path.stem] = offer, file.content


def _check_item_rates(book: TariffBook, items: dict[str, Item], path: Path) -> None:
    for name, item in items.items():
        amounts = [rate for rate, entry in book.catalogue.items() if entry.unit == "EUR"]
        if item.rate and item.rate not in amounts:
            raise BollettaError(f"{path}: items.{name}.rate: {unknown_name(item.rate, amounts, 'one-off rate')}")


def _check_own_rates(book: TariffBook, offer: Offer, path: Path) -> None:
    for name, values in offer.rates.items():
        passed = {rate for rate, entry in book.catalogue.items() if set(entry.pass_through) & set(offer.pass_through)}
        if name not in passed:
            raise BollettaError(f"{path}: rates.{name}: {unknown_name(name, passed, 'rate that it passes through')}")
        entry = book.catalogue[name]
        for number, own in enumerate(values, 1):
            if fault := value_fault(entry, RateValue.model_construct(classes=entry.classes, **vars(own))):
                raise BollettaError(f"{path}: rates.{name}.{number}: {fault}")
