"""The regulated values in force for a home, each with the layer that it comes from."""

import difflib
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from pathlib import Path

from pydantic import ValidationError

from bolletta.errors import BollettaError
from bolletta.resources import TARIFFS_DIR
from bolletta.settings.base import file_error
from bolletta.tariffs.offer import Item
from bolletta.tariffs.regulation import (
    Catalogue,
    CatalogueEntry,
    Compensation,
    RateValue,
    Regulation,
    RuleValue,
    SourceDate,
)
from bolletta.tariffs.yaml_file import read_yaml

# Where two layers have a value for one rate, class and month, the higher wins.
# The operator's own are the loaded tables and the files of the home's tariffs/.
SHIPPED, PORTALE, TABLE, HOME = range(4)

CATALOGUE_FILE = TARIFFS_DIR / "catalogue.yaml"
_SAME_QUANTITY = (
    {"EUR/kWh", "EUR/kWh_with_losses"},
    {"EUR/year", "EUR/month"},
    {"EUR/kW/year", "EUR/kW/month"},
)


@dataclass(frozen=True)
class Rate:
    name: str
    layer: int
    file: str
    dated: RateValue
    source_id: int = 0  # of a loaded file; within a layer, the later wins

    def overlaps(self, name: str, value: RateValue) -> bool:
        return (
            self.name == name
            and self.dated.first_month <= value.last_month
            and value.first_month <= self.dated.last_month
            and not set(self.dated.classes).isdisjoint(value.classes)
        )


@cache
def shipped_catalogue() -> dict[str, CatalogueEntry]:
    try:
        return Catalogue.model_validate(read_yaml(CATALOGUE_FILE)).catalogue
    except ValidationError as error:
        raise file_error(CATALOGUE_FILE, error) from None


@dataclass(kw_only=True)
class RateBook:
    catalogue: dict[str, CatalogueEntry] = field(default_factory=shipped_catalogue)
    rates: list[Rate] = field(default_factory=list)
    source_dates: list[SourceDate] = field(default_factory=list)
    rules: dict[str, dict[date, RuleValue]] = field(default_factory=dict)
    own_rules: set[tuple[str, date]] = field(default_factory=set)  # the values that are not shipped
    holidays: set[date] = field(default_factory=set)
    items: dict[str, Item] = field(default_factory=dict)
    compensation: Compensation | None = None

    def add_regulation(self, regulation: Regulation, layer: int, path: Path) -> None:
        for name, values in regulation.rates.items():
            if name not in self.catalogue:
                raise BollettaError(f"{path}: rates.{name}: {unknown_name(name, self.catalogue, 'rate')}")
            for number, value in enumerate(values, 1):
                if value is None:
                    continue
                if layer == HOME and (fault := value_fault(self.catalogue[name], value) or self._overlap(name, value)):
                    raise BollettaError(f"{path}: rates.{name}.{number}: {fault}")
                self.rates.append(Rate(name, layer, path.name, value))
        for name, rule_values in regulation.rules.items():
            if layer == HOME and name not in self.rules:
                raise BollettaError(f"{path}: rules.{name}: {unknown_name(name, self.rules, 'rule')}")
            self.rules.setdefault(name, {}).update({value.first_month: value for value in rule_values})
            self.own_rules.update((name, value.first_month) for value in rule_values if layer == HOME)
        if layer == HOME and regulation.source_dates:
            raise BollettaError(f"{path}: source_dates: your own values need none, as they beat every parameter file")
        self.source_dates += regulation.source_dates
        self.holidays.update(day for holiday in regulation.holidays for day in holiday.dates())
        self.items.update(regulation.items)
        self.compensation = regulation.compensation or self.compensation

    def source_date(self, month: date) -> date | None:
        """Of the shipped values of that month that a parameter file could replace."""
        dates = (each.published_on for each in self.source_dates if each.first_month <= month <= each.last_month)
        return next(dates, None)

    def _overlap(self, name: str, value: RateValue) -> str | None:
        other = next((rate for rate in self.rates if rate.layer == HOME and rate.overlaps(name, value)), None)
        return f"overlaps the value from {other.dated.first_month:%Y-%m} in {other.file}" if other else None


def unknown_name(name: str, known: Collection[str], kind: str) -> str:
    close = difflib.get_close_matches(name, known, n=1)
    return f"no {kind} is called {name}" + (f"; did you mean {close[0]}?" if close else "")


def value_fault(entry: CatalogueEntry, value: RateValue) -> str | None:
    """Why that cannot be a value of that rate."""
    units = next((units for units in _SAME_QUANTITY if entry.unit in units), {entry.unit})
    if entry.section != "sales":
        units = units - {"EUR/kWh_with_losses"}
    if value.unit and value.unit not in units:
        return f"its unit is {' or '.join(sorted(units))}"
    if entry.unit == "ratio" and not 0 <= value.value < 1:
        return "write a ratio, such as 0.10 for 10%"
    figure = f"{value.value.normalize():f}"
    if "EUR/kWh" in units and abs(value.value) >= 1:
        return f"{figure} is too large for EUR/kWh; is it in EUR/MWh or in cents?"
    if entry.unit == "EUR/kvarh" and abs(value.value) >= 1:
        return f"{figure} is too large for EUR/kvarh; is it in cents?"
    if entry.credit and value.value < 0:
        return "it is credited: write it without the minus"
    if entry.at_most and value.value > entry.at_most:
        wanted = "a day's" if entry.unit == "EUR/day" else "one instalment"
        return f"{figure} is too large; if it is the year's amount, write {wanted}"
    if not set(value.classes) & set(entry.classes):
        return f"only {', '.join(entry.classes)} owe this rate"
    return None
