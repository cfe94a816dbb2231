"""How fast `bolletta bill` is: the whole command, with every line, the checks and the report."""

import shutil
import time
from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path

import numpy as np

from benchmarks import pysam_baseline
from benchmarks.homes import ALL_OFFERS, SeededHome, days_of
from benchmarks.measuring import Timing, command, folder_mb, medians
from bolletta.billing.issue import latest_run
from bolletta.billing.market import current_parts
from bolletta.billing.plan import plan_run
from bolletta.billing.results import bind_results
from bolletta.billing.shard import compute_shards
from bolletta.civil_time import add_months, last_day, month_range
from bolletta.home import Home
from bolletta.lake import datasets
from bolletta.lake.session import Session
from bolletta.samples.gme import made_up_prices

Figures = Iterator[tuple[str, str]]

MONTH = date(2026, 6, 1)
HOURLY_OFFER = ALL_OFFERS[:1]
_ROUNDS = 5
_PYSAM_SAMPLE = 22_000  # about ten seconds: a shorter sample is too noisy
_WITH_LOSSES = 1.1


def measure(points: int, folder: Path) -> Figures:
    home = _curves_home(folder / "curves", points, HOURLY_OFFER)
    single, mixed, by_pra, daily, small = _bill(
        MONTH,
        home,
        _curves_home(folder / "mixed", points, ALL_OFFERS),
        _registers_home(folder / "profiled", points),
        _daily_home(folder / "daily", points),
        _curves_home(folder / "small", points // 10, HOURLY_OFFER),
    )
    yield f"bill, {points:,} quarter-hour points", str(single)
    yield "  on disk", f"{folder_mb(home.lake):,.0f} MB of lake, {folder_mb(home.runs) / _ROUNDS:,.0f} MB a run"
    yield "  its report", f"{folder_mb(home.reports) / _ROUNDS:.2f} MB, with the Data Docs"
    yield _beside_pysam(home, points, single)
    yield from _beside_a_scan(home)
    yield "bill, all five offers", f"{mixed}; {mixed.seconds / single.seconds:.2f} times one offer"
    yield "bill, no curves, by PRA", f"{by_pra}; {by_pra.seconds / single.seconds:.2f} times the quarter-hour run"
    yield "bill, loaded day by day", f"{daily}; {daily.seconds / single.seconds:.2f} times one load, with no `compact`"
    yield f"bill, {points // 10:,} quarter-hour points", str(small)
    for argument in ("--help", "status"):
        yield f"bolletta {argument}", f"{medians(command(home.root, argument), rounds=_ROUNDS)[0].seconds:.2f} s"


def measure_tenfold(points: int, folder: Path) -> Figures:
    home = _curves_home(folder / "tenfold", points * 10, HOURLY_OFFER)
    base, large = _bill(MONTH, _curves_home(folder / "base", points, HOURLY_OFFER), home, rounds=3)
    yield f"bill, {points * 10:,} quarter-hour points", f"{large}; {large.seconds / base.seconds:.1f} times {points:,}"
    yield _beside_pysam(home, points * 10, large)


def measure_history(points: int, folder: Path) -> Figures:
    """A 25th month, with 1% of the points corrected in a past month, beside the same month in a new home."""
    *past, month = month_range(date(2024, 12, 1), date(2026, 12, 1))
    new, old = SeededHome(folder / "new", points), SeededHome(folder / "old", points)
    for seeded in (new, old):
        seeded.add_contracts(past[0], ALL_OFFERS[1:2])
        seeded.add_market([*past, month])
    for earlier in past:
        old.add_curves(earlier)
        old.issue_unchecked(earlier)
    for seeded in (new, old):
        seeded.add_curves(month)
    shutil.copytree(old.home.root, folder / "scattered", copy_function=_link_parquet)
    # With the same seed, its first correction would repeat the curve that it corrects.
    scattered = SeededHome(folder / "scattered", points, seed=8)
    corrected = np.arange(0, points, 100)
    histories = ((old, past[-3:]), (scattered, past))
    for seeded, months in histories:
        for index, earlier in enumerate(months):
            seeded.add_curves(earlier, corrected[index :: len(months)], is_correction=True)

    first, *laters = _bill(month, new.home, old.home, scattered.home)
    yield f"bill, a first month of {points:,} points", str(first)
    for (seeded, months), later in zip(histories, laters, strict=True):
        recalculated = _count(seeded.home, month, "select count(distinct pod) from run_lines where kind = 'reversal'")
        if recalculated != len(corrected):
            raise RuntimeError(f"{len(corrected)} points were corrected and {recalculated} recalculated")
        label = f"  after {len(past)} issued months, 1% corrected over the last {len(months)}"
        yield label, f"{later}; {later.seconds / first.seconds:.2f} times a first month"


def _link_parquet(source: str, target: str) -> None:
    if source.endswith(".parquet"):
        Path(target).hardlink_to(source)
    else:
        shutil.copy2(source, target)


def _curves_home(root: Path, points: int, offers: Sequence[str]) -> Home:
    seeded = SeededHome(root, points)
    # A month earlier, so that the two-month offer is due too.
    seeded.add_contracts(add_months(MONTH, -1), offers)
    seeded.add_market([add_months(MONTH, -1), MONTH])
    seeded.add_curves(MONTH)
    if "duferco-placet-variabile" in offers:
        seeded.add_curves(
            add_months(MONTH, -1), np.arange(offers.index("duferco-placet-variabile"), points, len(offers))
        )
    return seeded.home


def _daily_home(root: Path, points: int) -> Home:
    seeded = SeededHome(root, points)
    seeded.add_contracts(add_months(MONTH, -1), HOURLY_OFFER)
    seeded.add_market([MONTH])
    for day in days_of(MONTH):
        seeded.add_curve_days([day])
    return seeded.home


def _registers_home(root: Path, points: int) -> Home:
    seeded = SeededHome(root, points)
    seeded.add_contracts(add_months(MONTH, -1), HOURLY_OFFER)
    seeded.add_market([MONTH])
    for count, month in enumerate((add_months(MONTH, -1), MONTH)):
        seeded.add_registers(last_day(month), count)
    return seeded.home


def _bill(month: date, *homes: Home, rounds: int = _ROUNDS) -> list[Timing]:
    """The command exits 0, so no point is held and every check passes."""
    arguments = ("bill", f"{month:%Y-%m}", "--date", add_months(month, 1))
    return medians(*(command(home.root, *arguments) for home in homes), rounds=rounds)


def _count(home: Home, month: date, query: str) -> int:
    with Session(home) as session:
        bind_results(session, [latest_run(home, month)])
        return int(session.column(query)[0])


def _beside_pysam(home: Home, points: int, ours: Timing) -> tuple[str, str]:
    with Session(home) as session:
        session.bind(datasets.CURVES, current_parts(home))
        bind_results(session, [latest_run(home, MONTH)])
        sample = f"where pod < 'IT999E{_PYSAM_SAMPLE:08}'"
        curves = session.db.sql(f"select quarters_wh from lake_curves {sample} order by pod, day").to_arrow_table()
        billed = session.column(f"select amount_eur from run_lines {sample} and component = 'energy' order by pod")
    quarters_wh = curves["quarters_wh"].combine_chunks().flatten().to_numpy().reshape(len(billed), -1)
    hourly = np.array([float(price) for day in days_of(MONTH) for price in made_up_prices(day)])
    theirs, seconds_a_point = pysam_baseline.price(
        quarters_wh, hourly.repeat(4) / 1000 * _WITH_LOSSES, home.settings.threads
    )
    # Ours are rounded to the cent, theirs are not.
    if (gap := np.abs(theirs - np.array(billed, float)).max()) > 0.005 + 1e-9:
        raise RuntimeError(f"PySAM's energy amounts differ from ours by up to {gap} EUR")
    seconds = seconds_a_point * points
    return (
        f"  PySAM, energy only, scaled from {len(billed):,} equal amounts",
        f"{seconds:.1f} s; bill is {seconds / ours.seconds:.1f}x",
    )


def _beside_a_scan(home: Home) -> Figures:
    run = plan_run(home, MONTH, add_months(MONTH, 1))
    started = time.perf_counter()
    compute_shards(home, run)
    pricing = time.perf_counter() - started
    with Session(home) as session:
        session.bind(datasets.CURVES, current_parts(home))
        started = time.perf_counter()
        session.rows("select max(pod), sum(columns('^h[0-9]+$')) from lake_curves")
        scan = time.perf_counter() - started
    yield "  its shards alone, beside a plain scan of the same Parquet", f"{pricing:.1f} s; the scan takes {scan:.1f} s"
