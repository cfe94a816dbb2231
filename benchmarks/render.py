"""How fast `bolletta render` writes bills and e-invoices, and in how much memory, at two sizes.

The command runs whole in its own process, on the second issued month of a home with all five offers.
"""

import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta
from pathlib import Path

from benchmarks.homes import ALL_OFFERS, HOUSEHOLD_OFFERS, SeededHome
from benchmarks.measuring import folder_mb
from bolletta.civil_time import last_day
from bolletta.demo import portfolio
from bolletta.ingest.loader import load_paths
from bolletta.samples.tables import table_csv

MONTHS = (date(2026, 4, 1), date(2026, 5, 1))
MOST_PDF_POINTS = 4000  # minutes already; the rate does not change beyond it
SMALL_SHARE = 4


def issued_home(root: Path, points: int) -> Path:
    root.mkdir()
    (root / "bolletta.toml").write_bytes(Path(portfolio.__file__).with_name("settings.toml").read_bytes())
    seeded = SeededHome(root, points)
    (root / "contracts.csv").write_bytes(table_csv(map(_contract, range(points))))
    if refusals := load_paths(seeded.home, [root / "contracts.csv"]).refusals:
        raise RuntimeError(refusals[0])
    seeded.add_market(MONTHS)
    seeded.add_registers(MONTHS[0] - timedelta(days=1), 0)
    for count, month in enumerate(MONTHS, 1):
        seeded.add_registers(last_day(month), count)
        seeded.issue_unchecked(month)
    return root


def _contract(number: int) -> dict[str, object]:
    offer = ALL_OFFERS[number % len(ALL_OFFERS)]
    return {
        "pod": f"IT999E{number:08}",
        "customer_id": f"C{number}",
        "offer": offer,
        "start_date": MONTHS[0],
        "use": "resident" if offer in HOUSEHOLD_OFFERS else "business",
        "power_kw": 3 if offer in HOUSEHOLD_OFFERS else 10,
        "area": "NORD",
        "name": f"Cliente Dimostrativo {number}",
        "vat_number": portfolio.made_up_vat_number(number + 1),
        "address": f"Via dell'Esempio {number}",
        "postcode": "20121",
        "city": "Milano",
    }


def _peaks_kb(pid: int) -> Iterator[tuple[int, int]]:
    """The peak resident memory of the process and of each descendant, as Linux reports it."""
    with suppress(FileNotFoundError, ProcessLookupError):
        for line in Path(f"/proc/{pid}/status").read_text().splitlines():
            if line.startswith("VmHWM:"):
                yield pid, int(line.split()[1])
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            for child in children.read_text().split():
                yield from _peaks_kb(int(child))


def _render(home: Path, style: str, points: int) -> str:
    output, peaks_kb = home / style, {}
    command = ["--home", str(home), "render", f"{MONTHS[-1]:%Y-%m}", "--format", style, "-o", str(output)]
    started = time.perf_counter()
    with subprocess.Popen([sys.executable, "-m", "bolletta", *command], stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            peaks_kb.update(_peaks_kb(process.pid))
            time.sleep(0.05)
    seconds = time.perf_counter() - started
    written = sum(1 for _ in output.iterdir())
    if process.returncode or written != points:
        raise RuntimeError(f"render wrote {written} of {points} documents, and exited with {process.returncode}")
    peak_mb, each_kb = sum(peaks_kb.values()) / 1024, 1000 * folder_mb(output) / written
    return f"{written / seconds:,.0f} a second, {seconds:.1f} s, {peak_mb:,.0f} MB; {each_kb:.0f} kB each"


def measure(points: int, folder: Path) -> Iterator[tuple[str, str]]:
    """Labels and figures. `folder` needs about 25 kB a point and 250 MB of PDFs."""
    homes = {}
    for label, style, most in (("PDFs", "pdf", min(points, MOST_PDF_POINTS)), ("e-invoices", "fatturapa", points)):
        for size in sorted({max(most // SMALL_SHARE, 1), most}):
            if size not in homes:
                homes[size] = issued_home(folder / str(size), size)
            yield f"render {size:,} {label}", _render(homes[size], style, size)
