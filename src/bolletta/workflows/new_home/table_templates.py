"""An empty Excel table for each format that operators fill in themselves, in Italian."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import xlsxwriter

from bolletta.ingest.document import Document, Refused
from bolletta.ingest.recognition import TABLE_FORMATS
from bolletta.ingest.tables.grid import Grid
from bolletta.ingest.tables.layout import Layout
from bolletta.ingest.tables.months import MONTH_HEADINGS
from bolletta.ingest.tables.reader import TableFormat
from bolletta.ingest.tables.table import Table
from bolletta.reports.reconciling import their_table

# A publisher's file has columns that billing does not use, or a notation of its own.
OPERATORS_FORMATS = [
    *(each for each in TABLE_FORMATS if not each.layout.has_other_columns and not each.layout.decimal_mark),
    their_table.FORMAT,
]

_LAST_ROW = 1_048_575
_LONGEST_EXCEL_TEXT = 255
_ACRONYMS = {"pod", "iva", "cap", "pec", "cig", "cup", "iban", "tv", "pun", "pra", "f1", "f2", "f3"}


@dataclass(frozen=True)
class Expected:
    """What a column takes. Text stays text, so that Excel drops no leading zero."""

    hint: str = ""
    number_format: str = "@"
    values: Sequence[str] = ()


_DAY, _MONTH = Expected("Data, come 31/05/2026", "dd/mm/yyyy"), Expected("Mese, come 2026-05")


class _Observer(Table):
    """A table with no rows that notes how a format reads each column, so that a template cannot go out of date."""

    def __init__(self, layout: Layout) -> None:
        header = layout.match(list(layout.columns))
        columns = {name: pa.chunked_array([], pa.string()) for name in header.positions}
        super().__init__(Grid(header, columns, np.zeros(0, np.int64)), Document("template", b""))
        self.expected: dict[str, Expected] = {"pod": Expected("Come IT001E12345678")}

    def choice(self, name: str, spellings: Mapping[str, str]) -> pa.Array:
        # Codes such as BT and N3.5 are their own best name.
        values = [value if value.isupper() else words.split(", ")[0] or value for value, words in spellings.items()]
        self.expected.setdefault(name, Expected(f"Uno tra: {', '.join(values)}", values=values))
        return super().choice(name, spellings)

    def flags(self, name: str) -> pa.Array:
        self.expected[name] = Expected("sì o no", values=("sì", "no"))
        return super().flags(name)

    def days(self, name: str, *arguments: Any, **options: Any) -> pa.Array:
        self.expected[name] = _DAY
        return super().days(name, *arguments, **options)

    def whole_numbers(self, name: str, lowest: int, highest: int) -> pa.Array:
        self.expected[name] = Expected(f"Numero intero da {lowest} a {highest}", "0")
        return super().whole_numbers(name, lowest, highest)


def expected_values(table_format: TableFormat) -> dict[str, Expected]:
    layout = table_format.layout
    observer = _Observer(layout)
    with suppress(Refused):  # some formats stop at once when no row has a value
        table_format.read(observer)
    numbers = {name: Expected(f"Numero{_unit(name)}", "General") for name in layout.numeric}
    months = {name: _MONTH for name, others in layout.columns.items() if others.startswith(MONTH_HEADINGS)}
    return {
        name: ({"date": _DAY} | months | numbers | observer.expected).get(name, Expected()) for name in layout.columns
    }


def italian_heading(layout: Layout, name: str) -> str:
    """A column's first other heading."""
    heading = layout.columns[name].split(", ")[0].removeprefix("?") or name
    words = " ".join(word.upper() if word in _ACRONYMS else word for word in heading.split()).replace("kwh", "kWh")
    return words[0].upper() + words[1:]


def write_template(table_format: TableFormat, path: Path) -> None:
    layout = table_format.layout
    always = set(layout.required[0]).intersection(*(names for names in layout.required if "cancelled" not in names))
    with xlsxwriter.Workbook(path, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Dati")
        style = {"bold": True, "bottom": 1}
        plain, marked = (book.add_format(style | {"bg_color": colour}) for colour in ("#edf0f3", "#fbe3a4"))
        for place, (name, expected) in enumerate(expected_values(table_format).items()):
            heading = italian_heading(layout, name)
            hint = f"{'Obbligatorio. ' * (name in always)}{expected.hint}".strip()
            width = max(len(heading) + 3, 17, *(len(value) + 3 for value in expected.values))
            sheet.set_column(place, place, width, book.add_format({"num_format": expected.number_format}))
            sheet.write_string(0, place, heading, marked if name in always else plain)
            sheet.write_comment(0, place, f"{hint}\nNel manuale: {name}", {"x_scale": 2})
            rule: dict[str, object] = {"validate": "any", "input_message": hint[:_LONGEST_EXCEL_TEXT]}
            if 0 < len(",".join(expected.values)) <= _LONGEST_EXCEL_TEXT:
                # Other spellings load too, so Excel only warns.
                rule |= {"validate": "list", "source": list(expected.values), "error_type": "warning"}
            sheet.data_validation(1, place, _LAST_ROW, place, rule)
        sheet.freeze_panes(1, 1)


def _unit(name: str) -> str:
    units = {"eur_mwh": "EUR/MWh", "eur": "euro", "kwh": "kWh", "kw": "kW", "vat_rate": "percentuale, come 22"}
    return next((f", in {unit}" for ending, unit in units.items() if name.endswith(ending)), "")
