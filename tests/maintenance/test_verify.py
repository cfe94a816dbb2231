import shutil
from dataclasses import replace
from datetime import date

import pytest

from bolletta.ledger import Ledger
from bolletta.maintenance.verification import numbering_faults
from tests.support.ledgers import issued

pytestmark = pytest.mark.slow


@pytest.fixture
def home(new_retailer, template):
    made = new_retailer("sqlite", template.home).home
    issued(made, template.may)
    return made


def test_a_sound_home_passes_and_an_unlisted_file_is_only_noted(retailer, template, command):
    issued(retailer.home, template.may)
    (retailer.home.lake / "stray.parquet").write_text("")
    code, said = command(retailer.home, "verify")
    assert code == 0
    assert "1 issued run and 4 invoices: no fault" in said
    assert "note: the ledger does not list 1 file, such as lake/stray.parquet" in said


def test_each_missing_or_changed_file_is_named(home, template, command):
    expected = []
    for folder in (home.lake, home.archive, home.runs / template.may.run_id):
        lost, changed, *_ = sorted(path for path in folder.rglob("*") if path.is_file())
        lost.unlink()
        changed.write_bytes(changed.read_bytes()[:-9])
        expected += [(lost, "is missing"), (changed, ("does not match its checksum", "cannot be read"))]
    code, said = command(home, "verify")
    assert (code, "6 faults" in said) == (1, True)
    for path, causes in expected:
        (line,) = (line for line in said.splitlines() if path.relative_to(home.root).as_posix() in line)
        assert any(cause in line for cause in ([causes] if isinstance(causes, str) else causes))


@pytest.mark.parametrize(
    ("statement", "fault"),
    [
        ("update runs set total_cents = total_cents + 1", "the ledger has total_cents"),
        ("update runs set invoice_count = 5", "the ledger has invoice_count 5, and the files 4"),
        ("update runs set first_number = 2", "a gap in the numbers"),
        ("update runs set invoice_date = '2026-06-11'", "the ledger dates it 2026-06-11, and the files 2026-06-10"),
        (
            "update run_files set row_count = row_count + 1 where result = 'invoices'",
            "not numbered one after the other",
        ),
        ("delete from run_files where shard = 1", "does not list each result of its 2 shards"),
        ("update parts set row_count = 1 where dataset = 'contracts'", "has 4 rows, and the ledger says 1"),
        ("delete from parts where dataset = 'pra'", "rows were loaded, but the ledger lists"),
        ("delete from parts where dataset = 'prices'", "which the ledger no longer lists"),
    ],
)
def test_a_ledger_that_disagrees_with_the_files(home, command, statement, fault):
    with Ledger(home).write() as connection:
        connection.exec_driver_sql(statement)
    code, said = command(home, "verify")
    assert (code, fault in said) == (1, True), said


def test_lines_that_do_not_add_up_to_their_invoices(home, template, command):
    first, second = sorted((home.runs / template.may.run_id).glob("shard-*/lines.parquet"))
    shutil.copyfile(first, second)
    with Ledger(home).write() as connection:
        connection.exec_driver_sql(
            "update run_files set sha256 = (select sha256 from run_files where path = ?) where path = ?",
            tuple(path.relative_to(home.root).as_posix() for path in (first, second)),
        )
    code, said = command(home, "verify")
    assert (code, "differs from the sum of its lines" in said) == (1, True)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({}, None),
        ({"invoice_date": date(2027, 1, 1), "first_number": 1}, None),
        ({"invoice_date": date(2026, 6, 1), "invoice_count": 0}, None),
        ({"first_number": 6}, "a gap"),
        ({"first_number": 4}, "a repeat"),
        ({"invoice_date": date(2027, 1, 1)}, "a gap"),
        ({"invoice_date": date(2026, 6, 9)}, "dates run backwards"),
        ({"issue_seq": 3, "predecessor_count": 2}, "the one before it is issue 1"),
        ({"predecessor_count": 0}, "drafted after 0 issued runs"),
    ],
)
def test_numbering(template, change, fault):
    first = replace(template.may, issue_seq=1, first_number=1, invoice_count=4)
    second = replace(first, **{"issue_seq": 2, "predecessor_count": 1, "first_number": 5} | change)
    assert [fault in found for found in numbering_faults([first, second])] == ([True] if fault else [])
