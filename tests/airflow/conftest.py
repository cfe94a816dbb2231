import multiprocessing
import os
import signal
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import pytest

from tests.support import airflow_process
from tests.support.gme_server import GmeServer
from tests.support.mailbox import Mailbox

CHECKOUT = Path(__file__).resolve().parents[2]
LONGEST_CALL_SECONDS = 300


@pytest.fixture(scope="session")
def airflow_pool(tmp_path_factory):
    """One process and one migrated database for all the tests."""
    environment = {
        "AIRFLOW_HOME": str(tmp_path_factory.mktemp("airflow")),
        "AIRFLOW__CORE__DAGS_FOLDER": str(CHECKOUT / "dags"),
        "AIRFLOW__CORE__PLUGINS_FOLDER": str(CHECKOUT / "plugins"),
        "AIRFLOW__CORE__LOAD_EXAMPLES": "False",
        "AIRFLOW__LOGGING__COLORED_CONSOLE_LOG": "False",
        "BOLLETTA_THREADS": "1",
    }
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        pid = pool.submit(os.getpid).result()
        try:
            pool.submit(airflow_process.start, environment).result(LONGEST_CALL_SECONDS)
            yield pool
        finally:
            # Airflow takes seconds to exit, and a run that waits for an approval never would.
            os.kill(pid, signal.SIGKILL)


@pytest.fixture
def gme():
    with GmeServer() as server:
        yield server


@pytest.fixture
def mailbox():
    with Mailbox() as server:
        yield server


class Airflow:
    """Calls the functions of tests/support/airflow_process.py, with `environment` set."""

    def __init__(self, pool, environment):
        self.environment = environment
        for name in ("describe", "run_dag", "clear", "request"):
            setattr(self, name, partial(self._call, pool, getattr(airflow_process, name)))

    def _call(self, pool, function, *arguments, **options):
        return pool.submit(function, self.environment, *arguments, **options).result(LONGEST_CALL_SECONDS)


@pytest.fixture
def airflow(airflow_pool, home, gme, mailbox):
    """Airflow on the test's home. It has no GME credentials, and could reach only the stand-in."""
    environment = {"BOLLETTA_HOME": str(home.root), "GME_API_URL": gme.url, "no_proxy": "127.0.0.1"}
    return Airflow(airflow_pool, environment | mailbox.environment)
