"""Which rates `provisional_rates_months` carries forward, and which changes send an issued month back to pricing."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pyarrow.parquet as pq
import pytest

from bolletta.billing import market
from bolletta.billing.manifest import inputs_folder
from bolletta.billing.plan import plan_run
from bolletta.lake.session import Session
from bolletta.tariffs.book import load_book
from bolletta.tariffs.regulation import RuleValue
from tests.support.portale_server import parameter_file
from tests.support.retailer import Retailer, matching, pod
from tests.support.timeline import ARGOS

MAY = date(2026, 5, 1)


@pytest.fixture(scope="module")
def carried(tmp_path_factory):
    retailer = Retailer(tmp_path_factory.mktemp("carried"), "provisional_rates_months = 2")
    retailer.load(
        "rate,classes,from,to,value\ncapacity.monthly,BTA3,2027-01,2027-01,0.01\n"
        "system_total.energy,MTA2,2027-01,2027-01,0.04\n"
    )
    months = [date(2024, 1, 1), date(2025, 8, 1), date(2026, 11, 1), *(date(2027, month, 1) for month in (1, 2, 3))]
    with Session(retailer.home) as session:
        market.build_market(session, market.current_parts(retailer.home), market.months_table(months))
        yield session


def months_with(session, table, condition):
    return session.column(f"select distinct strftime(month, '%Y-%m') as m from {table} where {condition} order by m")


def test_a_value_is_carried_for_that_many_months(carried):
    assert months_with(carried, "rate_card", "rate = 'sigma1' and provisional") == ["2027-01", "2027-02"]


def test_one_off_and_expired_rates_are_never_carried(carried):
    # The single bonus payment and the licence end in 2026, the extra bonus in July 2025, the two steps in 2023.
    names = "('social_bonus.one_off', 'tv_licence', 'social_bonus.extra', 'reactive.first_step')"
    assert months_with(carried, "rate_card", f"rate in {names} and provisional") == []
    assert months_with(carried, "one_off_rates", "rate = 'social_bonus.one_off'")[-1] == "2026-12"


def test_a_published_value_is_preferred_to_a_provisional_one_in_another_form(carried):
    january = "month = '2027-01-01' and tariff_class = "
    assert carried.column(f"select capacity_method from class_terms where {january}'BTA3'") == ["monthly"]
    owed = carried.column(f"select rate from class_rates where {january}'MTA2' and section = 'system'")
    assert {name for name in owed if name.endswith("energy")} == {"system_total.energy"}


def with_rule(book, value, *, is_own=False):
    book.rules["new_rule"] = {MAY: RuleValue.model_validate({"from": "2026-05", "value": value, "source": "made up"})}
    if is_own:
        book.own_rules.add(("new_rule", MAY))


def with_corrected_rate(book):
    at = next(at for at, rate in enumerate(book.rates) if rate.name == "sigma1" and rate.dated.last_month.year == 2026)
    book.rates[at] = replace(book.rates[at], dated=book.rates[at].dated.model_copy(update={"value": Decimal(24)}))


def with_corrected_rule(book):
    rules = book.rules["excise_exempt_kwh"]
    rules[MAY] = next(iter(rules.values())).model_copy(update={"first_month": MAY, "value": Decimal(160)})


def without_a_rate(book):
    book.rates = [rate for rate in book.rates if rate.name != "capacity.offpeak"]
    book.catalogue = {name: entry for name, entry in book.catalogue.items() if name != "pcv"}


def release_with(patch, change):
    def changed_book(*arguments, **options):
        book = load_book(*arguments, **options)
        change(book)
        return book

    patch.setattr(market, "load_book", changed_book)


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    """May, issued by a release that lacked a rate, and did not know another that a loaded file has."""
    retailer = Retailer(tmp_path_factory.mktemp("issued"))
    retailer.contracts({"pod": pod(1), "start_date": "2026-05-01", "voltage": "MT", **ARGOS})
    retailer.readings((pod(1), "2026-04-30", 100), (pod(1), "2026-05-31", 200))
    retailer.load(parameter_file(pcv_c=40), "PO_Parametri_Mercato_Libero_E_20260402.csv")
    with pytest.MonkeyPatch.context() as patch:
        release_with(patch, without_a_rate)
        retailer.bill("2026-05", issue=True)
    return retailer


def test_the_hold_for_a_missing_rate_names_the_setting(issued):
    (hold,) = matching(issued.export("held", "2026-05"), reason="missing_rate")
    assert "cdispd" in hold["detail"] and "provisional_rates_months" in hold["detail"]


@pytest.mark.parametrize(
    ("change", "is_repriced"),
    [
        pytest.param(lambda book: with_rule(book, 1), False, id="a hole filled and a rule added"),
        pytest.param(lambda book: with_rule(book, 1, is_own=True), True, id="the operator's value of a new rule"),
        (with_corrected_rate, True),
        (with_corrected_rule, True),
        pytest.param(lambda book: book.holidays.add(date(2026, 5, 4)), True, id="a holiday"),
    ],
)
def test_an_upgrade_reprices_a_month_only_for_a_value_that_was_wrong(issued, monkeypatch, change, is_repriced):
    release_with(monkeypatch, change)
    run = plan_run(issued.home, date(2026, 6, 1), date(2026, 7, 10))
    changes = pq.read_table(inputs_folder(issued.home, run.run_id) / "shared_changes.parquet").to_pylist()
    assert ({"month": MAY, "cause": "tariffs", "key": ""} in changes) == is_repriced
