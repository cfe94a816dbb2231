"""The geometry of the charts. Templates draw it as SVG."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby

WIDTH, HEIGHT = 520, 200
_LEFT, _TOP, _BOTTOM = 52, 8, 178
_TICK_COUNT = 4

Series = Sequence[tuple[date, float | None]]


@dataclass(frozen=True)
class Bar:
    day: date
    value: float
    x: float
    y: float
    width: float
    height: float


class Chart:
    """Values over the days of a month, evenly spaced, on an axis that includes zero. None is a gap."""

    width, height, left, bottom = WIDTH, HEIGHT, _LEFT, _BOTTOM

    def __init__(self, series: Series) -> None:
        self._series = series
        values = [value for _, value in series if value is not None]
        self.is_empty = not values
        low, high = min([0, *values]), max([0, *values])
        self._step = _round_step((high - low) / _TICK_COUNT or 1)
        self._first_tick = math.floor(low / self._step)
        self._last_tick = max(math.ceil(high / self._step), self._first_tick + 1)
        self._slot = (WIDTH - _LEFT) / max(len(series), 1)

    def value_ticks(self) -> list[tuple[str, float]]:
        values = (tick * self._step for tick in range(self._first_tick, self._last_tick + 1))
        return [(f"{value:,.10g}", self._y(value)) for value in values]

    def day_ticks(self) -> list[tuple[int, float]]:
        places: dict[int, list[int]] = {}
        for place, (day, _) in enumerate(self._series):
            places.setdefault(day.day, []).append(place)
        return [(day, self._x(sum(own) / len(own) + 0.5)) for day, own in places.items() if day == 1 or day % 5 == 0]

    def path(self) -> str:
        points = (
            None if value is None else f"{self._x(place + 0.5)},{self._y(value)}"
            for place, (_, value) in enumerate(self._series)
        )
        return "".join("M" + " ".join(filter(None, run)) for is_known, run in groupby(points, bool) if is_known)

    def bars(self) -> list[Bar]:
        return [
            Bar(day, value, self._x(place + 0.1), self._y(value), self._slot * 0.8, self._y(0) - self._y(value))
            for place, (day, value) in enumerate(self._series)
            if value is not None
        ]

    def _x(self, place: float) -> float:
        return round(_LEFT + place * self._slot, 1)

    def _y(self, value: float) -> float:
        share = (value / self._step - self._first_tick) / (self._last_tick - self._first_tick)
        return round(_BOTTOM - share * (_BOTTOM - _TOP), 1)


def _round_step(at_least: float) -> float:
    magnitude = 10.0 ** math.floor(math.log10(at_least))
    return next(factor * magnitude for factor in (1, 2, 2.5, 5, 10) if factor * magnitude >= at_least)
