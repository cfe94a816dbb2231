"""How fast `bolletta render` writes bills and e-invoices, and in how much memory, at two sizes.

The command runs whole in its own process, on the second issued month of a home with all five offers.
"""

from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

from benchmarks.homes import ALL_OFFERS, HOUSEHOLD_OFFERS, SeededHome
from benchmarks.measuring import command, folder_mb, timed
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


def _render(home: Path, style: str, points: int) -> str:
    output = home / style
    taken = timed(command(home, "render", f"{MONTHS[-1]:%Y-%m}", "--format", style, "-o", output))
    if (written := sum(1 for _ in output.iterdir())) != points:
        raise RuntimeError(f"render wrote {written} of {points} documents")
    return f"{written / taken.seconds:,.0f} a second, {taken}; {1000 * folder_mb(output) / written:.0f} kB each"


def measure(points: int, folder: Path) -> Iterator[tuple[str, str]]:
    """Labels and figures. `folder` needs about 25 kB a point and 250 MB of PDFs."""
    homes = {}
    for label, style, most in (("PDFs", "pdf", min(points, MOST_PDF_POINTS)), ("e-invoices", "fatturapa", points)):
        for size in sorted({max(most // SMALL_SHARE, 1), most}):
            if size not in homes:
                homes[size] = issued_home(folder / str(size), size)
            yield f"render {size:,} {label}", _render(homes[size], style, size)
