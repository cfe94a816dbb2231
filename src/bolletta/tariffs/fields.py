"""The value types that tariff files share."""

import re
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field, WithJsonSchema

_HOUSEHOLDS = ("TD_RESIDENT", "TD_NON_RESIDENT")
_LOW_VOLTAGE_BUSINESS = tuple(f"BTA{number}" for number in range(1, 7))
_MEDIUM_VOLTAGE = ("MTA1", "MTA2", "MTA3")
TARIFF_CLASSES = _HOUSEHOLDS + _LOW_VOLTAGE_BUSINESS + _MEDIUM_VOLTAGE
CLASS_GROUPS = {
    "ALL": TARIFF_CLASSES,
    "TD": _HOUSEHOLDS,
    "BTA": _LOW_VOLTAGE_BUSINESS,
    "BT": _HOUSEHOLDS + _LOW_VOLTAGE_BUSINESS,
    "MT": _MEDIUM_VOLTAGE,
    "BUSINESS": _LOW_VOLTAGE_BUSINESS + _MEDIUM_VOLTAGE,
}


def _month(value: object) -> date:
    if isinstance(value, str) and (found := re.fullmatch(r"(20\d\d)-(0[1-9]|1[0-2])", value)):
        return date(int(found[1]), int(found[2]), 1)
    raise ValueError("write a month as YYYY-MM")


def expand_classes(names: list[str]) -> list[str]:
    for name in names:
        if name not in CLASS_GROUPS and name not in TARIFF_CLASSES:
            raise ValueError(f"{name} is not one of {', '.join((*TARIFF_CLASSES, *CLASS_GROUPS))}")
    return sorted({member for name in names for member in CLASS_GROUPS.get(name, (name,))})


def _number(value: object) -> object:
    if isinstance(value, str) and "," in value:
        raise ValueError(f"write {value} with a decimal point")
    return value


def without_thousands_mark(number: Decimal) -> Decimal:
    """For a figure that never has three decimals: in Italy 2.400 means 2400."""
    if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", written := str(number)):
        raise ValueError(f"write {written} without a thousands mark, as {written.replace('.', '')}")
    return number


Month = Annotated[date, BeforeValidator(_month), WithJsonSchema({"type": "string", "pattern": r"^20\d\d-\d\d$"})]
Classes = Annotated[list[str], Field(min_length=1), AfterValidator(expand_classes)]
Identifier = Annotated[str, Field(pattern=r"^[a-z0-9][a-z0-9_-]*$")]
Text = Annotated[str, Field(min_length=1)]
Number = Annotated[Decimal, Field(decimal_places=8, gt=-(10**7), lt=10**7), BeforeValidator(_number)]
Euros = Annotated[Decimal, Field(decimal_places=2, gt=-(10**7), lt=10**7), BeforeValidator(_number)]
Percent = Annotated[Decimal, Field(decimal_places=2, ge=0, le=100), BeforeValidator(_number)]
Section = Literal["sales", "network", "system", "excise", "services", "other"]
ChargeUnit = Literal[
    "EUR/kWh", "EUR/kWh_with_losses", "EUR/year", "EUR/month", "EUR/kW/year", "EUR/kW/month", "EUR/day"
]
Unit = Literal[ChargeUnit, "EUR/kvarh", "EUR", "ratio"]
DispatchingPart = Literal["msd", "modeol", "uniess", "terna", "capprod", "interr"]
PassThrough = Literal[
    "dispatching",
    "dispatching_parts",
    DispatchingPart,
    "cdispd",
    "pd",
    "capacity_hourly",
    "capacity_monthly",
    "capacity_protected",
    "dispbt",
    "last_resort",
    "recovery",
    "gradual_recovery",
    "safeguard_recovery",
    "pcv",
    "ppe",
]
