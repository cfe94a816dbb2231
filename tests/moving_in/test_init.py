import re
import tomllib
import zipfile

import pytest
from python_calamine import CalamineWorkbook

from bolletta.home import Home
from bolletta.ingest.document import Document
from bolletta.ingest.formats import contracts
from bolletta.ingest.recognition import TABLE_FORMATS, read_table
from bolletta.ingest.tables.layout import match_row
from bolletta.settings import Settings
from bolletta.workflows.new_home import write_starting_files
from bolletta.workflows.new_home.table_templates import OPERATORS_FORMATS, expected_values, italian_heading


@pytest.fixture(scope="module")
def new_home(tmp_path_factory):
    home = Home.open(tmp_path_factory.mktemp("init"))
    write_starting_files(home)
    return home


def test_the_settings_file_sets_nothing_and_shows_every_default(new_home):
    text = (new_home.root / "bolletta.toml").read_text("utf-8")
    assert tomllib.loads(text) == {}
    uncommented = re.sub(r"(?m)^# ", "", text)
    assert tomllib.loads(uncommented).keys() == Settings.model_fields.keys()

    def settings_without(marks):
        values = tomllib.loads(re.sub(rf"(?m)^.*  # ({marks})$", "", uncommented))
        return Settings.model_validate(values | {"seller": None})

    assert settings_without("required|not set|an example") == Settings()
    assert settings_without("required|not set").deposit_interest_percent


def test_each_template_is_recognised_with_all_its_columns(new_home):
    layouts = [each.layout for each in sorted(TABLE_FORMATS, key=lambda each: -each.precedence)]
    for each in OPERATORS_FORMATS:
        path = new_home.root / "templates" / f"{each.layout.kind.lower().replace(' ', '-')}.xlsx"
        (headings,) = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
        header = match_row(layouts if each in TABLE_FORMATS else [each.layout], headings, 1)
        assert header.layout is each.layout
        assert header.positions == {name: place for place, name in enumerate(each.layout.columns)}


def test_the_contracts_template_offers_values_that_load(new_home):
    with zipfile.ZipFile(new_home.root / "templates" / "contracts.xlsx") as book:
        assert '"residente,non residente,altri usi"' in book.read("xl/worksheets/sheet1.xml").decode()
    (table_format,) = contracts.FORMATS
    cells = {name: expected_values(table_format)[name].values[-1] for name in (*contracts.CHOICES, "paperless")}
    cells |= {"pod": "IT999E00000001", "customer_id": "C1", "offer": "x", "start_date": "01/05/2026"}
    cells |= {"power_kw": "200", "area": "NORD"}
    text = f"{';'.join(italian_heading(contracts.LAYOUT, name) for name in cells)}\n{';'.join(cells.values())}\n"
    (row,) = read_table(Document("contratti.csv", text.encode())).tables["contracts"].to_pylist()
    assert {name: row[name] for name in contracts.CHOICES} == {
        name: list(values)[-1] for name, values in contracts.CHOICES.items()
    }


def test_init_overwrites_nothing(cli, home):
    (home.root / "bolletta.toml").write_text("threads = 1\n")
    (home.root / "templates").mkdir()
    (home.root / "templates" / "contracts.xlsx").write_text("filled in")
    outcome = cli("init")
    assert (outcome.code, outcome.out.count("kept")) == (0, 2)
    assert (home.root / "bolletta.toml").read_text() == "threads = 1\n"
    assert (home.root / "templates" / "contracts.xlsx").read_text() == "filled in"
