"""The yardstick for `bill`: NREL's PySAM Utilityrate5 pricing only the energy of the same curves.

PySAM always simulates a year, so each of its months is given a different point. Eleven 30-day curves fit
(February is too short), and the time is divided by twelve all the same. Reading the curves is not timed.
"""

import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np

_MONTH_DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
_MONTH_STARTS = (np.cumsum(_MONTH_DAYS) - _MONTH_DAYS) * 96
_USABLE_MONTHS = [month for month in range(12) if month != 1]
_BUY_ALL_SELL_ALL = 4


def price(quarters_wh: np.ndarray, eur_per_kwh: np.ndarray, workers: int) -> tuple[np.ndarray, float]:
    """Each 30-day curve's cost in euros, and the seconds that one point takes with all workers busy."""
    shares = np.array_split(quarters_wh, workers)
    with ProcessPoolExecutor(workers, get_context("spawn")) as pool:
        results = list(pool.map(_price_share, shares, [eur_per_kwh] * workers))
    points_per_second = sum(rate for _, rate in results)
    return np.concatenate([costs for costs, _ in results]), 1 / points_per_second


def _year(months: np.ndarray) -> list[float]:
    year = np.zeros(365 * 96)
    for month, values in zip(_USABLE_MONTHS, months, strict=False):
        year[_MONTH_STARTS[month] : _MONTH_STARTS[month] + len(values)] = values
    return year.tolist()


def _price_share(quarters_wh: np.ndarray, eur_per_kwh: np.ndarray) -> tuple[np.ndarray, float]:
    from PySAM import Utilityrate5

    model = Utilityrate5.new()
    one_period = [[1] * 24] * 12
    model.assign(
        {
            "Lifetime": {"analysis_period": 1, "inflation_rate": 0, "system_use_lifetime_output": 0},
            "SystemOutput": {"gen": [0.0] * 365 * 96, "degradation": [0]},
            "ElectricityRates": {
                "en_electricity_rates": 1,
                "rate_escalation": [0],
                "ur_metering_option": _BUY_ALL_SELL_ALL,
                "ur_en_ts_buy_rate": 1,
                "ur_ts_buy_rate": _year(np.tile(eur_per_kwh, (len(_USABLE_MONTHS), 1))),
                "ur_ec_sched_weekday": one_period,
                "ur_ec_sched_weekend": one_period,
                "ur_ec_tou_mat": [[1, 1, 1e38, 0, 0, 0]],
            },
        }
    )
    costs, years, started = [], 0, time.perf_counter()
    for first in range(0, len(quarters_wh), len(_USABLE_MONTHS)):
        curves = quarters_wh[first : first + len(_USABLE_MONTHS)]
        model.Load.load = _year(curves * 4 / 1000)
        model.execute(0)
        charges = model.Outputs.year1_monthly_ec_charge_with_system
        costs += [charges[month] for month in _USABLE_MONTHS[: len(curves)]]
        years += 1
    return np.array(costs), 12 * years / (time.perf_counter() - started)
