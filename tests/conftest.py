import os
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from bolletta.cli.main import run
from bolletta.home import Home

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=30, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

for name in [name for name in os.environ if name.startswith(("BOLLETTA_", "GME_"))]:
    del os.environ[name]


@pytest.fixture(scope="session")
def shared():
    """The folder of third-party data beside the checkout, which the project cannot ship."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("the third-party data in ../shared is absent")
    return folder


@pytest.fixture
def home(tmp_path):
    return Home.open(tmp_path / "home")


@dataclass
class Outcome:
    code: int
    out: str
    err: str


@pytest.fixture
def cli(home, capfd):
    """Runs `bolletta` in this process on the test's home."""

    def call(*arguments):
        capfd.readouterr()
        code = run(["--home", str(home.root), *map(str, arguments)])
        return Outcome(code, *capfd.readouterr())

    return call
