"""Every benchmark, on seeded made-up data: `python -m benchmarks [NAME...] [--points N]`."""

import argparse
import os
import platform
import tempfile
from pathlib import Path

from benchmarks import bill, close, ingest, offers, render

BENCHMARKS = {
    "ingest": ingest.measure,
    "bill": bill.measure,
    "tenfold": bill.measure_tenfold,
    "history": bill.measure_history,
    "offers": offers.measure,
    "small": close.measure_small,
    "close": close.measure,
    "render": render.measure,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(BENCHMARKS)}; all by default")
    parser.add_argument("--points", type=int, default=100_000)
    parser.add_argument("--folder", type=Path, help="where to write; it needs about 150 kB a point")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - BENCHMARKS.keys():
        parser.error(f"no benchmark is called {', '.join(sorted(unknown))}")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    for name in arguments.names or BENCHMARKS:
        with tempfile.TemporaryDirectory(dir=arguments.folder) as folder:
            for label, figure in BENCHMARKS[name](arguments.points, Path(folder)):
                print(f"{label:<64} {figure}", flush=True)


if __name__ == "__main__":
    main()
