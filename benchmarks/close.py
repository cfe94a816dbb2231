"""The demo's made-up retailer: the small run that an operator repeats all day, and the whole close of a month."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import command, medians, timed
from bolletta.civil_time import add_months
from bolletta.demo import portfolio
from bolletta.demo.files import delivery
from bolletta.demo.portfolio import MONTHS, made_up_points

_SMALL_POINTS = 1000
_MOST_POINTS = 10_000  # PDFs take minutes already
_SOME_HELD = (0, 3)


def measure_small(points: int, folder: Path) -> Iterator[tuple[str, str]]:
    timed(command(folder, "demo"))
    line = command(folder, "bill", f"{MONTHS[-1]:%Y-%m}", "--date", add_months(MONTHS[-1], 1).replace(day=10))
    yield f"bill, the demo's {_SMALL_POINTS:,} points", str(medians(line, rounds=7, codes=_SOME_HELD)[0])


def measure(points: int, folder: Path) -> Iterator[tuple[str, str]]:
    """The second month, which has corrections of the first."""
    points, home = min(points, _MOST_POINTS), folder / "home"
    home.mkdir()
    (home / "bolletta.toml").write_bytes(Path(portfolio.__file__).with_name("settings.toml").read_bytes())
    for month in MONTHS[:2]:
        name, files = f"{month:%Y-%m}", folder / f"{month:%Y-%m}"
        files.mkdir()
        for file, content in delivery(made_up_points(points), month):
            (files / file).write_bytes(content)
        steps = {
            "load": ("ingest", files),
            "bill": ("bill", name, "--date", add_months(month, 1).replace(day=10)),
            "issue": ("issue", name),
        }
        if month == MONTHS[1]:
            steps["e-invoices"] = ("render", name, "--format", "fatturapa", "-o", folder / "xml")
            steps["PDFs"] = ("render", name, "--format", "pdf", "-o", folder / "pdf")
        seconds = {step: timed(command(home, *words), _SOME_HELD).seconds for step, words in steps.items()}
    whole, count = sum(seconds.values()), sum(1 for _ in (folder / "pdf").glob("*.pdf"))
    yield f"the close of a month: {points:,} points, {count:,} bills", f"{whole:.0f} s"
    for step, taken in seconds.items():
        yield f"  {step}", f"{taken:.1f} s, {taken / whole:.0%}"
