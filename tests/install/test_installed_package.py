"""The package as users get it: from a wheel or a git URL, with only its declared dependencies."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.install

CHECKOUT = Path(__file__).resolve().parents[2]
PINS = ["--constraint", CHECKOUT / "requirements.txt"]


def call(*command, cwd):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr[-3000:]
    return done.stdout


def assert_the_demo_runs(folder):
    summary = call(folder / "venv/bin/bolletta", "demo", "--points", "50", cwd=folder)
    paths = [Path(line.partition(":  ")[2].strip()) for line in summary.splitlines() if ":  " in line]
    assert {path.suffix for path in paths} == {".pdf", ".xml", ".html"}
    assert all(path.stat().st_size > 1000 for path in paths)
    where = call(folder / "venv/bin/python", "-c", "from bolletta.resources import SQL_DIR; print(SQL_DIR)", cwd=folder)
    assert Path(where.strip()).is_relative_to(folder / "venv")


def test_a_wheel_runs_the_demo_outside_the_checkout(tmp_path):
    call(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, CHECKOUT, cwd=tmp_path)
    (wheel,) = tmp_path.glob("*.whl")
    uv = [sys.executable, "-m", "uv"]
    call(*uv, "venv", "--python", sys.executable, "venv", cwd=tmp_path)
    call(*uv, "pip", "install", "--python", tmp_path / "venv/bin/python", *PINS, wheel, cwd=tmp_path)
    assert_the_demo_runs(tmp_path)


def test_pip_installs_from_git_and_the_demo_runs(tmp_path):
    call(sys.executable, "-m", "venv", "venv", cwd=tmp_path)
    call(tmp_path / "venv/bin/pip", "install", "--no-compile", *PINS, f"git+{CHECKOUT.as_uri()}", cwd=tmp_path)
    assert_the_demo_runs(tmp_path)
