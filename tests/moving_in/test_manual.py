import csv
import io
import re
import shlex
from decimal import Decimal
from pathlib import Path

import pytest

from bolletta.ingest.formats import moving_in
from bolletta.reports.reconciling import their_table
from bolletta.settings import load_settings

DOCS = Path(__file__).resolve().parents[2] / "docs"
MOVING_IN, RECONCILE = ((DOCS / name).read_text("utf-8") for name in ("moving-in.md", "reconcile.md"))


def test_the_page_leads_from_init_to_the_first_issue(cli, home, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    steps = MOVING_IN.partition("## Opening balances")[0]
    for name, language, text in re.findall(r"(?:`([\w.-]+)`:\n\n)?```(\w+)\n(.*?)```", steps, re.DOTALL):
        if language == "csv":
            Path(name).write_text(text)
        elif language == "toml":
            with (home.root / "bolletta.toml").open("a") as settings:
                settings.write(text)
        elif language == "sh":
            for command in text.splitlines():
                outcome = cli(*shlex.split(command, comments=True)[1:])
                assert outcome.code == (3 if "exit code 3" in command else 0), (command, outcome.err)
        else:
            assert re.findall(r"EUR  (.*)", outcome.err) == text.splitlines()
    first, _, third = csv.DictReader(io.StringIO(outcome.out))
    assert (first["number"], first["period_from"]) == ("2026/0004812", "2026-06-01")
    assert Decimal(first["total_eur"]) - Decimal(first["payable_eur"]) == 20
    assert Decimal(third["kwh"]) == -90


def test_the_pages_list_every_column_under_headings_that_work():
    layouts = [moving_in.OPENING_LAYOUT, moving_in.PAST_MONTHS_LAYOUT, their_table.LAYOUT]
    for layout, section in zip(layouts, (MOVING_IN + RECONCILE).split("| Column | Other headings |")[1:], strict=True):
        listed = dict(re.findall(r"^\| `(\w+)` \| (.*?) \|", section.partition("\n\n")[0], re.MULTILINE))
        assert listed.keys() == layout.columns.keys()
        for name, headings in listed.items():
            assert all(layout.match([heading]).positions == {name: 0} for heading in headings.split(", "))


@pytest.mark.parametrize("text", re.findall(r"```toml\n(.*?)```", MOVING_IN + RECONCILE, re.DOTALL))
def test_the_settings_shown_are_valid(text, tmp_path):
    (tmp_path / "bolletta.toml").write_text(text, "utf-8")
    assert load_settings(tmp_path / "bolletta.toml").model_fields_set
