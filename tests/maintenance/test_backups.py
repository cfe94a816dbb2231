from functools import partial

import pytest

from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.ingest.loader import load_paths
from bolletta.ledger import Ledger
from bolletta.maintenance import backups
from bolletta.maintenance.backups import back_up, restore
from bolletta.maintenance.cleaning import clean
from bolletta.maintenance.verification import verify
from tests.support.ledgers import consecutive, drafted, issued, killed_at, numbers, on_a_full_disk, runs_of
from tests.support.loading import ledger_rows, reading, write


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def small(new_retailer):
    made = new_retailer("sqlite")
    made.load(reading())
    return made.home


def test_a_home_moves_to_the_other_kind_of_ledger_and_bills_on(
    retailer, backend, new_retailer, template, command, tmp_path
):
    home, backup = retailer.home, tmp_path / "backup"
    issued(home, template.may)
    load_paths(home, [write(tmp_path / "given", {"bad.xml": "<"})])
    own_files = {"inbox/waiting.csv": "a", "tariffs/notes.txt": "b", "logo.svg": "c"}
    write(
        home.root, own_files | {"bolletta.toml": (home.root / "bolletta.toml").read_text() + "require_approval = true"}
    )
    code, said = command(home, "backup", backup)
    assert (code, "4 issued invoices" in said) == (0, True)
    assert "ledger_url" not in (backup / "bolletta.toml").read_text()
    backed_up = contents(backup)

    target = new_retailer("sqlite" if backend == "postgresql" else "postgresql")
    assert command(target.home, "restore", backup)[0] == 0
    target.home = Home.open(target.home.root)
    assert contents(backup) == backed_up
    assert Ledger(target.home).is_sqlite != Ledger(home).is_sqlite and target.home.settings.require_approval
    assert {name: (target.home.root / name).read_text() for name in own_files} == own_files
    assert target.export("lines", "2026-05") == retailer.export("lines", "2026-05")

    load_paths(target.home, [write(tmp_path / "more", {"worse.xml": "<<"})])
    assert [row.name.rpartition("/")[2] for row in ledger_rows(target.home, "refusals")] == ["bad.xml", "worse.xml"]
    target.bill("2026-06", issue=True)
    assert numbers(target, "2026-05", "2026-06") == consecutive(2026, 1, 8)
    assert {line["supply_month"] for line in target.export("lines", "2026-06")} == {"2026-06"}
    verdict = verify(target.home)
    assert (verdict.faults, verdict.unlisted) == ([], [])


@pytest.mark.parametrize("backend", ["sqlite"])
def test_a_backup_is_whole_though_the_home_changes_under_it(retailer, template, monkeypatch, tmp_path):
    home, copy_listed = retailer.home, backups._copy_listed
    drafted(home, template.early_may)

    def work_on_then_copy(*arguments):
        monkeypatch.setattr(backups, "_copy_listed", copy_listed)
        issued(home, template.may)
        retailer.load(reading(9))
        clean(home)
        return copy_listed(*arguments)

    monkeypatch.setattr(backups, "_copy_listed", work_on_then_copy)
    assert back_up(home, tmp_path / "backup").faults == []
    copy = Home.open(tmp_path / "backup")
    assert ([run.status for run in runs_of(copy)], verify(copy).faults) == (["issued"], [])


def test_interrupted_copies_are_not_used_and_are_finished_by_repeating_them(small, new_retailer, backend, tmp_path):
    backup, target = tmp_path / "backup", new_retailer(backend).home
    assert isinstance(on_a_full_disk(partial(back_up, small, backup)), OSError)
    assert killed_at("after commit", partial(back_up, small, backup))
    with pytest.raises(BollettaError, match="is not a finished backup"):
        restore(target, backup)
    back_up(small, backup)

    for step in ("before commit", "after commit"):
        assert killed_at(step, partial(restore, target, backup))
        with pytest.raises(BollettaError, match=r"is incomplete\. A restore from"):
            Ledger(target)
    restore(target, backup)
    assert (ledger_rows(target, "sources"), verify(target).faults) == (ledger_rows(small, "sources"), [])


def test_nothing_is_overwritten(small, new_retailer, command, tmp_path, home):
    backup = tmp_path / "backup"
    back_up(small, backup)
    before = contents(small.root) | contents(backup)
    assert [command(small, "backup", folder)[0] for folder in (backup, small.root / "copy", tmp_path)] == [2, 2, 2]
    assert "is in use" in command(small, "restore", backup)[1]
    (home.root / "bolletta.toml").write_text(f'ledger_url = "sqlite:///{small.root}/ledger.sqlite"')
    assert "a restore needs an empty one" in command(home, "restore", backup)[1]
    assert contents(small.root) | contents(backup) == before


def test_a_damaged_file_is_reported_and_the_rest_is_copied(small, home, command, tmp_path):
    (part,) = small.lake.rglob("*.parquet")
    part.write_text("damaged")
    for root, action in ((small, "backup"), (home, "restore")):
        code, said = command(root, action, tmp_path / "backup")
        assert (code, f"{part.name} does not match its checksum" in said) == (3, True)
    assert len(verify(home).faults) == 1
