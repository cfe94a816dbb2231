"""A file to fill in with the rates that a month lacks."""

import csv
import io
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby

from bolletta.billing.rate_outlook import build_terms_in_use
from bolletta.civil_time import add_months
from bolletta.home import Home
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.tariffs.fields import TARIFF_CLASSES
from bolletta.tariffs.portale import PUBLISHED_RATES, quarter_of
from bolletta.tariffs.rate_book import shipped_catalogue
from bolletta.tariffs.shorthand import classes_text

YAML_HEADING = """\
# Rates to fill in. Keep this file in the home's tariffs/.
# An entry counts once it has a value: check its months and its unit, and say in `source` where you read it.
# Your values beat every parameter file, so leave blank what the Portale Offerte's file will bring.
"""
_SOURCE = "entered by the operator"
_LOOK_BACK_MONTHS = 24  # the most that the setting allows


@dataclass(frozen=True)
class Blank:
    rate: str
    classes: str
    first_month: date
    last_month: date
    unit: str
    note: str


def blanks(home: Home, month: date, tariff_class: str | None) -> list[Blank]:
    """For that class, else for those of the month's contracts, else for all."""
    carrying = home.settings.model_copy(update={"provisional_rates_months": _LOOK_BACK_MONTHS})
    with Session(replace(home, settings=carrying)) as session:
        build_terms_in_use(session, [month])
        in_use = session.column("select distinct tariff_class from terms_in_use where tariff_class is not null")
        session.set(classes=[tariff_class] if tariff_class else in_use or list(TARIFF_CLASSES))
        rows = session.rows(sql_text("exports/rate_template"))
    found = []
    for row in rows:
        entry = shipped_catalogue()[row["rate"]]
        note = f"last: {row['last_figure']} in {row['value_month']:%Y-%m}" if row["value_month"] else "no earlier value"
        note += "; only if it is due again" * (entry.optional and not entry.yearly)
        published = {each for name, classes in PUBLISHED_RATES if name == row["rate"] for each in classes}
        period_end = month.replace(month=12) if entry.yearly else add_months(quarter_of(month), 2)
        last_month = month if entry.monthly else period_end
        # Apart, so that filling in a class that the file lacks does not overrule it for the others.
        for is_published in (True, False):
            if classes := [each for each in row["classes"] if (each in published) == is_published]:
                its_note = note + "; the Portale's file brings it" * is_published
                found.append(Blank(row["rate"], classes_text(classes), month, last_month, row["unit"], its_note))
    return found


def yaml_entries(found: list[Blank]) -> str:
    lines = ["rates:"] if found else []
    for rate, its_blanks in groupby(found, lambda blank: blank.rate):
        lines.append(f"  {rate}:  # {shipped_catalogue()[rate].description}")
        for blank in its_blanks:
            lines += [
                f"    - classes: [{blank.classes}]",
                f"      from: {blank.first_month:%Y-%m}",
                f"      to: {blank.last_month:%Y-%m}",
                f"      value:  # {blank.note}",
                f"      unit: {blank.unit}",
                f"      source: {_SOURCE}",
            ]
    return "".join(f"{line}\n" for line in lines)


def csv_table(found: list[Blank]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["rate", "classes", "from", "to", "value", "unit", "source", "note"])
    for blank in found:
        months = (f"{month:%Y-%m}" for month in (blank.first_month, blank.last_month))
        writer.writerow([blank.rate, blank.classes, *months, "", blank.unit, "", blank.note])
    return text.getvalue()
