import csv
import io
from pathlib import Path


def test_the_demo_issues_two_months_with_corrections_and_names_what_to_open(cli, home):
    outcome = cli("demo", "--points", 60)
    assert outcome.code == 0
    paths = [Path(line.partition(":  ")[2].strip()) for line in outcome.out.splitlines() if ":  " in line]
    assert [path.suffix for path in paths] == [".pdf", ".xml", ".html", ".html", ".html"]
    assert all(path.is_file() for path in paths)
    assert "HTML page" in outcome.err

    def rows(*arguments):
        return list(csv.DictReader(io.StringIO(cli(*arguments).out)))

    months = rows("sql", "select distinct billing_month, status from invoices order by 1", "--format", "csv")
    assert [month["status"] for month in months] == ["issued", "issued", "draft"]
    assert {line["cause"] for line in rows("export", "lines", "2026-10")} == {"", "meter_data", "estimate_replaced"}
    assert "no_consumption_data" in {hold["reason"] for hold in rows("export", "held", "2026-11")}
    assert cli("verify").code == 0
    debits = cli("render", "2026-10", "--format", "sepa", "-o", home.root / "sepa")
    assert (debits.code, len(list(home.root.glob("sepa/*.xml")))) == (0, 1)

    # Once the home has data of its own, the demo must not wipe it.
    (home.inbox / "prices.csv").write_text("date,hour,pun_eur_mwh\n2026-12-01,1,100\n")
    assert cli("ingest", home.inbox / "prices.csv").code == 0
    assert cli("demo", "--points", 60).code == 1
    assert all(path.is_file() for path in paths)


def test_the_demo_refuses_a_home_that_is_in_use(cli, home):
    (home.root / "bolletta.toml").write_text("require_approval = true\n")
    outcome = cli("demo")
    assert outcome.code == 1
    assert "needs a home of its own" in outcome.err
    assert (home.root / "bolletta.toml").read_text() == "require_approval = true\n"
