"""Sets of classes and of months, written short."""

from collections.abc import Iterable
from datetime import date

from bolletta.civil_time import add_months
from bolletta.tariffs.fields import CLASS_GROUPS, TARIFF_CLASSES


def classes_text(classes: Iterable[str]) -> str:
    """With the largest groups that fit: `TD, BTA6`."""
    left, names = set(classes), []
    for name, members in sorted(CLASS_GROUPS.items(), key=lambda group: -len(group[1])):
        if left.issuperset(members):
            names.append(name)
            left -= set(members)
    return ", ".join([*names, *(name for name in TARIFF_CLASSES if name in left)])


def months_text(months: Iterable[date]) -> str:
    """Such as `2027-01 to 2027-03, 2027-05`."""
    runs: list[list[date]] = []
    for month in sorted(set(months)):
        if runs and add_months(runs[-1][-1], 1) == month:
            runs[-1].append(month)
        else:
            runs.append([month])
    return ", ".join(f"{run[0]:%Y-%m} to {run[-1]:%Y-%m}" if len(run) > 1 else f"{run[0]:%Y-%m}" for run in runs)
