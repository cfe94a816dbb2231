"""The rates that the home's contracts need, and lack, in some months."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

import pyarrow as pa

from bolletta.billing.market import build_market, current_parts, months_table
from bolletta.home import Home
from bolletta.lake import datasets
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.tariffs.shorthand import classes_text


def build_terms_in_use(session: Session, months: Sequence[date]) -> None:
    """The market and the tariffs of those months, and `terms_in_use`."""
    parts = current_parts(session.home)
    build_market(session, parts, months_table(months))
    session.bind(datasets.CONTRACTS, parts)
    session.set(is_narrowed=False)
    session.load("chosen_points", pa.table({"pod": pa.array([], pa.string())}))
    session.build("billing/scope/contracts/contracts", "reports/quality_shard/terms_in_use")


def lacking_rates(home: Home, months: Sequence[date]) -> list[str]:
    """A line for each month and set of rates, with what would become of the bills."""
    with Session(home) as session:
        build_terms_in_use(session, months)
        holes = session.rows(sql_text("reports/quality/missing_rates"))
    classes: dict[tuple[date, bool, str], list[str]] = defaultdict(list)
    for hole in holes:
        classes[hole["month"], hole["provisional"], ", ".join(hole["rates"])].append(hole["tariff_class"])
    return [
        f"{month:%Y-%m}: rates for {classes_text(classes[month, is_provisional, rates])} "
        f"({'the last values stand in' if is_provisional else 'points would be held'}): {rates}"
        for month, is_provisional, rates in sorted(classes)
    ]
