"""Seeded homes to bill. Rows go straight into the lake, in parts of the size that `ingest` writes."""

import hashlib
from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

import numpy as np
import pyarrow as pa

from bolletta.billing.drafts import close_draft
from bolletta.billing.issue import issue_run
from bolletta.billing.plan import plan_run
from bolletta.billing.shard import compute_shards
from bolletta.civil_time import add_months, hours_in_day, last_day, now
from bolletta.home import Home
from bolletta.ingest import curve_rows
from bolletta.lake import datasets
from bolletta.lake.writer import write_parts
from bolletta.ledger import Ledger, catalog
from bolletta.samples.gme import made_up_prices

POINT_DAYS_PER_PART = 240_000
HOUSEHOLD_OFFERS = ("duferco-dinamica", "duferco-pianeta-blu")
ALL_OFFERS = (*HOUSEHOLD_OFFERS, "argos-business-dinamico", "duferco-placet-variabile", "duferco-fix-adagio")
_AREAS = ("NORD", "CNOR", "CSUD", "SUD", "CALA", "SICI", "SARD")


def days_of(month: date) -> list[date]:
    return [month + timedelta(days=step) for step in range(last_day(month).day)]


class SeededHome:
    def __init__(self, root: Path, points: int, seed: int = 7) -> None:
        self.home = Home.open(root)
        self.ledger = Ledger(self.home)
        self.pods = pa.array([f"IT999E{number:08}" for number in range(points)])
        self._random = np.random.default_rng(seed)
        self._noise = (self._random.gamma(2.0, 0.5, 1 << 22) * 80).astype(np.int64)

    def add_contracts(self, start: date, offers: Sequence[str]) -> None:
        terms = [
            {
                "offer": offer,
                "start_date": start,
                "area": area,
                "use": "resident" if offer in HOUSEHOLD_OFFERS else "business",
                "power_kw": Decimal(3 if offer in HOUSEHOLD_OFFERS else 10),
            }
            for area in _AREAS
            for offer in offers
        ]
        rows = pa.Table.from_pylist(terms, datasets.CONTRACTS.content).take(np.arange(len(self.pods)) % len(terms))
        for name in ("pod", "customer_id"):
            rows = rows.set_column(rows.column_names.index(name), name, self.pods)
        self._add(datasets.CONTRACTS, rows)

    def add_market(self, months: Sequence[date]) -> None:
        days = [day for month in months for day in days_of(month)]
        hours = [(day, hour, price) for day in days for hour, price in enumerate(made_up_prices(day), 1)]
        prices = [{"day": day, "minutes": 60, "period": hour, "pun_eur_mwh": price} for day, hour, price in hours]
        pra = [{"area": area, "day": day, "hour": hour, "pra": price} for area in _AREAS for day, hour, price in hours]
        peaks = [{"day": day, "hour": 19} for day in days if day.weekday() < 5]
        for dataset, rows in ((datasets.PRICES, prices), (datasets.PRA, pra), (datasets.PEAK_HOURS, peaks)):
            self._add(dataset, pa.Table.from_pylist(rows, dataset.content))

    def add_curves(self, month: date, numbers: np.ndarray | None = None, *, is_correction: bool = False) -> None:
        self.add_curve_days(days_of(month), numbers, is_correction=is_correction)

    def add_curve_days(
        self, days: Sequence[date], numbers: np.ndarray | None = None, *, is_correction: bool = False
    ) -> None:
        numbers = np.arange(len(self.pods)) if numbers is None else numbers
        points_per_part = POINT_DAYS_PER_PART // len(days)
        past_the_day = np.arange(100) >= 4 * np.array([hours_in_day(day) for day in days])[:, None]
        for start in range(0, len(numbers), points_per_part):
            chunk = numbers[start : start + points_per_part]
            windows = np.lib.stride_tricks.sliding_window_view(self._noise, len(days) * 100)
            quarters = windows[self._random.integers(len(windows), size=len(chunk))].reshape(len(chunk), -1, 100)
            quarters[:, past_the_day] = curve_rows.MISSING
            rows = curve_rows.from_quarters(
                self.pods.take(np.repeat(chunk, len(days))),
                pa.array(np.tile(np.array(days, "datetime64[D]"), len(chunk))),
                quarters.reshape(-1, 100),
                rank=curve_rows.Rank(flow="RFO2G" if is_correction else "PDO2G", is_correction=is_correction),
            )
            self._add(datasets.CURVES, rows)

    def add_registers(self, day: date, month_count: int) -> None:
        """Readings by band that grow by about 80 kWh a band and month."""
        template = {"day": day, "event": "reading", "flow": "PNO", "quality": "actual", "status": "valid"}
        template |= {"is_correction": False, "active_multiplier": Decimal(1)}
        rows = pa.Table.from_pylist([template], datasets.REGISTERS.content).take(np.zeros(len(self.pods), int))
        bands = (1000 + 80 * month_count + self._random.integers(30, size=(3, len(self.pods)))) * 1000
        columns = {"pod": self.pods, "total_wh": bands.sum(axis=0)} | {f"f{n + 1}_wh": bands[n] for n in range(3)}
        for name, values in columns.items():
            rows = rows.set_column(rows.column_names.index(name), name, pa.array(values))
        self._add(datasets.REGISTERS, rows)

    def issue_unchecked(self, month: date) -> None:
        run = plan_run(self.home, month, add_months(month, 1))
        compute_shards(self.home, run)
        issue_run(self.home, close_draft(self.home, run, passed_checks=True).run_id)

    def _add(self, dataset: datasets.Dataset, rows: pa.Table) -> None:
        source_id = catalog.reserve_arrivals(self.ledger, 1)[0] * catalog.SOURCES_PER_ARRIVAL
        for name, value in {"source_id": source_id, "sent_at": now(), "sent_seq": 0}.items():
            rows = rows.append_column(name, pa.repeat(value, rows.num_rows))
        digest = hashlib.sha256(str(source_id).encode()).hexdigest()
        source = catalog.Source(source_id, digest, "", "made up", dataset.name, None, rows.num_rows, now())
        parts = write_parts(self.home, dataset, rows)
        with self.ledger.write() as connection:
            catalog.commit(connection, [source], parts)
