"""The regulated values as the tables that the SQL reads."""

from collections.abc import Iterable, Sequence
from typing import Any

import pyarrow as pa

from bolletta.lake import datasets
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.ledger.catalog import Part
from bolletta.tariffs.doubts import Doubts
from bolletta.tariffs.fields import TARIFF_CLASSES
from bolletta.tariffs.portale import ParameterFile, parameter_files, portale_rates
from bolletta.tariffs.rate_book import TABLE, Rate, RateBook
from bolletta.tariffs.regulation import RateValue

_TEXT, _FLAG, _WHOLE, _DAY = pa.string(), pa.bool_(), pa.int32(), pa.date32()
_TEXTS, _NUMBER, _EUROS = pa.list_(_TEXT), pa.decimal128(18, 8), pa.decimal128(12, 2)


def load_rate_tables(session: Session, book: RateBook, parts: Sequence[Part]) -> None:
    """Add to the book the rates that were loaded from files, and give the SQL its tables."""
    add_loaded_rates(session, book, parts)
    tables = {
        "tariff_classes": pa.table({"tariff_class": TARIFF_CLASSES}),
        "catalogue": _catalogue(book),
        "rates": _rates(book),
        "rules": _rules(book),
        "holidays": pa.table({"day": pa.array(sorted(book.holidays), _DAY)}),
        "compensation_scale": _compensation_scale(book),
    }
    for name, table in tables.items():
        session.load(name, table)


def add_loaded_rates(session: Session, book: RateBook, parts: Sequence[Part]) -> list[ParameterFile]:
    """Returns the parameter files, including those that a later one has replaced."""
    loaded, files = {part.dataset for part in parts}, []
    if datasets.PARAMETERS.name in loaded:
        session.bind(datasets.PARAMETERS, parts)
        files = parameter_files(session)
        book.rates += portale_rates(files, book)
    if datasets.RATES.name in loaded:
        session.bind(datasets.RATES, parts)
        for row in session.rows(sql_text("runs/loaded_rates")):
            name, source_id = row.pop("rate"), row.pop("source_id")
            book.rates.append(Rate(name, TABLE, "", RateValue.model_construct(**row), source_id))
    return files


def _table(rows: Iterable[dict[str, Any]], **columns: pa.DataType) -> pa.Table:
    return pa.Table.from_pylist(list(rows), pa.schema(columns.items()))


def _catalogue(book: RateBook) -> pa.Table:
    return _table(
        (
            vars(entry) | {"rate": name, "position": position, "people": entry.people and list(entry.people)}
            for position, (name, entry) in enumerate(book.catalogue.items())
        ),
        **dict.fromkeys(("rate", "description", "unit", "section", "measure", "last_resort"), _TEXT),
        **dict.fromkeys(("classes", "pass_through", "stands_for"), _TEXTS),
        position=_WHOLE,
        people=pa.list_(_WHOLE),
        credit=_FLAG,
        optional=_FLAG,
        rare=_FLAG,
        first_month=_DAY,
        last_month=_DAY,
    )


def _classes_by_doubt(rate: Rate, doubts: Doubts) -> dict[str | None, list[str]]:
    if rate.layer < TABLE:
        return {None: rate.dated.classes}
    classes: dict[str | None, list[str]] = {}
    for tariff_class in rate.dated.classes:
        classes.setdefault(doubts.slip(rate, tariff_class), []).append(tariff_class)
    return classes


def _rates(book: RateBook) -> pa.Table:
    doubts = Doubts(book)
    return _table(
        (
            vars(rate.dated)
            | {"rate": rate.name, "layer": rate.layer, "source_id": rate.source_id}
            | {"unit": rate.dated.unit or book.catalogue[rate.name].unit, "classes": classes, "doubt": doubt}
            for rate in book.rates
            if rate.name in book.catalogue
            for doubt, classes in _classes_by_doubt(rate, doubts).items()
        ),
        **dict.fromkeys(("rate", "unit", "source", "derived", "doubt"), _TEXT),
        layer=_WHOLE,
        source_id=pa.int64(),
        classes=_TEXTS,
        first_month=_DAY,
        last_month=_DAY,
        value=_NUMBER,
        second_hand=_FLAG,
    )


def _rules(book: RateBook) -> pa.Table:
    rows = (
        vars(value) | {"rule": name, "is_own": (name, month) in book.own_rules}
        for name, values in book.rules.items()
        for month, value in values.items()
    )
    return _table(rows, rule=_TEXT, first_month=_DAY, value=_NUMBER, source=_TEXT, is_own=_FLAG)


def _compensation_scale(book: RateBook) -> pa.Table:
    assert book.compensation, "the shipped rules have a scale"
    rows = (
        {"is_closing": is_closing, "delay_days": days, "amount_eur": amount, "source": book.compensation.source}
        for is_closing, scale in ((False, book.compensation.periodic), (True, book.compensation.closing))
        for days, amount in scale.items()
    )
    return _table(rows, is_closing=_FLAG, delay_days=_WHOLE, amount_eur=_EUROS, source=_TEXT)
