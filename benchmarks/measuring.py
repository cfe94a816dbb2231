"""Timing a whole `bolletta` command in its own process."""

import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

# A child's peak memory starts from its parent's, so a small process starts the command and reports on it.
_LAUNCHER = """
import resource, subprocess, sys, time
started = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(time.perf_counter() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
"""


@dataclass(frozen=True)
class Timing:
    seconds: float
    cpu_seconds: float
    peak_mb: float  # of the largest process; `ingest` and `bill` are one process with threads

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.cpu_seconds:.1f} s of CPU, {self.peak_mb:,.0f} MB"


def command(home: Path, *arguments: object) -> list[str]:
    return [sys.executable, "-m", "bolletta", "--home", str(home), *map(str, arguments)]


def timed(home: Path, *arguments: object, repeats: int = 1) -> Timing:
    """The run with the median time."""
    os.sync()
    timings = []
    for _ in range(repeats):
        launcher = [sys.executable, "-c", _LAUNCHER, *command(home, *arguments)]
        done = subprocess.run(launcher, capture_output=True, text=True, check=False)
        if done.returncode:
            raise RuntimeError(done.stderr)
        seconds, cpu_seconds, peak = map(float, done.stdout.split())
        timings.append(Timing(seconds, cpu_seconds, peak / (1e6 if sys.platform == "darwin" else 1e3)))
    return sorted(timings, key=lambda timing: timing.seconds)[repeats // 2]


def folder_mb(folder: Path) -> float:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file()) / 1e6
