"""A run for chosen points, made before any other. The months are the last with 2025's extra bonus and the next."""

import pytest

from tests.support.arithmetic import cents
from tests.support.retailer import Retailer
from tests.support.timeline import Point, Post, bills_of

JULY, AUGUST = "2025-07", "2025-08"


@pytest.fixture(scope="module")
def bills(tmp_path_factory):
    retailer = Retailer(tmp_path_factory.mktemp("chosen"))
    retailer.prices(JULY, AUGUST)
    post, found = Post(retailer), {}
    points = {"chosen": Point(1, post), "other": Point(2, post)}
    for point in points.values():
        point.contract("2025-07-01", social_bonus=1)
        point.curve(JULY, 1)
        point.curve(AUGUST, 1)
    for month, pods in ((JULY, [points["chosen"].pod]), (AUGUST, None)):
        post.deliver()
        retailer.bill(month, issue=True, pods=pods)
        bill_of = bills_of(retailer, month, set())
        found |= {(name, month): bill_of(point.pod) for name, point in points.items()}
        points["chosen"].curve(JULY, 2, "RFO", days=(1, 1), reason=2)
    return found


def test_only_the_chosen_points_are_looked_at(bills):
    assert (bills["chosen", JULY].kwh(), bills["other", JULY].states) == (744, {})


def test_the_next_full_run_corrects_what_they_were_billed(bills):
    assert (bills["chosen", AUGUST].kwh(JULY), bills["chosen", AUGUST].kwh(AUGUST)) == (24, 744)


def test_it_does_not_open_that_month_for_the_others_and_they_are_warned(bills):
    assert bills["other", AUGUST].states == {AUGUST: "billed"}
    assert "earlier_supply" in bills["other", AUGUST].warnings


def test_the_extra_social_bonus_of_2025_ends_with_july(bills):
    assert bills["chosen", JULY].eur(section="other") == -cents(31, "0.46") - cents(31, "1.64")
    assert bills["other", AUGUST].eur(section="other") == -cents(31, "0.46")
