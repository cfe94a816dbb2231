"""Rates from the Portale Offerte's parameter files, which state neither units nor validity."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property

from pydantic import ValidationError

from bolletta.civil_time import add_months, month_range
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.ledger import Ledger
from bolletta.ledger.renderings import billed_under_format_1
from bolletta.tariffs.fields import expand_classes
from bolletta.tariffs.rate_book import PORTALE, SHIPPED, Rate, RateBook, shipped_catalogue, value_fault
from bolletta.tariffs.rate_lookup import ROUNDING_SLACK, RateLookup
from bolletta.tariffs.regulation import RateValue

_PARTS = {"f": "fixed", "p": "power", "c": "energy"}
_RATE_OF_PARAMETER = {
    "acc_a_l_l": ("excise.first_tier", "BUSINESS"),
    "acc_a_l_h": ("excise.second_tier", "BUSINESS"),
    "acc_a_h_h": ("excise.flat", "BUSINESS"),
    "acc_c_nr": ("excise.household", "TD_NON_RESIDENT"),
    "acc_c_r_h": ("excise.household", "TD_RESIDENT"),
    "arim_dnr_v": ("arim.energy", "TD_NON_RESIDENT"),
    "arim_dr": ("arim.energy", "TD_RESIDENT"),
    "asos_dnr_f": ("asos.fixed", "TD_NON_RESIDENT"),
    "asos_dnr_v": ("asos.energy", "TD_NON_RESIDENT"),
    "asos_dr": ("asos.energy", "TD_RESIDENT"),
    "capprod": ("capprod", "BT"),
    "cpty_mrkt_mt": ("capacity.protected", "BT"),
    "dispbt_d": ("dispbt", "TD"),
    "dispbt_nd": ("dispbt", "BTA"),
    "iva_a": ("vat", "BUSINESS"),
    "iva_c": ("vat", "TD"),
    "lambda": ("loss_factor", "BT"),
    "mis": ("metering", "BTA"),
    "pcv_a": ("pcv", "BTA"),
    "pcv_c": ("pcv", "TD"),
    "rst": ("safeguard_recovery", "BT"),
    "rstg": ("gradual_recovery", "BT"),
    "sigma1": ("sigma1", "TD"),
    "sigma2": ("sigma2", "TD"),
    "sigma3": ("sigma3", "TD"),
    "tras": ("transmission", "BTA"),
    "uc3": ("uc3", "BT"),
    "uc6p_d": ("uc6.energy", "TD"),
    "uc6p_nd": ("uc6.energy", "BTA"),
    "uc6s_d": ("uc6.power", "TD"),
    "uc6s_nd": ("uc6.fixed", "BTA"),
    **{
        f"{prefix}_b{number}_{ending}": (f"{rate}.{part}", f"BTA{number}")
        for prefix, rate in (("arim_nd", "arim"), ("asos_nd", "asos"), ("dis", "distribution"))
        for number in range(1, 7)
        for ending, part in _PARTS.items()
    },
}
# Published files have zeros where a value was left out. Only these charges are known to be truly zero.
_TRULY_ZERO = {"rstg", "capprod"}
_DISPATCHING_PARTS = ("msd", "modeol", "uniess", "terna", "interr")
# What a whole file gives: each rate, with its classes.
PUBLISHED_RATES = [
    (name, expand_classes([classes]))
    for name, classes in (
        *_RATE_OF_PARAMETER.values(),
        *((name, "BT") for name in ("dispatching", *_DISPATCHING_PARTS, "capacity.monthly", "cdispd")),
    )
]


def quarter_of(day: date) -> date:
    return add_months(day, -((day.month - 1) % 3))


@dataclass(frozen=True)
class ParameterFile:
    source_id: int
    published_on: date
    parameters: dict[str, Decimal]
    is_of_format_1: bool = False  # invoices of that format may rest on it, so it counts as it did then

    @property
    def quarter(self) -> date:
        return quarter_of(self.published_on)

    @cached_property
    def rates(self) -> list[Rate]:
        """A figure that cannot be a value of its rate, such as a VAT of 22, gives none."""
        rates, parameters = [], dict(self.parameters)
        if self.is_of_format_1 and parameters.get("capprod"):
            del parameters["capprod"]  # format 1 did not add it to dispatching
        for name, fields in _quarter_values(self.quarter, parameters):
            try:
                value = RateValue.model_validate(fields | {"source": f"Portale Offerte file of {self.published_on}"})
            except ValidationError:
                continue
            if not value_fault(shipped_catalogue()[name], value):
                rates.append(Rate(name, PORTALE, "", value, self.source_id))
        return rates


def parameter_files(session: Session) -> list[ParameterFile]:
    """Those of `lake_parameters`, from the earliest."""
    rows = session.rows(sql_text("runs/parameter_files"))
    with Ledger(session.home).read() as connection:
        old_ids = billed_under_format_1(connection, [row["source_id"] for row in rows])
    return [
        ParameterFile(
            row["source_id"],
            row["published_on"],
            dict(zip(row["names"], row["figures"], strict=True)),
            row["source_id"] in old_ids,
        )
        for row in rows
    ]


def portale_rates(files: Sequence[ParameterFile], book: RateBook) -> list[Rate]:
    """Each quarter's latest file speaks for the whole quarter, but does not contradict a later shipped source.

    Where it has no usable value, that of an earlier file stands.
    Format 1 read each quarter's latest file alone, and put it above the shipped values. What it billed on stays.
    """
    shipped = RateLookup(rate for rate in book.rates if rate.layer == SHIPPED)
    rates: list[Rate] = []
    latest = {file.quarter: file for file in files}
    given: set[tuple[object, ...]] = set()
    latest_of_format_1 = {file.quarter: file for file in files if file.is_of_format_1}
    billed = {_place(rate): rate.dated.value for file in latest_of_format_1.values() for rate in file.rates}
    for file in reversed(files):
        if file.is_of_format_1 and file is not latest_of_format_1[file.quarter]:
            continue
        predates_shipped = file.published_on < (book.source_date(file.quarter) or date.min)
        for rate in file.rates:
            if (key := _place(rate)) in given:
                continue
            given.add(key)
            is_outdated = predates_shipped and billed.get(key) != rate.dated.value
            if file is latest[file.quarter]:
                rates += _uncontradicted(rate, shipped) if is_outdated else [rate]
            else:
                rates += _unlike_shipped(rate, shipped, may_contradict=not is_outdated)
    return rates


def _place(rate: Rate) -> tuple[object, ...]:
    return (rate.name, rate.dated.first_month, *rate.dated.classes)


def _unlike_shipped(rate: Rate, shipped: RateLookup, *, may_contradict: bool) -> Iterator[Rate]:
    """A shipped value that agrees but for rounding is left in force, so that months issued on it stay as they are."""

    def is_kept(other: Rate | None, tariff_class: str) -> bool:
        return not other or (may_contradict and not shipped.agree(rate, other, tariff_class))

    return _narrowed(rate, shipped, is_kept)


def _uncontradicted(rate: Rate, shipped: RateLookup) -> Iterator[Rate]:
    """What agrees but for rounding is kept, so that months issued on it stay as they are."""
    return _narrowed(rate, shipped, lambda other, each: not other or shipped.agree(rate, other, each))


def _narrowed(rate: Rate, shipped: RateLookup, is_kept: Callable[[Rate | None, str], bool]) -> Iterator[Rate]:
    """To the months and classes for which `is_kept`, given the shipped value and the class."""
    for month in month_range(rate.dated.first_month, rate.dated.last_month):
        if classes := [each for each in rate.dated.classes if is_kept(shipped.find(rate.name, each, month), each)]:
            kept = {"classes": classes, "first_month": month, "last_month": month}
            yield replace(rate, dated=rate.dated.model_copy(update=kept))


def _quarter_values(quarter: date, parameters: dict[str, Decimal]) -> Iterator[tuple[str, dict[str, object]]]:
    def dated(value: Decimal, classes: str = "BT", month: int | None = None) -> dict[str, object]:
        first, last = (add_months(quarter, step) for step in ((0, 2) if month is None else (month, month)))
        return {"classes": [classes], "from": f"{first:%Y-%m}", "to": f"{last:%Y-%m}", "value": value}

    for parameter, (name, classes) in _RATE_OF_PARAMETER.items():
        if parameter in parameters and (parameters[parameter] or parameter in _TRULY_ZERO):
            yield name, dated(parameters[parameter], classes)
    # All of these include losses already, so they go on metered kWh.
    capacity = [parameters.get(f"cpty_mrkt_{month}", Decimal(0)) for month in (1, 2, 3)]
    dispatching = _dispatching(parameters, capacity)
    if dispatching:
        yield "dispatching", dated(dispatching) | {"derived": "the sum of its parts"}
        yield from ((part, dated(parameters.get(part, Decimal(0)))) for part in _DISPATCHING_PARTS)
    for month, rate in enumerate(capacity):
        if rate:
            yield "capacity.monthly", dated(rate, month=month)
        if rate and dispatching:
            # The file's own `cdispd` is the quarter's mean, which is not what any month is billed at.
            yield (
                "cdispd",
                dated(dispatching + rate, month=month) | {"derived": "dispatching plus the month's capacity"},
            )


def _dispatching(parameters: dict[str, Decimal], capacity: list[Decimal]) -> Decimal | None:
    """A part that is zero is believed only if the file's mean CDISPD confirms the sum."""
    parts = [parameters.get(part, Decimal(0)) for part in _DISPATCHING_PARTS]
    total = sum(parts, parameters.get("capprod", Decimal(0)))
    confirmed = abs(total + sum(capacity, Decimal(0)) / 3 - parameters.get("cdispd", Decimal(0))) <= ROUNDING_SLACK
    return total if all(parts) or confirmed else None
