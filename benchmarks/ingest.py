"""How fast `bolletta ingest` loads a month of SII flows, beside two ways of only reading them.

The command runs whole in its own process, on a new home: checksums, archive, Parquet and ledger included.
The two yardsticks read a sample of the same files in this process, and are scaled by size.
"""

import shutil
import subprocess
import time
import zipfile
from collections.abc import Callable, Iterable, Iterator
from datetime import date, datetime, timedelta
from itertools import islice
from pathlib import Path
from xml.etree import ElementTree
from xml.parsers import expat

import numpy as np
import pyarrow.compute as pc
import pyarrow.parquet as pq

from benchmarks.measuring import Timing, command, folder_mb, timed
from bolletta.samples import sii

MONTH, DAYS = date(2026, 6, 1), 30
SENT_AT = datetime(2026, 7, 2, 6)
FILE_BYTES = 24_000_000  # the SII allows 25 MB
SAMPLE_BYTES = 150_000_000


class Month:
    """Seeded flows. `total_wh` adds up the energy written so far, for checking what is loaded."""

    def __init__(self, points: int) -> None:
        self.pods = [f"IT999E{number:08}" for number in range(points)]
        self.total_wh = 0
        self._random = np.random.default_rng(7)
        self._noise = self._random.gamma(2.0, 0.5, 1 << 20)

    def _quarters(self, number: int, days: int) -> np.ndarray:
        # One point in twenty is a business, whose values differ in length.
        mean_wh = 6000 if number % 20 == 0 else 80
        start = self._random.integers(len(self._noise) - days * 96)
        return (self._noise[start : start + days * 96] * mean_wh).astype(np.int64).clip(max=19_999)

    def monthly(self, *, reactive: bool) -> Iterator[str]:
        for number, pod in enumerate(self.pods):
            energy = self._quarters(number, DAYS)
            self.total_wh += int(energy.sum())
            drawn = self._quarters(number, DAYS) // 3 if reactive else None
            yield sii.curve_block(pod, MONTH, energy, reactive_varh=drawn, peak_w=3000)

    def one_day(self) -> Iterator[str]:
        for number, pod in enumerate(self.pods):
            energy = self._quarters(number, 1)
            self.total_wh += int(energy.sum())
            registers = self._random.integers(10**7, size=3).tolist()
            yield sii.curve_block(pod, MONTH, energy, reactive_varh=energy // 3, registers_wh=registers, peak_w=3000)

    def registers(self) -> Iterator[str]:
        for pod in self.pods:
            registers = self._random.integers(10**7, size=3).tolist()
            self.total_wh += sum(registers)
            yield sii.register_block(pod, MONTH + timedelta(DAYS - 1), registers, peak_w=3000)


def write_flows(folder: Path, code: str, blocks: Iterable[str], *, file_bytes: int = FILE_BYTES) -> list[Path]:
    folder.mkdir(parents=True)
    paths: list[Path] = []
    remaining = iter(blocks)
    for first in remaining:
        paths.append(folder / sii.file_name(code, SENT_AT, len(paths) + 1))
        paths[-1].write_bytes(sii.flow(code, [first, *islice(remaining, max(0, file_bytes // len(first) - 1))]))
    return paths


def zip_each(paths: list[Path]) -> None:
    for path in paths:
        with zipfile.ZipFile(path.with_suffix(".xml.zip"), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.write(path, path.name)
        path.unlink()


def ingest(files: Path, dataset: str, expected_wh: int) -> tuple[Timing, str]:
    """The timing, and what the load leaves on disk."""
    home = files.with_name("home")
    (nothing := files.with_name("nothing")).mkdir()
    (nothing / "empty.txt").touch()
    # A home's first load also creates its ledger, which happens once in its life.
    subprocess.run(command(home, "ingest", nothing), capture_output=True, check=False)
    timing = timed(command(home, "ingest", files))
    parts = (home / "lake" / dataset).rglob("*.parquet")
    loaded_wh = sum(pc.sum(pq.ParquetFile(part).read(["total_wh"])["total_wh"]).as_py() for part in parts)
    if loaded_wh != expected_wh:
        raise RuntimeError(f"{expected_wh} Wh were written and {loaded_wh} loaded")
    kept = f"{folder_mb(home / 'lake'):,.0f} MB of lake, {folder_mb(home / 'archive'):,.0f} MB of archive"
    shutil.rmtree(home)
    shutil.rmtree(nothing)
    return timing, kept


def _contents(path: Path) -> bytes:
    if path.suffix != ".zip":
        return path.read_bytes()
    with zipfile.ZipFile(path) as archive:
        return archive.read(archive.namelist()[0])


def element_tree(content: bytes) -> None:
    """The baseline: each value becomes a whole number of Wh. Nothing is checked or stored."""
    for measure in ElementTree.fromstring(content).iter("Misura"):
        for element in measure:
            if element.attrib:
                _ = [int(text.replace(",", "")) for name, text in element.attrib.items() if name != "Dst"]
            elif element.text and "," in element.text:
                int(element.text.replace(",", ""))


def well_formedness(content: bytes) -> None:
    expat.ParserCreate().Parse(content, True)


def scaled_seconds(read: Callable[[bytes], None], files: Path) -> float:
    paths = sorted(files.iterdir())
    started, unpacked_bytes, sampled_bytes = time.perf_counter(), 0, 0
    for path in paths:
        content = _contents(path)
        read(content)
        unpacked_bytes += len(content)
        sampled_bytes += path.stat().st_size
        if unpacked_bytes >= SAMPLE_BYTES:
            break
    return (time.perf_counter() - started) * sum(path.stat().st_size for path in paths) / sampled_bytes


def compare(label: str, files: Path, dataset: str, expected_wh: int) -> list[tuple[str, str]]:
    size_mb = sum(path.stat().st_size for path in files.iterdir()) / 1e6
    run, kept = ingest(files, dataset, expected_wh)
    figures = [(f"ingest, {label} ({size_mb:,.0f} MB)", str(run)), ("  on disk", kept)]
    for name, read in (("ElementTree converting each value", element_tree), ("expat's bare check", well_formedness)):
        seconds = scaled_seconds(read, files)
        figures.append(
            (f"  {name}, scaled from a sample", f"{seconds:.1f} s; ingest is {seconds / run.seconds:.1f} times as fast")
        )
    return figures


def measure(points: int, folder: Path) -> Iterator[tuple[str, str]]:
    """Labels and figures. `folder` needs about 130 kB a point."""
    files = folder / "files"
    month = Month(points)
    write_flows(files, "PDO2G", month.monthly(reactive=False))
    yield from compare(f"a month of {points:,} points", files, "curves", month.total_wh)
    shutil.rmtree(files)

    month = Month(points)
    paths = write_flows(files, "PDO2G", month.monthly(reactive=True))
    yield from compare("with reactive curves", files, "curves", month.total_wh)
    zip_each(paths)
    yield from compare("with reactive curves, zipped", files, "curves", month.total_wh)
    shutil.rmtree(files)

    month = Month(points)
    write_flows(files, "PDO2G", month.one_day())
    yield from compare("one day of curves and registers", files, "curves", month.total_wh)
    shutil.rmtree(files)

    month = Month(points)
    write_flows(files, "PNO", month.registers())
    yield from compare("registers alone", files, "registers", month.total_wh)
    shutil.rmtree(files)

    for count in (100, 1000, 10_000):
        if count <= points:
            month = Month(count)
            write_flows(files, "PDO2G", month.monthly(reactive=False), file_bytes=1)
            yield f"ingest, {count:,} files of one point each", str(ingest(files, "curves", month.total_wh)[0])
            shutil.rmtree(files)
