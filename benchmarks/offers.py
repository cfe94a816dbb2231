"""What the offer format's clauses cost `bill`, and how fast `compare` ranks a market."""

import shutil
from datetime import date
from decimal import Decimal
from pathlib import Path

import numpy as np
import pyarrow as pa

from benchmarks.bill import HOURLY_OFFER, MONTH, Figures
from benchmarks.homes import SeededHome
from benchmarks.measuring import command, medians
from bolletta.civil_time import add_months, month_range
from bolletta.home import Home
from bolletta.lake import datasets

EXAMPLES = Path(__file__).resolve().parents[1] / "docs" / "offer-examples"
_MARKET_SIZE = 2000
_ROUNDS = 3


class _Portfolio(SeededHome):
    def add_terms(self, start: date, offers: list[str]) -> None:
        """Households that began on different days of the year before. Each has a spread or an instalment of its own."""
        own = {"negotiated": ("spread", Decimal("0.01"), 7), "instalment": ("instalment", Decimal(40), 2)}
        rows = []
        for number, pod in enumerate(self.pods.to_pylist()):
            offer = offers[number % len(offers)]
            row = {"pod": pod, "customer_id": pod, "offer": offer, "use": "resident", "power_kw": Decimal(3)}
            row |= {"area": "NORD", "start_date": date.fromordinal(start.toordinal() - number // len(offers) % 365)}
            if offer in own:
                name, lowest, decimals = own[offer]
                row["terms"] = [(name, lowest + Decimal(number % 100_000).scaleb(-decimals) % lowest)]
            rows.append(row)
        self._add(datasets.CONTRACTS, pa.Table.from_pylist(rows, datasets.CONTRACTS.content))


def measure(points: int, folder: Path) -> Figures:
    examples = sorted(path.stem for path in EXAMPLES.glob("*.yaml"))
    portfolios = {"single": list(HOURLY_OFFER), "spreads": ["negotiated"], "clauses": examples}
    homes = [_home(folder / name, points, offers) for name, offers in portfolios.items()]
    homes.append(_home(folder / "market", points, list(HOURLY_OFFER)))
    _add_market_offers(homes[-1])
    arguments = ("bill", f"{MONTH:%Y-%m}", "--date", add_months(MONTH, 1))
    single, *others = medians(*(command(home.root, *arguments) for home in homes), rounds=_ROUNDS)
    yield f"bill, {points:,} quarter-hour points on one offer", str(single)
    labels = (
        "each with a spread of its own",
        f"on the {len(examples)} example offers, which have every kind of clause",
        f"beside {_MARKET_SIZE:,} offers that no contract uses",
    )
    for label, timing in zip(labels, others, strict=True):
        yield f"  {label}", f"{timing}; {timing.seconds / single.seconds:.2f} times"
    yield from measure_compare(folder / "compare")


def measure_compare(root: Path) -> Figures:
    months = month_range(date(2026, 1, 1), date(2026, 12, 1))
    seeded = SeededHome(root, 1)
    seeded.add_contracts(months[0], HOURLY_OFFER)
    seeded.add_market(months)
    for month in months:
        seeded.add_curves(month)
    _add_market_offers(seeded.home)
    arguments = ("compare", seeded.pods[0].as_py(), f"{months[0]:%Y-%m}", f"{months[-1]:%Y-%m}", "--top", 10)
    (timing,) = medians(command(root, *arguments), rounds=1)
    yield f"compare, {_MARKET_SIZE:,} offers on a year of one point", str(timing)


def _home(root: Path, points: int, offers: list[str]) -> Home:
    seeded = _Portfolio(root, points)
    shutil.copytree(EXAMPLES, seeded.home.tariffs / "offers")
    seeded.add_terms(MONTH, offers)
    seeded.add_market(month_range(add_months(MONTH, -3), MONTH))
    seeded.add_curves(MONTH)
    return seeded.home


def _add_market_offers(home: Home) -> None:
    """Made up, with about the mix of prices, bands and discounts that the Portale Offerte's households have."""
    random = np.random.default_rng(3)
    folder = home.tariffs / "offers"
    folder.mkdir(exist_ok=True)
    for number in range(_MARKET_SIZE):
        index = ("monthly", "monthly", "hourly", "none")[number % 4]
        price = random.gamma(4, 0.006) + 0.12 * (index == "none")
        discount = ("-30, unit: EUR", "-24, unit: EUR/year, when: {months: 1-6}", "-5, unit: percent")[number % 3]
        lines = [
            f"name: Offerta {number}",
            "source: made up",
            f"formulations: [{('bands', 'mono', 'bands', 'two_bands', 'mono')[number % 5]}]",
            f"energy: [{{index: {index}, after_losses: {price:.5f}}}]",
            "pass_through: [cdispd]",
            "charges:",
            f"  - {{component: fee, description: Quota fissa, price: {random.integers(60, 200)}, unit: EUR/year}}",
            f"  - {{component: discount, description: Sconto, price: {discount}}}" * (number % 10 < 3),
        ]
        (folder / f"offerta-{number}.yaml").write_text("\n".join(lines), "utf-8")
