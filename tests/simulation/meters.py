"""Made-up meters that know what they really used, and what the world gets to see of it.

A meter without a curve uses the same each day between two of its real readings, so its true months can be
told from them. Nothing here calls the engine.
"""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import accumulate, pairwise
from random import Random

OPENING_DAY, FINAL_DAY = date(2025, 12, 31), date(2026, 6, 30)
DAYS = [OPENING_DAY + timedelta(step) for step in range((FINAL_DAY - OPENING_DAY).days + 1)]
MONTH_ENDS = [index for index, day in enumerate(DAYS) if index and (day + timedelta(1)).day == 1]
# Data comes in waves: one before each month's run, and a last one with all that was still missing.
LAST_WAVE = len(MONTH_ENDS)
DIGITS = 5


@dataclass
class Reading:
    day: int  # an index of DAYS
    kind: str
    shown_wh: tuple[int, ...]
    wave: int
    fitted_wh: tuple[int, ...] | None = None  # the new meter's registers, if this one is a removal
    corrects: bool = False


@dataclass
class Meter:
    pod: str
    use: str = "resident"
    multiplier: int = 1
    by_flows: bool = False
    is_two_monthly: bool = False
    rolls_over: bool = False
    false_readings: str | None = None  # low or high
    misleads: bool = False  # at some time, what has arrived cannot be true
    handover: int | None = None  # the first holder's last day
    declared_kwh: int = 0
    daily_wh: list[tuple[int, ...]] = field(default_factory=list)  # by register; the opening day's is zero
    readings: list[Reading] = field(default_factory=list)
    curves: list[tuple[range, int]] = field(default_factory=list)  # days and wave

    def customer_on(self, day):
        return f"{'B' if self.handover and day > self.handover else 'A'}{self.pod[-8:]}"

    def true_wh(self):
        months = Counter()
        for day in range(1, len(DAYS)):
            months[self.pod, self.customer_on(day), DAYS[day].replace(day=1)] += sum(self.daily_wh[day])
        return months

    @property
    def heaviest_day_wh(self):
        return max(self.declared_kwh * 1000 // 365, *map(sum, self.daily_wh))


def make_meter(number, seed):
    draw = Random(f"{seed}/{number}")
    meter = Meter(f"IT999E{number:08}", by_flows=draw.random() < 0.5)
    story = draw.choices(
        ("plain", "holiday_home", "curves", "meter_change", "roll_over", "low", "high", "corrected"),
        (56, 6, 4, 7, 5, 9, 7, 6),
    )[0]
    if story != "curves" and draw.random() < 0.15:
        meter.use, meter.multiplier = "business", draw.choice((1, 1, 20, 50))
    if draw.random() < 0.08:
        meter.handover = draw.choice(MONTH_ENDS[:-1]) if story == "curves" else draw.randrange(10, len(DAYS) - 10)
    meter.is_two_monthly = not meter.handover and draw.random() < 0.1
    real_days = _real_days(draw, story) | ({meter.handover} - {None})
    change_day = draw.choice([day for day in range(5, len(DAYS) - 5) if day not in real_days])
    if story == "meter_change":
        real_days.add(change_day)
    _consume(draw, meter, story, sorted(real_days))
    meter.rolls_over = story == "roll_over"
    meter.by_flows &= not meter.rolls_over  # periodic flows do not carry a meter's digits
    display = _display(draw, meter, change_day if story == "meter_change" else None)
    _read(draw, meter, display, sorted(real_days))
    if story == "meter_change":
        _change_meter(draw, meter, change_day)
    elif story in ("low", "high"):
        _falsify(draw, meter, story, display, sorted(real_days))
    elif story == "corrected":
        _correct(draw, meter)
    if story == "curves":
        _send_curves(draw, meter)
    elif story not in ("meter_change", "roll_over") and draw.random() < 0.5:
        _estimate(draw, meter, display, real_days)
    return meter


def _real_days(draw, story):
    if story == "curves" or draw.random() < 0.35:
        return set(MONTH_ENDS)
    days = {day for day in accumulate(draw.randrange(15, 110) for _ in range(12)) if day < len(DAYS) - 1}
    # Two true readings after a false high one are what shows it up.
    return days | {len(DAYS) - 1} | ({len(DAYS) - 11, len(DAYS) - 21} if story == "high" else set())


def _consume(draw, meter, story, real_days):
    usual_wh = draw.randrange(30_000, 150_000) if meter.use == "business" else draw.randrange(3_000, 14_000)
    shares = (1,) if story == "curves" or draw.random() < 0.3 else (0.33, 0.31, 0.36)
    meter.daily_wh = [(0,) * len(shares)]
    for day in real_days:
        level_wh = draw.choice((165, 165, 11_500)) if story == "holiday_home" else usual_wh * draw.uniform(0.5, 1.8)
        each_day = tuple(int(level_wh * share) // meter.multiplier * meter.multiplier for share in shares)
        meter.daily_wh += [each_day] * (day + 1 - len(meter.daily_wh))
    if story == "curves":
        meter.daily_wh[1:] = [(int(usual_wh * draw.uniform(0.5, 1.8)),) for _ in DAYS[1:]]
    yearly_kwh = sum(map(sum, meter.daily_wh)) * 2 // 1000
    meter.declared_kwh = int(yearly_kwh * draw.uniform(0.5, 1.8))


def _display(draw, meter, change_day):
    """What the registers show at the end of each day."""
    turn_wh = 10**DIGITS * 1000
    registers = []
    for used_wh in zip(*meter.daily_wh, strict=True):
        ran = [wh // meter.multiplier for wh in accumulate(used_wh)]
        if meter.rolls_over:
            day = draw.randrange(5, 170)
            opening_wh = turn_wh - (ran[day] + ran[day + 1]) // 2  # it turns at noon
        else:
            opening_wh = draw.randrange(5, 40) * 10**6
        shown = [(opening_wh + wh) % turn_wh for wh in ran]
        if change_day:
            shown[change_day + 1 :] = [wh - ran[change_day] for wh in ran[change_day + 1 :]]
        registers.append(shown)
    return list(zip(*registers, strict=True))


def _due_wave(day):
    return sum(end < day for end in MONTH_ENDS)


def _wave(draw, day, late_share=0.15):
    return min(_due_wave(day) + (draw.randrange(1, 4) if draw.random() < late_share else 0), LAST_WAVE)


def _read(draw, meter, display, real_days):
    meter.readings.append(Reading(0, "actual", display[0], 0))
    for day in real_days:
        is_own = day not in (meter.handover, real_days[-1]) and draw.random() < 0.2
        meter.readings.append(Reading(day, "self" if is_own else "actual", display[day], _wave(draw, day)))


def _change_meter(draw, meter, day):
    (removal,) = (reading for reading in meter.readings if reading.day == day)
    removal.kind, removal.fitted_wh = "removal", (0,) * len(removal.shown_wh)
    meter.misleads = any(other.day > day and other.wave < removal.wave for other in meter.readings)


def _falsify(draw, meter, direction, display, real_days):
    """Up to four in a row, between two true readings: zeros, a lost digit, or another meter's figures."""
    edges = [0, *real_days[: -2 if direction == "high" else None]]
    after, before = max(pairwise(edges), key=lambda pair: (pair[1] - pair[0]) * draw.random())
    free_days = range(after + 1, before)
    days = draw.sample(free_days, min(draw.randint(1, 4 if direction == "low" else 2), len(free_days)))
    divisor = draw.choice((10, 20, 10**9))
    leap_wh = meter.heaviest_day_wh * 3000 // meter.multiplier + 6 * 10**6
    for day in days:
        shown = tuple(wh // divisor if direction == "low" else wh + leap_wh for wh in display[day])
        meter.readings.append(Reading(day, "actual", shown, _wave(draw, day)))
    for reading in meter.readings:
        reading.kind = "actual" if direction == "high" else reading.kind
    meter.false_readings, meter.misleads = direction, True


def _correct(draw, meter):
    """A reading first comes a day's use too low, and is put right later."""
    right = draw.choice(meter.readings[1:])
    if right.wave < LAST_WAVE:
        used_wh = meter.daily_wh[right.day]
        shown = tuple(wh - used // meter.multiplier for wh, used in zip(right.shown_wh, used_wh, strict=True))
        meter.readings.append(Reading(right.day, "actual", shown, right.wave))
        right.kind, right.corrects, right.wave = "actual", True, draw.randint(right.wave + 1, LAST_WAVE)


def _estimate(draw, meter, display, real_days):
    """The distributor guesses each month's end that it has not read, too low or too high."""
    factor, taken = draw.uniform(0.3, 2.5), {reading.day for reading in meter.readings}
    for day in (day for day in MONTH_ENDS if day not in taken):
        since = display[max(real for real in (0, *real_days) if real < day)]
        shown = tuple(then + int((now - then) * factor) for then, now in zip(since, display[day], strict=True))
        meter.readings.append(Reading(day, "estimated", shown, _wave(draw, day)))


def _send_curves(draw, meter):
    """Half the months lack some days, which may come late or never."""
    for before, end in zip([0, *MONTH_ENDS], MONTH_ENDS, strict=False):
        days = range(before + 1, end + 1)
        cut = draw.randrange(1, 22) if draw.random() < 0.5 else len(days)
        resumed = cut + draw.randint(1, 5)
        wave = _wave(draw, end)
        meter.curves += [(days[:cut], wave), (days[resumed:], wave)]
        if draw.random() < 0.5:
            meter.curves.append((days[cut:resumed], _wave(draw, end, late_share=1)))
    meter.curves = [(days, wave) for days, wave in meter.curves if days]
