import re
from pathlib import Path

from bolletta.ingest.formats import charges, contracts, curves, hours, prices, readings
from tests.support.tables import column

MANUAL = (Path(__file__).resolve().parents[2] / "docs/tables.md").read_text("utf-8")


def test_the_manual_lists_every_column_under_headings_that_work():
    layouts = [contracts.LAYOUT, readings.LAYOUT, curves.LAYOUT, prices.PLAIN]
    layouts += [hours.PRA_LAYOUT, hours.PEAK_HOURS_LAYOUT, charges.LAYOUT]
    for layout, section in zip(layouts, MANUAL.split("| Column | Other headings |")[1:], strict=True):
        listed = dict(re.findall(r"^\| `(\w+)` \| (.*?) \|", section, re.MULTILINE))
        assert listed.keys() == layout.columns.keys()
        for name, headings in listed.items():
            for heading in headings.split(", "):
                assert heading.endswith("†") or layout.match([heading]).positions == {name: 0}


def test_the_manuals_example_loads():
    assert column(re.search(r"```csv\n(.*?)```", MANUAL, re.DOTALL)[1], "customer_id") == ["C0001"]
