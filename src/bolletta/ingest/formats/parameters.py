"""The Portale Offerte's parameter file, whose only date is in its name."""

import re
from datetime import date

import pyarrow as pa
import pyarrow.compute as pc

from bolletta.ingest.document import Refused
from bolletta.ingest.formats import limits
from bolletta.ingest.tables.layout import Layout
from bolletta.ingest.tables.reader import TableFormat
from bolletta.ingest.tables.table import Table
from bolletta.lake.datasets import PARAMETERS


def date_in_name(name: str) -> date | None:
    """The one day (`20261004`) or quarter (`2026Q3`, as its first day) that a file's own name gives."""
    own_name = re.split(r"[/\\]", name)[-1]
    days = re.findall(r"(?<!\d)(20\d\d)-?(\d\d)-?(\d\d)(?!\d)", own_name, re.ASCII)
    quarters = re.findall(r"(?<!\d)(20\d\d)[-_ ]?Q([1-4])(?!\d)", own_name, re.ASCII | re.IGNORECASE)
    try:
        found = {date(*map(int, day)) for day in days}
    except ValueError:
        return None
    found = found or {date(int(year), int(quarter) * 3 - 2, 1) for year, quarter in quarters}
    return found.pop() if len(found) == 1 else None


def read_parameters(table: Table) -> dict[str, pa.Table]:
    if (published_on := date_in_name(table.document.name)) is None:
        raise Refused(
            "",
            "the parameters have no date but the one in the file's name: keep the Portale Offerte's name, "
            "which ends like _20261004.csv, or put one quarter in it, like _2026Q4.csv",
        )
    table.require("nome_parametro")
    names = table.text("nome_parametro", pc.utf8_lower)
    values = table.decimals("valore", PARAMETERS.content.field("value").type, signed=True)
    table.refuse_absurd("valore", values, limits.MOST_EUR)
    table.warn(~table.filled("valore"), "valore", "is empty, so the parameter has no value")
    first = table.unique_rows([names], [values], "parameter")
    rows = pa.table([pa.repeat(published_on, len(table)), names, values], schema=PARAMETERS.content)
    return {PARAMETERS.name: rows.filter(first & table.filled("valore"))}


LAYOUT = Layout(
    "Portale Offerte parameters",
    {"nome_parametro": "", "valore": ""},
    required=[("nome_parametro", "valore")],
    has_other_columns=True,
)
FORMATS = [TableFormat(LAYOUT, read_parameters)]
