"""Timing a whole `bolletta` command in its own process."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Timing:
    seconds: float
    cpu_seconds: float
    peak_mb: float  # summed over the command's processes

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.cpu_seconds:.1f} s of CPU, {self.peak_mb:,.0f} MB"


def command(home: Path, *arguments: object) -> list[str]:
    return [sys.executable, "-m", "bolletta", "--home", str(home), *map(str, arguments)]


def timed(line: Sequence[str], codes: Sequence[int] = (0,)) -> Timing:
    os.sync()
    peaks_kb: dict[int, int] = {}
    before, started = os.times(), time.perf_counter()
    with tempfile.TemporaryFile() as errors:
        with subprocess.Popen(line, stdout=subprocess.DEVNULL, stderr=errors) as process:
            while process.poll() is None:
                peaks_kb.update(_peaks_kb(process.pid))
                time.sleep(0.03)
        seconds, after = time.perf_counter() - started, os.times()
        if process.returncode not in codes:
            errors.seek(0)
            raise RuntimeError(errors.read().decode())
    cpu_seconds = after.children_user + after.children_system - before.children_user - before.children_system
    return Timing(seconds, cpu_seconds, sum(peaks_kb.values()) / 1024)


def medians(*lines: Sequence[str], rounds: int, codes: Sequence[int] = (0,)) -> list[Timing]:
    """Each command's median run. They take turns, so that a slow spell of the machine falls on all of them."""
    taken = [[timed(line, codes) for line in lines] for _ in range(rounds)]
    return [sorted(runs, key=lambda run: run.seconds)[rounds // 2] for runs in zip(*taken, strict=True)]


def folder_mb(folder: Path) -> float:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file()) / 1e6


def _peaks_kb(pid: int) -> Iterator[tuple[int, int]]:
    """The peak resident memory of the process and of each descendant, as Linux reports it."""
    with suppress(FileNotFoundError, ProcessLookupError):
        for line in Path(f"/proc/{pid}/status").read_text().splitlines():
            if line.startswith("VmHWM:"):
                yield pid, int(line.split()[1])
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            for child in children.read_text().split():
                yield from _peaks_kb(int(child))
