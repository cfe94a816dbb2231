"""Five months of runs, and short ways to write a meter's readings in them."""

from bolletta.civil_time import parse_day, parse_month
from bolletta.workflows.release import release_point
from tests.support.arithmetic import exact
from tests.support.timeline import ADAGIO, Run, Timeline

MARCH, APRIL, MAY, JUNE, JULY = (f"2026-0{number}" for number in range(3, 8))
APRIL_AGAIN = "2026-04 again"
ENDS = {"dec": "2025-12-31", "jan": "2026-01-31", "feb": "2026-02-28", "mar": "2026-03-31"}
ENDS |= {"apr": "2026-04-30", "may": "2026-05-31", "jun": "2026-06-30", "jul": "2026-07-31"}
SHOP = ADAGIO | {"annual_kwh": 12_000, "power_kw": 15}


def market(retailer):
    retailer.prices(MARCH, APRIL, MAY, JUNE, JULY)
    retailer.pra(MARCH, APRIL, MAY, JUNE, JULY)


def march_to_july():
    return Timeline(Run(MARCH, before=market), Run(APRIL), Run(APRIL_AGAIN), Run(JUNE), Run(JULY))


def read(point, kind="actual", **kwh_by_month):
    """The three registers hold 40%, 30% and 30%."""
    for month, kwh in kwh_by_month.items():
        point.reading(ENDS[month], (kwh * 4 / 10, kwh * 3 / 10, kwh * 3 / 10), kind=kind)


def near(kwh, *expected):
    """Each of three bands is rounded to the Wh."""
    return abs(exact(kwh) - exact(*expected)) <= exact("0.002")


def drop(point, month, day):
    home = point._post.retailer.home
    release_point(home, point.pod, parse_month(month), released_by="operator", why="a typo", drop=[parse_day(day)])
