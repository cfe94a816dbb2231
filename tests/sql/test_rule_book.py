"""sql/ reads as a book: each result is defined once, data flows one way, and the contents are true."""

import logging
import re
from pathlib import Path

from bolletta.lake.sql_files import sql_paths
from bolletta.resources import SQL_DIR
from tests.sql.flow import README, Step, billing_steps, code_of, drawn_chapters, flow_faults, redrawn, tables_read
from tests.support.checked import may_with_a_past

ROOT = SQL_DIR.parent


def test_each_result_is_defined_once_made_before_it_is_read_and_read():
    beside = [path.read_text() for name, path in sql_paths().items() if not name.startswith("billing/")]
    python = [path.read_text() for path in (ROOT / "src").rglob("*.py")]
    read_elsewhere = {name for text in beside for name in tables_read(text)}
    read_elsewhere |= {name for text in python for name in re.findall(r"(?:from|join) (\w+)", text)}
    assert flow_faults(billing_steps(), read_elsewhere) == []


def test_each_fault_of_the_flow_is_found():
    files = [("early", "from late"), ("late", "with own as (from early) from own"), ("late", "from x"), ("idle", "")]
    steps = [Step(Path(), "chapter", result, tables_read(text)) for result, text in files]
    assert flow_faults(steps, set()) == [
        "early reads late before it is made",
        "late is defined twice",
        "idle is never read",
    ]


def test_a_shard_runs_the_files_once_each_in_their_order(tmp_path, caplog):
    retailer = may_with_a_past(tmp_path)
    with caplog.at_level(logging.DEBUG, "bolletta.lake.session"):
        retailer.bill("2026-05", pods=["IT999E00000004"])
    ran = [record.args[0] for record in caplog.records if str(record.args[0]).startswith("billing/")]
    in_the_shard = ran[
        ran.index("billing/scope/contracts/contracts", ran.index("billing/scope/shared_inputs/shared_changes")) :
    ]
    assert len(in_the_shard) > 50
    assert in_the_shard == [name for name in sql_paths() if name in in_the_shard]


def test_the_contents_are_true():
    text = README.read_text()
    assert drawn_chapters(text) == list(dict.fromkeys(step.chapter for step in billing_steps()))
    assert text == redrawn(text), "run python -m tests.sql.flow"
    folders = [path.name for path in SQL_DIR.iterdir() if path.is_dir()]
    assert len(folders) <= 10
    assert all(f"[`{name}`]({name})" in text for name in folders)


def test_scale_factors_live_only_in_the_macros():
    found = {
        name: powers
        for name, path in sql_paths().items()
        if not name.startswith("macros/")
        and (powers := re.findall(r"(?<![\w.])(?:10{2,}|1e-?\d+|0\.0+1)(?![\w.])", code_of(path.read_text())))
    }
    assert found == {}


def test_every_link_of_the_manual_leads_somewhere():
    broken = []
    for page in [ROOT / "README.md", README, *(ROOT / "docs").glob("*.md")]:
        for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
            path = page.parent / target if target else page
            headings = re.findall(r"(?m)^#+ (.*)", path.read_text()) if anchor and path.is_file() else []
            anchors = {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}
            if not path.exists() or (anchor and anchor not in anchors):
                broken.append(f"{page.name}: {target}#{anchor}")
    assert broken == []
