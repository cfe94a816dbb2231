"""The inbox: what is ready, how it is grouped, and where files go."""

import json
import sys

import pytest

from bolletta.errors import UsageError
from bolletta.ingest import inbox
from bolletta.ingest.inbox import load_inbox, ready_batches
from tests.support.loading import (
    CONTRACT_HEADER,
    configured,
    contract,
    flow_name,
    ledger_rows,
    pod,
    reading,
    stored,
    write,
    zipped,
)


@pytest.fixture
def home(home):
    return configured(home)


def files_in(folder):
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())


def test_a_sound_flow_that_billing_does_not_use_is_no_refusal(home, cli):
    write(home.inbox, {"other.xml": reading(1).replace(b'"PNO"', b'"NEW"')})
    assert cli("ingest", "--inbox").code == 0
    assert files_in(home.root / "set-aside") == ["other.xml", "other.xml.reason.txt"]
    assert not (home.root / "refused").exists()


def test_a_withdrawn_file_loads_again_on_purpose_but_not_from_the_inbox(home, cli, tmp_path):
    wrong = write(tmp_path, {"wrong.xml": reading(1)}) / "wrong.xml"
    assert cli("ingest", wrong).code == cli("withdraw", wrong, "--why", "another point's").code == 0
    write(home.inbox, {"again.zip": zipped({"renamed.xml": reading(1), "other.xml": reading(2)})})
    refused = cli("ingest", "--inbox")
    assert (
        refused.code == 3
        and "renamed.xml: this file was withdrawn on" in refused.err
        and "another point's" in refused.err
    )
    assert [row["pod"] for row in stored(home, "registers")] == [pod(2)]
    assert "files loaded: 1" in cli("ingest", wrong).out
    write(home.inbox, {"wrong.xml": reading(1)})
    assert "already loaded: 1, refused: 0" in cli("ingest", "--inbox").out
    assert [row["pod"] for row in stored(home, "registers")] == [pod(2), pod(1)]


def test_a_refused_file_waits_with_its_reason_and_loads_once_mended(home, cli):
    write(home.inbox, {"june/good.xml": reading(1), "june/bad.xml": reading(2).replace(b"1,000</EaM", b"x</EaM")})
    assert cli("ingest", "--inbox").code == 3
    refused = home.root / "refused"
    assert (list(home.inbox.iterdir()), files_in(refused)) == ([], ["june/bad.xml", "june/bad.xml.reason.txt"])
    assert [name.partition("/")[2] for name in files_in(home.root / "loaded")] == ["june/good.xml"]
    assert f"june/bad.xml: line 5, POD {pod(2)}: EaM is 'x'" in (refused / "june/bad.xml.reason.txt").read_text()

    write(refused, {"june/bad.xml": reading(2)})
    (refused / "june").rename(home.inbox / "june")
    assert cli("ingest", "--inbox").code == 0
    assert (list(home.inbox.iterdir()), ledger_rows(home, "refusals"), len(stored(home, "registers"))) == ([], [], 2)


def test_a_second_file_of_one_name_overwrites_nothing(home):
    for content in ("first", "second"):
        write(home.inbox, {"a.csv": content})
        load_inbox(home)
    assert [(home.root / "refused" / name).read_text() for name in ("a.csv", "again-2/a.csv")] == ["first", "second"]


def test_a_file_with_refused_rows_loads_the_rest_and_goes_to_refused(home):
    write(home.inbox, {"contracts.csv": CONTRACT_HEADER + contract(1) + contract(2, power_kw="many")})
    assert load_inbox(home).loaded == 1
    assert "row refused: contracts.csv: line 3" in (home.root / "refused/contracts.csv.reason.txt").read_text()


def test_a_file_that_grows_during_the_quiet_period_stays(home, monkeypatch):
    home = configured(home, inbox_quiet_seconds=60)
    write(home.inbox, {"growing.csv": CONTRACT_HEADER, "whole.xml": reading(), "a.xml.part": "<", ".a.xml.Xy12": "<"})
    waits = []

    def copy_more(seconds):
        waits.append(seconds)
        with (home.inbox / "growing.csv").open("a") as file:
            file.write(contract(len(waits)))

    monkeypatch.setattr("bolletta.ingest.steps.finished_copies.time.sleep", copy_more)
    assert ready_batches(home) == [["whole.xml"]]
    report = load_inbox(home)
    assert (report.loaded, report.refusals, files_in(home.inbox)) == (
        1,
        [],
        [".a.xml.Xy12", "a.xml.part", "growing.csv"],
    )
    assert any(warning.startswith("growing.csv is still being copied") for warning in report.warnings)
    assert 30 < waits[0] <= 60


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux says that a file is open for writing")
def test_a_stalled_copy_stays_until_it_is_closed(home):
    with (home.inbox / "contracts.csv").open("w") as copy:
        copy.write(CONTRACT_HEADER + contract(1))
        copy.flush()
        assert ready_batches(home) == []
    assert ready_batches(home) == [["contracts.csv"]]


def test_a_file_replaced_during_the_load_stays_for_the_next(home):
    write(home.inbox, {"a.xml": reading(1)})
    load_inbox(home, progress=lambda done, total: done == total and write(home.inbox, {"a.xml": reading(2, 20_000)}))
    assert (load_inbox(home).loaded, len(stored(home, "registers")), files_in(home.inbox)) == (1, 2, [])


def test_batches_are_few_and_small_and_safe_to_repeat(home, monkeypatch):
    for name, value in (("SMALLEST_BATCH_BYTES", 1), ("MOST_BATCHES", 4), ("LONGEST_LIST", 3)):
        monkeypatch.setattr(inbox, name, value)
    write(home.inbox, {flow_name(number): reading(number) for number in range(10, 40)})
    write(home.inbox, {"10.xml": reading(41), "9.xml": reading(40)})
    batches = ready_batches(home)
    assert (batches[0], len(batches)) == (["9.xml", "10.xml"], 4)
    assert len(json.dumps(batches)) < 250
    assert [load_inbox(home, batch).loaded for batch in batches[::-1] * 2] == [10, 10, 10, 2, 0, 0, 0, 0]
    assert (files_in(home.inbox), ready_batches(home)) == ([], [])


@pytest.mark.parametrize("name", ["../bolletta.toml", "/a.xml", ""])
def test_a_batch_cannot_name_a_file_outside_the_inbox(home, name):
    with pytest.raises(UsageError):
        load_inbox(home, [name])
