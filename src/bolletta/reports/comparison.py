"""The page of `compare`: the cheapest offers beside the point's own, and where that stands in the market."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from bolletta.checks.pages import replacing
from bolletta.home import Home
from bolletta.reports.rendering import render

Row = dict[str, Any]

_LISTED = 15
_BIN_COUNT = 30
# A few very dear offers would squeeze all the others into one bar.
_SHARE_ON_SCALE = Decimal("0.98")


@dataclass(frozen=True)
class Bin:
    from_eur: Decimal
    to_eur: Decimal
    count: int
    has_current: bool


def write_comparison(home: Home, pod: str, first: date, last: date, rows: Sequence[Row], top: int | None) -> Path:
    """`rows` are those of `billing.comparison.compare`, cheapest first."""
    priced = [row for row in rows if row["total_eur"] is not None]
    problems = defaultdict(list)
    for row in rows:
        if row["problem"]:
            problems[row["problem"].replace(f" {row['offer']} ", " the offer ")].append(row["offer"])
    page = render(
        "comparison.html",
        seller=home.settings.seller,
        pod=pod,
        first=first,
        last=last,
        priced=priced,
        listed=[row for place, row in enumerate(priced) if place < (top or _LISTED) or row["current"]],
        current=next((row for row in priced if row["current"]), None),
        bins=_bins(priced) if len(priced) > _LISTED else [],
        problems=problems,
    )
    path = home.reports / f"compare-{pod}-{first:%Y-%m}-{last:%Y-%m}.html"
    path.parent.mkdir(exist_ok=True)
    with replacing(path) as partial:
        partial.write_text(page, "utf-8")
    return path


def _bins(priced: Sequence[Row]) -> list[Bin]:
    """Equal ranges of the total. The last takes everything dearer too."""
    lowest, highest = priced[0]["total_eur"], priced[int((len(priced) - 1) * _SHARE_ON_SCALE)]["total_eur"]
    width = max((highest - lowest) / _BIN_COUNT, Decimal("0.01"))
    places = [min(int((row["total_eur"] - lowest) / width), _BIN_COUNT - 1) for row in priced]
    counts = Counter(places)
    current = {place for place, row in zip(places, priced, strict=True) if row["current"]}
    edges = [lowest + place * width for place in range(_BIN_COUNT)]
    edges.append(max(priced[-1]["total_eur"], edges[-1] + width))
    return [Bin(edges[place], edges[place + 1], counts[place], place in current) for place in range(_BIN_COUNT)]
