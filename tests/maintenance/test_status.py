import csv
import io
import subprocess
import sys

from bolletta.ingest.loader import load_paths
from tests.support.ledgers import drafted, issued
from tests.support.loading import write
from tests.support.retailer import hours_of, pod

HEAVY = {"duckdb", "pyarrow", "pandas", "numpy", "alembic", "great_expectations", "rich", "lxml"}


def months(command, home):
    return {row["month"]: row for row in csv.DictReader(io.StringIO(command(home, "status", "--format", "csv")[1]))}


def test_what_is_loaded_and_billed(retailer, template, command):
    home = retailer.home
    drafted(home, template.june)
    may = issued(home, template.may)
    shown = months(command, home)
    assert shown["2026-05"] == {
        "month": "2026-05",
        "price_days": "1-31",
        "pra_days": "1-31",
        "curve_days": "1-31",
        "curve_rows": "93",
        "readings": "1",
        "issued_runs": "1",
        "invoices": "4",
        "issued_eur": str(may.total_eur),
        "held": "0",
        "draft": "",
    }
    assert shown["2026-06"]["draft"].startswith("4 invoices") and shown["2026-06"]["draft"].endswith("stale")
    assert command(home, "status")[1].split("Missing:")[1].split()[:4] == ["2026:", "capacity", "peak", "hours"]


def test_what_is_missing(new_retailer, command, tmp_path):
    retailer = new_retailer("sqlite")

    def prices(month, wanted):
        rows = [{"date": day, "hour": hour, "pun_eur_mwh": 90} for day, hour, _ in hours_of(month) if wanted(day.day)]
        retailer.table(rows)

    prices("2025-01", lambda day: day < 15)
    prices("2025-01", lambda day: 16 < day < 31)
    prices("2025-03", lambda day: day != 10)
    retailer.readings((pod(1), "2024-12-31", 0), (pod(1), "2025-01-31", 100))
    load_paths(retailer.home, [write(tmp_path / "given", {"bad.xml": "<"})])
    write(retailer.home.inbox, {"a.csv": "", "more/b.csv": "", ".DS_Store": ""})
    code, said = command(retailer.home, "status")
    assert code == 0
    assert {"Refusals: 1 file refused", "Inbox: 2 files waiting"} <= set(said.splitlines())
    assert said.split("Missing:\n")[1].split("\n\n")[0].splitlines() == [
        "  contracts",
        "  2025-01: prices (days 15-16,31), PRA",
        "  2025-02: prices, meter data",
        "  2025-03: prices (24 or more of its hours), meter data",
        "  2025: capacity peak hours",
    ]
    assert "bolletta report MONTH" in said


def test_nothing_heavy_is_imported_while_rates_and_contracts_stay_as_they_are(template, tmp_path, command):
    command(template.home, "status")
    script = (
        "import sys; from bolletta.cli.main import run\n"
        "assert [run(['--home', home, 'status']) for home in sys.argv[1:]] == [0, 0]\n"
        "print(*sys.modules)"
    )
    homes = [template.home.root, tmp_path / "new"]
    done = subprocess.run([sys.executable, "-c", script, *homes], capture_output=True, text=True, check=True)
    imported = set(done.stdout.splitlines()[-1].split())
    assert "sqlalchemy" in imported and not imported & HEAVY
