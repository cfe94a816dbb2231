import os
import subprocess
import sys

import pytest

from bolletta.cli.main import run


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["bill", "2026-13"], 2, "'2026-13' is not a month"),
        (["bill", "2026-05", "--date", "10/06/2026"], 2, "'10/06/2026' is not a day"),
        (["bill", "2026-05", "--pod", "nobody"], 2, "'nobody' is not a POD"),
        (["bill", "2026-05", "--pod", "IT999E00000001"], 1, "no contract is loaded for IT999E00000001"),
        (["backfill", "2026-05", "2026-04"], 2, "ends (2026-04) before it starts"),
        (["issue", "2026-05"], 1, "2026-05 has not been billed"),
        (["export", "bills", "2026-05"], 2, "'bills' is not one of"),
        (["export", "lines", "2026-05", "--format", "xlsx"], 2, "needs -o FILE"),
        (["export", "lines", "2026-05", "-o", "no/such/folder/lines.csv"], 1, "No such file or directory"),
        (["release", "IT999E00000001", "2026-05", "--why", "checked"], 1, "is not held"),
        (["sql", "select from where"], 1, "syntax error"),
    ],
)
def test_a_mistake_gets_a_message_and_its_exit_code(cli, arguments, code, message):
    outcome = cli(*arguments)
    assert (outcome.code, outcome.out) == (code, "")
    assert message in outcome.err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("flat_profile_from = 2027-01-15", "flat_profile_from: must be the first day of a month"),
        ("require_aproval = true", "require_aproval: unknown field"),
        ("threads = ", "line 1"),
    ],
)
def test_a_mistake_in_the_settings_names_the_file_and_the_key(cli, home, text, message):
    (home.root / "bolletta.toml").write_text(text + "\n")
    outcome = cli("status")
    assert outcome.code == 1
    assert "bolletta.toml" in outcome.err
    assert message in outcome.err


def test_the_home_is_the_option_else_the_variable_else_the_default(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run(["status"]) == 0
    monkeypatch.setenv("BOLLETTA_HOME", "from-variable")
    assert run(["status"]) == run(["status", "--home", "it's [odd]*"]) == 0
    assert {path.name for path in tmp_path.iterdir()} == {"bolletta-home", "from-variable", "it's [odd]*"}


def test_results_are_utf_8_in_any_locale(tmp_path):
    query = ["--home", tmp_path, "sql", "select 'Forl' || chr(236) as city", "--format", "csv"]
    ascii_only = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run([sys.executable, "-m", "bolletta", *query], capture_output=True, check=True, env=ascii_only)
    assert done.stdout.decode("utf-8") == "city\nForlì\n"


def test_help_imports_nothing_heavy():
    script = "import sys; from bolletta.cli.main import run; run(['--help']); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "backfill" in loaded
    assert not {"duckdb", "pyarrow", "pandas", "numpy", "sqlalchemy", "pydantic", "great_expectations"} & set(loaded)


def test_meter_data_dated_in_the_future_loads_with_a_warning(cli, tmp_path):
    (tmp_path / "readings.csv").write_text("pod,date,total\nIT999E00000001,2099-01-31,100\n")
    outcome = cli("ingest", tmp_path / "readings.csv")
    assert outcome.code == 0
    assert "readings.csv: meter data is dated 2099-01-31, which is in the future" in outcome.err


def test_help_lists_every_command_under_a_job(cli):
    said = cli("--help").out
    assert "Undo:\n  withdraw" in said
    assert "Other:" not in said


def test_an_option_that_counts_once_is_not_repeated_in_silence(cli):
    said = cli("sources", "--pod", "IT999E00000001", "--pod=IT999E00000002").err
    assert "`sources` takes --pod once: only the last counts" in said
