"""Airflow's own command, with nothing of deploy/ and no plugins folder. It is too slow for `make test`."""

import os
import subprocess
import sys

import pytest

from bolletta.ledger import Ledger
from bolletta.ledger.runs import all_runs
from tests.support.compose import CHECKOUT
from tests.support.small_portfolio import small_retailer

pytestmark = pytest.mark.cluster


def test_airflow_dags_test_drafts_the_lines_of_the_cli(cli, home, tmp_path):
    small_retailer(tmp_path, "2026-05")
    assert cli("bill", "2026-05", "--date", "2026-06-10").code == 3
    by_cli = cli("export", "lines", "2026-05").out
    environment = {
        "PATH": os.environ["PATH"],
        "AIRFLOW_HOME": str(tmp_path / "airflow"),
        "AIRFLOW__CORE__DAGS_FOLDER": str(CHECKOUT / "dags"),
        "AIRFLOW__CORE__LOAD_EXAMPLES": "False",
        "BOLLETTA_HOME": str(home.root),
    }
    conf = '{"month": "2026-05", "invoice_date": "2026-06-10", "issue": false}'

    for command in (["db", "migrate"], ["dags", "test", "monthly_billing", "--conf", conf]):
        result = subprocess.run(
            [sys.executable, "-m", "airflow", *command], env=environment, capture_output=True, text=True, timeout=900
        )
        assert result.returncode == 0, result.stdout + result.stderr

    with Ledger(home).read() as connection:
        assert [run.status for run in all_runs(connection)] == ["superseded", "draft"]
    assert cli("export", "lines", "2026-05").out == by_cli
