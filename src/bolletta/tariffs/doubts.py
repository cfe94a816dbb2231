"""What is worth a second look in rates that have just been loaded. Official files have been wrong."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from bolletta.civil_time import add_months, month_range
from bolletta.tariffs.portale import PUBLISHED_RATES, ParameterFile
from bolletta.tariffs.rate_book import HOME, PORTALE, SHIPPED, TABLE, Rate, RateBook
from bolletta.tariffs.rate_lookup import RateLookup
from bolletta.tariffs.shorthand import classes_text, months_text

SHARP_CHANGE = Decimal("0.2")
SLIP_FACTOR = 5  # a wrong unit or decimal place makes a value ten times off or more; the seasons, less than this
_SAME_FIGURE = Decimal("0.02")

Place = tuple[str, str, date]  # a rate, a class and a month


class Doubts:
    """`book` already holds the loaded rates."""

    def __init__(self, book: RateBook) -> None:
        self._book = book
        self._in_force = RateLookup(book.rates)
        self._shipped = RateLookup(rate for rate in book.rates if rate.layer == SHIPPED)

    def of_parameter_file(self, file: ParameterFile, files: Sequence[ParameterFile]) -> list[str]:
        """`files` are all of them, from the earliest."""
        earlier = [other for other in files[: files.index(file)] if other.quarter == file.quarter]
        later = [other for other in files[files.index(file) + 1 :] if other.quarter == file.quarter]
        given = RateLookup(file.rates)
        siblings = [(other.published_on, RateLookup(other.rates)) for other in reversed(earlier or later)]
        found = {}
        for name, classes in PUBLISHED_RATES:
            for month in month_range(file.quarter, add_months(file.quarter, 2)):
                for place in ((name, each, month) for each in classes):
                    rivals = {"the shipped value": self._shipped.find(*place)}
                    for day, sibling in siblings:
                        if rival := sibling.find(*place):
                            rivals[f"the file of {day}"] = rival
                            break
                    if rate := given.find(*place):
                        found[place] = self._doubt(rate, place, rivals)
                    else:
                        found[place] = f"has no usable value; {self._outcome(None, place)}"
        last_quarter = [other for other in files if other.quarter == add_months(file.quarter, -3)]
        is_stale = any(other.parameters == file.parameters for other in last_quarter) or self._repeats(file)
        stale = ["every figure is that of last quarter's file: the Portale may not have been updated yet"]
        return stale * is_stale + _grouped(found)

    def of_table(self, source_id: int) -> list[str]:
        rates = [rate for rate in self._book.rates if (rate.layer, rate.source_id) == (TABLE, source_id)]
        others = RateLookup(rate for rate in self._book.rates if rate.source_id != source_id)
        found = {}
        for rate in rates:
            for month in month_range(rate.dated.first_month, rate.dated.last_month):
                for place in ((rate.name, each, month) for each in rate.dated.classes):
                    found[place] = self._doubt(rate, place, {"the value known before": others.find(*place)})
        return _grouped(found)

    def slip(self, rate: Rate, tariff_class: str) -> str | None:
        """Why an operator's value looks mistyped. Runs repeat it, since a file in tariffs/ is never loaded."""
        last = self._in_force.last_before(rate.name, tariff_class, rate.dated.first_month)
        known = self._shipped.find(rate.name, tariff_class, rate.dated.first_month) or last
        if not known:
            return None
        new, old = (abs(self._in_force.amount(each, tariff_class)) for each in (rate, known))
        if old and not old / SLIP_FACTOR <= new <= old * SLIP_FACTOR:
            doubt = self._gap(rate, known, tariff_class, "the last known value")
        else:
            doubt = self._other_basis(rate, known)
        return f"{rate.name} is {self._shown(rate, tariff_class)}, {doubt}" if doubt else None

    def _repeats(self, file: ParameterFile) -> bool:
        """Whether it agrees with last quarter's values, even in the capacity rate, which changes every month."""
        pairs = [
            (rate, last, each)
            for rate in file.rates
            for each in rate.dated.classes
            if (last := self._in_force.find(rate.name, each, add_months(rate.dated.first_month, -3)))
        ]
        has_capacity = any(rate.name == "capacity.monthly" for rate, _, _ in pairs)
        return has_capacity and all(self._in_force.agree(*pair) for pair in pairs)

    def _other_basis(self, rate: Rate, last: Rate) -> str:
        """Losses make a difference of a tenth, which is no sharp change."""
        unit, last_unit = (each.dated.unit or self._book.catalogue[each.name].unit for each in (rate, last))
        if {unit, last_unit} != {"EUR/kWh", "EUR/kWh_with_losses"} or not last.dated.value:
            return ""
        is_copied = abs(rate.dated.value / last.dated.value - 1) <= _SAME_FIGURE
        if rate.dated.unit and not is_copied:
            return ""
        return f"being read in {unit} where the last value ({last.dated.value.normalize():f}) was in {last_unit}"

    def _doubt(self, rate: Rate, place: Place, rivals: dict[str, Rate | None]) -> str:
        name, tariff_class, month = place
        known = {label: rival for label, rival in rivals.items() if rival}
        gaps = [
            self._gap(rate, rival, tariff_class, label)
            for label, rival in known.items()
            if not self._in_force.agree(rate, rival, tariff_class)
        ]
        # A value that another source confirms is not in doubt for having changed.
        if len(gaps) == len(known):
            is_seasonal = self._book.catalogue[name].seasonal
            before = add_months(month, -12) if is_seasonal else add_months(rate.dated.first_month, -1)
            last = self._in_force.find(name, tariff_class, before)
            if last and self._is_sharp(rate, last, tariff_class):
                gaps.append(self._gap(rate, last, tariff_class, f"{before:%Y-%m}"))
        if rate.layer == TABLE and (previous := self._in_force.last_before(name, tariff_class, rate.dated.first_month)):
            gaps += filter(None, [self._other_basis(rate, previous)])
        if not gaps:
            return ""
        return f"is {self._shown(rate, tariff_class)}, {' and '.join(gaps)}; {self._outcome(rate, place)}"

    def _shown(self, rate: Rate, tariff_class: str) -> str:
        return f"{self._figure(rate, tariff_class)} {self._book.catalogue[rate.name].unit}".removesuffix(" ratio")

    def _is_sharp(self, rate: Rate, last: Rate, tariff_class: str) -> bool:
        new, old = (self._in_force.amount(each, tariff_class) for each in (rate, last))
        return abs(new - old) > SHARP_CHANGE * abs(old)

    def _gap(self, rate: Rate, other: Rate, tariff_class: str, label: str) -> str:
        new, old = (self._in_force.amount(each, tariff_class) for each in (rate, other))
        share = abs((new - old) / old) if old else None
        size = "" if share is None else f"{share:.0%} " if share >= Decimal("0.01") else "just "
        return f"{size}{'above' if new > old else 'below'} {label} ({self._figure(other, tariff_class)})"

    def _figure(self, rate: Rate, tariff_class: str) -> str:
        return f"{round(self._in_force.amount(rate, tariff_class), 6).normalize():f}"

    def _outcome(self, rate: Rate | None, place: Place) -> str:
        winner = self._in_force.find(*place)
        if winner is None:
            return "it is missing"
        if rate and (winner.layer, winner.source_id) == (rate.layer, rate.source_id):
            return "bills take it"
        if winner.layer == SHIPPED:
            why = f", whose source is of {self._book.source_date(place[2])}" if rate else ""
            return f"bills keep the shipped value{why}"
        owners = {
            PORTALE: f"that of the {winner.dated.source}",
            TABLE: "that of your table",
            HOME: f"yours, in tariffs/{winner.file}",
        }
        return f"bills keep {owners[winner.layer]}"


def _grouped(doubts: dict[Place, str]) -> list[str]:
    """One line for the classes and months that share a doubt."""
    months: dict[tuple[str, str, str], list[date]] = defaultdict(list)
    for (name, tariff_class, month), doubt in doubts.items():
        if doubt:
            months[name, doubt, tariff_class].append(month)
    classes: dict[tuple[str, str, str], list[str]] = defaultdict(list)
    for (name, doubt, tariff_class), its_months in months.items():
        classes[name, months_text(its_months), doubt].append(tariff_class)
    return sorted(f"{name} for {classes_text(each)} in {span} {doubt}" for (name, span, doubt), each in classes.items())
