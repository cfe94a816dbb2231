"""Timing a whole `bolletta` command in its own process."""

import os
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

# A child's peak memory starts from its parent's, so a small process starts the command and reports on it.
_LAUNCHER = """
import resource, subprocess, sys, time
started = time.perf_counter()
code = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(code, time.perf_counter() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
"""


@dataclass(frozen=True)
class Timing:
    seconds: float
    cpu_seconds: float
    peak_mb: float  # of the largest process; `bill` has a second one for Great Expectations

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.cpu_seconds:.1f} s of CPU, {self.peak_mb:,.0f} MB"


def command(home: Path, *arguments: object) -> list[str]:
    return [sys.executable, "-m", "bolletta", "--home", str(home), *map(str, arguments)]


def timed(line: Sequence[str], codes: Sequence[int] = (0,)) -> Timing:
    os.sync()
    done = subprocess.run([sys.executable, "-c", _LAUNCHER, *line], capture_output=True, text=True, check=False)
    code, seconds, cpu_seconds, peak = map(float, done.stdout.split())
    if code not in codes:
        raise RuntimeError(done.stderr)
    return Timing(seconds, cpu_seconds, peak / (1e6 if sys.platform == "darwin" else 1e3))


def medians(*lines: Sequence[str], rounds: int, codes: Sequence[int] = (0,)) -> list[Timing]:
    """Each command's median run. They take turns, so that a slow spell of the machine falls on all of them."""
    taken = [[timed(line, codes) for line in lines] for _ in range(rounds)]
    return [sorted(runs, key=lambda run: run.seconds)[rounds // 2] for runs in zip(*taken, strict=True)]


def folder_mb(folder: Path) -> float:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file()) / 1e6
