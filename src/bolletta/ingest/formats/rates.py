"""The operator's table of regulated rates. Any bad row refuses it."""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any, get_args

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bolletta.civil_time import last_day
from bolletta.ingest.document import Refused
from bolletta.ingest.tables.dates import parse_day
from bolletta.ingest.tables.layout import Layout
from bolletta.ingest.tables.reader import TableFormat
from bolletta.ingest.tables.table import Table
from bolletta.lake.datasets import RATES

_LARGEST_VALUE = 10_000_000
_UNIT_SPELLINGS = {
    "EUR/kWh_with_losses": "EUR/kWh con perdite",
    "EUR/year": "EUR/anno, EUR/POD/anno, EUR/punto/anno",
    "EUR/month": "EUR/mese, EUR/POD/mese, EUR/punto/mese",
    "EUR/kW/year": "EUR/kW/anno",
    "EUR/kW/month": "EUR/kW/mese",
    "EUR/day": "EUR/giorno",
    "cEUR/kWh_with_losses": "cEUR/kWh con perdite",
    "cEUR/year": "cEUR/anno, cEUR/POD/anno, cEUR/punto/anno",
    "cEUR/kW/year": "cEUR/kW/anno",
    "EUR/MWh_with_losses": "EUR/MWh con perdite",
}
# ARERA and Terna publish in these: each with its unit here, and how many of them make one of it.
_SMALLER_UNITS = {
    "cEUR/kWh": ("EUR/kWh", 100),
    "cEUR/kWh_with_losses": ("EUR/kWh_with_losses", 100),
    "cEUR/kvarh": ("EUR/kvarh", 100),
    "cEUR/year": ("EUR/year", 100),
    "cEUR/kW/year": ("EUR/kW/year", 100),
    "EUR/MWh": ("EUR/kWh", 1000),
    "EUR/MWh_with_losses": ("EUR/kWh_with_losses", 1000),
}
_LAST_DECIMAL = Decimal("0.00000001")


def read_rates(table: Table) -> dict[str, pa.Table]:
    # The tariffs' models are slow to import, and most loads have no use for them.
    from bolletta.tariffs.fields import Unit, expand_classes

    def classes(text: str) -> list[str]:
        try:
            return expand_classes(re.findall(r"[^\s,;/|+\[\]]+", text.upper()) or [text])
        except ValueError as error:
            raise ValueError(f"names no class: {error}") from None

    is_filled = table.filled("value")
    if not is_filled.any():
        raise Refused(table.place(), "no row has a value")
    table.warn(~is_filled, "value", "is empty, so the row is left out")
    table.keep(is_filled)
    table.require("rate", "classes", "from", "to")
    columns = {
        "rate": table.text("rate", pc.utf8_lower),
        "classes": table.parsed("classes", classes, pa.list_(pa.string())),
        "first_month": table.parsed("from", lambda text: _month(text, is_end=False), pa.date32()),
        "last_month": table.parsed("to", lambda text: _month(text, is_end=True), pa.date32()),
        "value": table.decimals("value", RATES.content.field("value").type, signed=True),
        "unit": table.choice("unit", dict.fromkeys((*get_args(Unit), *_SMALLER_UNITS), "") | _UNIT_SPELLINGS),
        "source": table.text("source").fill_null(re.split(r"[/\\]", table.document.name)[-1]),
        "derived": table.text("derived"),
        "second_hand": table.flags("second_hand").fill_null(False),
    }
    rows = [_in_our_unit(row) for row in pa.table(columns).to_pylist()]
    causes = list(_faults(table, rows))
    table.fault(np.array([bool(cause) for cause in causes]), None, lambda row: causes[row] or "")
    by_class = [row | {"tariff_class": each} for row in rows for each in row["classes"]]
    return {RATES.name: pa.Table.from_pylist(by_class, RATES.content)}


def _in_our_unit(row: dict[str, Any]) -> dict[str, Any]:
    if row["unit"] not in _SMALLER_UNITS:
        return row
    unit, divisor = _SMALLER_UNITS[row["unit"]]
    return row | {"unit": unit, "value": (row["value"] / divisor).quantize(_LAST_DECIMAL)}


def _month(text: str, *, is_end: bool) -> date:
    """A month, or the day that a spreadsheet has made of it."""
    if found := re.fullmatch(r"(\d{4})[-/](\d\d?)", text, re.ASCII):
        text = f"{found[1]}-{found[2]}-01"
    elif found := re.fullmatch(r"(\d\d?)[-/](\d{4})", text, re.ASCII):
        text = f"{found[2]}-{found[1]}-01"
    elif re.fullmatch(r"[a-z]+\.?[-/ ](\d\d){1,2}", text, re.ASCII | re.IGNORECASE):
        text = f"1 {text}"
    try:
        day = parse_day(text)
    except ValueError:
        raise ValueError("is not a month: write YYYY-MM") from None
    if day.day != 1 and not (is_end and day == last_day(day)):
        raise ValueError(f"is not the {'last' if is_end else 'first'} day of a month, and rates go by whole months")
    return day.replace(day=1)


def _faults(table: Table, rows: list[dict[str, Any]]) -> Iterator[str | None]:
    from bolletta.tariffs.rate_book import TABLE, Rate, shipped_catalogue, unknown_name, value_fault
    from bolletta.tariffs.regulation import RateValue

    catalogue = shipped_catalogue()
    seen: dict[str, list[Rate]] = {}
    for number, row in enumerate(rows):
        name, value = row["rate"], RateValue.model_construct(**row)
        earlier = seen.setdefault(name, [])
        if name not in catalogue:
            yield unknown_name(name, catalogue, "rate")
        elif value.last_month < value.first_month:
            yield "`to` is before `from`"
        elif abs(value.value) >= _LARGEST_VALUE:
            yield "the value is too large"
        elif other := next((rate for rate in earlier if rate.overlaps(name, value)), None):
            yield f"{other.file} gives {name} for the same class and month"
        else:
            yield value_fault(catalogue[name], value)
        earlier.append(Rate(name, TABLE, table.line(number), value))


LAYOUT = Layout(
    "rates",
    {
        "rate": "componente, corrispettivo",
        "classes": "classi, classe, class, tariff class",
        "from": "dal, da, valido dal",
        "to": "al, a, valido al",
        "value": "valore",
        "unit": "unità, unità di misura",
        "source": "fonte",
        "derived": "derivato",
        "second_hand": "fonte indiretta",
        "note": "nota, notes",
    },
    required=[("rate", "classes", "from", "to", "value")],
    numeric=("value",),
)
FORMATS = [TableFormat(LAYOUT, read_rates)]
