"""Rates from the Portale Offerte's parameter files, which state neither units nor validity."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from bolletta.civil_time import add_months
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.tariffs.rate_book import PORTALE, Rate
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
    "dispbt_d": ("dispbt", "TD"),
    "dispbt_nd": ("dispbt", "BTA"),
    "iva_a": ("vat", "BUSINESS"),
    "iva_c": ("vat", "TD"),
    "lambda": ("loss_factor", "BT"),
    "mis": ("metering", "BTA"),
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
# Published files have zeros where a value was left out. Only this charge is known to be truly zero.
_TRULY_ZERO = {"rstg"}
_DISPATCHING_PARTS = ("msd", "modeol", "uniess", "terna", "interr")
_ROUNDING_SLACK = Decimal("0.000005")


def portale_rates(session: Session) -> list[Rate]:
    """From `lake_parameters`: each quarter's latest file speaks for the whole quarter."""
    quarters: dict[tuple[date, date], dict[str, Decimal]] = defaultdict(dict)
    for row in session.rows(sql_text("runs/quarter_parameters")):
        quarters[row["quarter"], row["published_on"]][row["parameter"]] = row["value"]
    return [
        Rate(name, PORTALE, "", RateValue.model_validate(value | {"source": f"Portale Offerte file of {published_on}"}))
        for (quarter, published_on), parameters in quarters.items()
        for name, value in _quarter_values(quarter, parameters)
    ]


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
        yield "dispatching", dated(dispatching) | {"derived": "the sum of its five parts"}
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
    total = sum(parts, Decimal(0))
    confirmed = abs(total + sum(capacity, Decimal(0)) / 3 - parameters.get("cdispd", Decimal(0))) <= _ROUNDING_SLACK
    return total if all(parts) or confirmed else None
