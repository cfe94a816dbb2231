"""What the home knows of prices and regulated rates."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from bolletta.billing.market import build_market, current_parts, months_table
from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.lake.datasets import CONTRACTS, PARAMETERS, RATES
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text


def month_prices(home: Home, month: date) -> list[dict[str, Any]]:
    with Session(home) as session:
        build_market(session, current_parts(home), months_table([month]))
        (market,) = session.rows("from market_months")
        if market["unpriced_hours"]:
            raise BollettaError(
                f"{month:%Y-%m} has no index: {market['unpriced_hours']} of its hours have no price, "
                f"the first on {market['first_unpriced_day']}"
            )
        return session.rows(sql_text("exports/prices"))


def class_rates(home: Home, month: date, tariff_class: str) -> list[dict[str, Any]]:
    return _about_rates(home, [month], tariff_class, "class_rates")


def rate_holes(home: Home, months: Sequence[date], tariff_class: str | None) -> list[dict[str, Any]]:
    return _about_rates(home, months, tariff_class, "rate_holes")


def _about_rates(home: Home, months: Sequence[date], tariff_class: str | None, query: str) -> list[dict[str, Any]]:
    with Session(home) as session:
        parts = [part for part in current_parts(home) if part.dataset in (PARAMETERS.name, RATES.name, CONTRACTS.name)]
        build_market(session, parts, months_table(months))
        session.set(tariff_class=tariff_class)
        return session.rows(sql_text(f"exports/{query}"))
