"""Finding the value of a rate among some layers, and comparing values whose units differ."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from bolletta.civil_time import add_months
from bolletta.tariffs.rate_book import Rate, shipped_catalogue

# What six decimals leave unsaid, once a value is summed from parts or turned into another unit.
ROUNDING_SLACK = Decimal("0.000005")
_MONTHS_A_YEAR = 12


class RateLookup:
    def __init__(self, rates: Iterable[Rate]) -> None:
        self._by_name: dict[str, list[Rate]] = defaultdict(list)
        for rate in sorted(rates, key=lambda rate: (rate.layer, rate.source_id), reverse=True):
            self._by_name[rate.name].append(rate)

    def find(self, name: str, tariff_class: str, month: date) -> Rate | None:
        """The value that wins, as in `rate_card`."""
        for rate in self._by_name[name]:
            if rate.dated.first_month <= month <= rate.dated.last_month and tariff_class in rate.dated.classes:
                return rate
        return None

    def last_before(self, name: str, tariff_class: str, month: date) -> Rate | None:
        """The value in force in the latest earlier month that has one."""
        earlier = [
            rate
            for rate in self._by_name[name]
            if rate.dated.first_month < month and tariff_class in rate.dated.classes
        ]
        return max(earlier, key=lambda rate: min(rate.dated.last_month, add_months(month, -1)), default=None)

    def amount(self, rate: Rate, tariff_class: str) -> Decimal:
        """In the catalogue's unit. Losses are those last known by the value's first month, else none."""
        value, unit, usual = rate.dated.value, rate.dated.unit, shipped_catalogue()[rate.name].unit
        if unit in (None, usual):
            return value
        if unit != "EUR/kWh_with_losses":
            return value * _MONTHS_A_YEAR if usual.endswith("/year") else value / _MONTHS_A_YEAR
        month = rate.dated.first_month
        known = [
            loss.dated
            for loss in self._by_name["loss_factor"]
            if tariff_class in loss.dated.classes and loss.dated.first_month <= month
        ]
        return value * (1 + max(known, key=lambda loss: min(loss.last_month, month)).value) if known else value

    def agree(self, one: Rate, other: Rate, tariff_class: str) -> bool:
        is_rounded = any(rate.dated.derived for rate in (one, other)) or one.dated.unit != other.dated.unit
        gap = abs(self.amount(one, tariff_class) - self.amount(other, tariff_class))
        return gap <= (ROUNDING_SLACK if is_rounded else 0)
