"""Loading paths: order, idempotence, provenance, refusals and the command."""

import os
from datetime import date, datetime

import pyarrow.parquet as pq
import pytest

from bolletta import civil_time
from bolletta.errors import BollettaError
from bolletta.ingest import loader
from bolletta.ingest.archive import original_bytes
from bolletta.ingest.loader import load_parsed, load_paths
from bolletta.lake.writer import bucket_of
from bolletta.ledger.catalog import SOURCES_PER_ARRIVAL
from bolletta.samples import sii
from tests.support.loading import (
    CONTRACT_HEADER,
    POD,
    SENT_AT,
    contract,
    flow_name,
    ledger_rows,
    parts,
    pod,
    read,
    reading,
    stored,
    write,
    zipped,
)


@pytest.fixture
def given(tmp_path):
    (folder := tmp_path / "given").mkdir()
    return folder


def prices(price):
    return "date,hour,pun_eur_mwh\n" + "".join(f"2026-05-04,{hour},{price}\n" for hour in range(1, 25))


def test_folders_and_zips_arrive_in_a_fixed_order_whatever_they_are_called(home, given):
    inner = zipped({"z.XML": reading(5), "__MACOSX/._z.XML": "litter", "folder/": ""})
    files = {
        "10.dat": reading(2),
        "2.xml": reading(1),
        "A/x.ZIP": zipped({"b.bin": inner, "a": reading(4)}),
        "a.txt": reading(6),
    }
    write(given, files | {".DS_Store": "litter", "A/Thumbs.db": "litter", "~$open.xlsx": "litter"})
    (given / "A" / "loop").symlink_to(given)
    before = {path: path.read_bytes() for path in map(given.joinpath, files)}
    ticks = []

    report = load_paths(home, [given], progress=lambda *tick: ticks.append(tick))

    assert (report.loaded, report.refusals, report.rows) == (5, [], {"registers": 5})
    arrivals = [(row["pod"], *divmod(row["source_id"], SOURCES_PER_ARRIVAL)) for row in stored(home, "registers")]
    assert arrivals == [(pod(1), 1, 0), (pod(2), 2, 0), (pod(4), 3, 0), (pod(5), 3, 1), (pod(6), 4, 0)]
    assert ledger_rows(home, "sources")[3].name == f"{given}/A/x.ZIP/b.bin/z.XML"
    assert (ticks[0], ticks[-1], ticks) == ((0, 4), (4, 4), sorted(ticks))
    assert before == {path: path.read_bytes() for path in before}


def test_overlapping_downloads_count_once_and_are_not_parsed_again(home, given, monkeypatch):
    write(
        given,
        {"a.zip": zipped({"1": reading(1), "2": reading(2)}), "b.zip": zipped({"2": reading(2), "3": reading(3)})},
    )
    first = load_paths(home, [given])
    monkeypatch.setattr("bolletta.ingest.steps.parsing.read_document", None)
    second = load_paths(home, [write(given, {"renamed.xml": reading(1)})])
    assert (first.loaded, first.skipped, second.loaded, second.skipped, second.refusals) == (3, 1, 0, 5, [])
    assert [row["pod"] for row in stored(home, "registers")] == [pod(1), pod(2), pod(3)]


def test_an_export_that_names_no_point_loads_once_for_each_point(home, given):
    slots = [
        f"{minute // 60:02}:{minute % 60:02}-{(minute + 15) // 60 % 24:02}:{(minute + 15) % 60:02}"
        for minute in range(0, 1440, 15)
    ]
    export = ";".join(["Giorno", *slots]) + '\n"04/05/2026";' + '"0,1";' * 96 + "\n"
    write(given, {f"{pod(1)}/ExportData.csv": export, "ExportData.csv": export, "flow.xml": reading()})
    first = load_paths(home, [given])
    assert (first.loaded, [each.file for each in first.refusals]) == (2, [str(given / "ExportData.csv")])
    assert [load_paths(home, [given], pod=each).loaded for each in (pod(1).lower(), pod(2), pod(2))] == [0, 1, 0]
    assert [(row["pod"], row["total_wh"]) for row in stored(home, "curves")] == [(pod(1), 9600), (pod(2), 9600)]
    assert f"although its name says {pod(1)}" in load_paths(home, [given / pod(1)], pod=pod(3)).warnings[0]


def test_the_stamp_comes_from_the_member_else_its_zip_else_the_clock(home, given):
    members = {sii.file_name("PNO", datetime(2026, 6, 9), 4): reading(1), "plain.xml": reading(2)}
    started = civil_time.now()
    load_paths(home, [write(given, {flow_name(7) + ".zip": zipped(members), "plain.xml": reading(3)})])
    own, inherited, clock = [(row["sent_at"], row["sent_seq"]) for row in stored(home, "registers")]
    assert (own, inherited, clock[1]) == ((datetime(2026, 6, 9), 4), (SENT_AT, 7), 0)
    assert started <= clock[0] <= civil_time.now()


def test_small_files_become_one_part_a_month_sorted_by_bucket(home, given):
    files = {
        f"{number}.xml": sii.flow("PNO", [sii.register_block(pod(number), date(2026, 4 + number % 2, 9), [number])])
        for number in range(40)
    }
    load_paths(home, [write(given, files)])
    april, may = sorted(parts(home), key=lambda part: part.month)
    assert (april.month, april.last_day, may.first_day, may.row_count) == (
        date(2026, 4, 1),
        date(2026, 4, 9),
        date(2026, 5, 9),
        20,
    )
    rows = pq.ParquetFile(home.root / may.path).read().to_pylist()
    assert [(row["bucket"], row["pod"], row["total_wh"]) for row in rows] == sorted(
        (bucket_of(pod(number)), pod(number), number) for number in range(1, 40, 2)
    )


def test_several_batches_and_writers_lose_and_repeat_nothing(home, given, monkeypatch):
    monkeypatch.setattr(loader, "BATCH_DOCUMENTS", 3)
    wide = type(home)(home.root, home.settings.model_copy(update={"threads": 12}))
    report = load_paths(wide, [write(given, {f"{number}.xml": reading(number % 10) for number in range(20)})])
    assert (report.loaded, report.skipped) == (10, 10)
    assert sorted(row["pod"] for row in stored(home, "registers")) == [pod(number) for number in range(10)]
    assert len(list(home.lake.rglob("*.parquet"))) == len(parts(home))


def test_the_original_comes_back_from_the_archive_unless_it_is_damaged(home, given):
    load_paths(home, [write(given, {"a.zip": zipped({"a.xml": reading(1), "b.xml": reading(2)})})])
    first, second = ledger_rows(home, "sources")
    assert original_bytes(home, first) == reading(1)
    path = home.root / first.archive_path
    for content, cause in (((home.root / second.archive_path).read_bytes(), "checksum"), (b"noise", "cannot be read")):
        path.write_bytes(content)
        with pytest.raises(BollettaError, match=cause):
            original_bytes(home, first)
    path.unlink()
    with pytest.raises(BollettaError, match="is missing"):
        original_bytes(home, first)


def test_refusals_are_recorded_once_and_dropped_when_the_file_is_mended(home, given):
    files = {"bad.xml": reading(1)[:-30], "cut.zip": zipped({"a": reading(2)})[:-9], "good.xml": reading(3)}
    write(given, files | {"new.xml": reading(4).replace(b'"PNO"', b'"NEW"')})
    for _ in range(2):
        report = load_paths(home, [given])
        recorded = [(row.name.rpartition("/")[2], row.scope) for row in ledger_rows(home, "refusals")]
        assert recorded == [("bad.xml", "file"), ("cut.zip", "file"), ("new.xml", "set_aside")]
        assert (len(report.refusals), len(report.set_aside)) == (2, 1)
    assert [row["pod"] for row in stored(home, "registers")] == [pod(3)]
    load_paths(home, [write(given, {"bad.xml": reading(1), "cut.zip": zipped({"a": reading(2)})})])
    assert [row.scope for row in ledger_rows(home, "refusals")] == ["set_aside"]


def test_a_fault_of_a_reader_stops_only_its_file(home, given, monkeypatch):
    monkeypatch.setattr("bolletta.ingest.recognition.read_table", lambda document: 1 / 0)
    report = load_paths(home, [write(given, {"a.csv": "x", "b.xml": reading()})])
    assert (report.loaded, "ZeroDivisionError" in report.refusals[0].cause) == (1, True)


def test_odd_names_and_files_are_shown_safely(home, given):
    write(given, {os.fsdecode(b"citt\xe0'; drop table sources; --\x1b.xml"): reading()})
    os.mkfifo(given / "pipe")
    (given / "dangling").symlink_to(given / "nowhere")
    report = load_paths(home, [given])
    assert ledger_rows(home, "sources")[0].name.endswith("citt\\udce0'; drop table sources; --\\x1b.xml")
    assert [each.cause.split(":")[0] for each in report.refusals] == [
        "the file cannot be read",
        "this is not a plain file",
    ]


def test_each_contracts_file_is_screened_against_those_before_it(home, given):
    overlapping = CONTRACT_HEADER + contract(1, "2026-03-01") + contract(2)
    write(
        given, {"1.csv": CONTRACT_HEADER + contract(1), "2.csv": overlapping, "0.xml": reading(2), "3.xml": reading(3)}
    )
    first, again = load_paths(home, [given]), load_paths(home, [given])
    assert [(row["pod"], row["start_date"].month) for row in stored(home, "contracts")] == [(pod(1), 1), (pod(2), 1)]
    assert [(each.file, each.scope) for each in first.refusals] == [(str(given / "2.csv"), "row")]
    assert (again.refusals, len(ledger_rows(home, "refusals"))) == (first.refusals, 1)
    assert f"no contract for {pod(3)}: the readings are kept" in first.warnings[-1]


def test_a_file_whose_rows_were_all_refused_can_load_later(home, given):
    write(given, {"old.csv": CONTRACT_HEADER + contract(1), "new.csv": CONTRACT_HEADER + contract(1, "2026-03-01")})
    assert len(load_paths(home, [given / "old.csv", given / "new.csv"]).refusals) == 1
    write(given, {"old.csv": CONTRACT_HEADER + contract(1, end="2026-02-28")})
    assert load_paths(home, [given / "old.csv", given / "new.csv"]).loaded == 2
    assert ledger_rows(home, "refusals") == []


def test_a_zip_with_two_price_files_for_one_day(home, given):
    write(given, {"differ.zip": zipped({"a.csv": prices(100), "b.csv": prices(101), "c.xml": reading()})})
    report = load_paths(home, [given])
    assert [(each.place, each.cause[:5]) for each in report.refusals] == [
        ("2026-05-04", "b.csv"),
        ("2026-05-04", "a.csv"),
    ]
    assert (report.loaded, stored(home, "prices")) == (1, [])
    write(given, {"differ.zip": zipped({"a.csv": prices(100), "b.csv": prices(100.000001)})})
    assert load_paths(home, [given]).refusals == []


def test_what_a_caller_parsed_loads_once(home):
    reports = [load_parsed(home, "an answer", reading(), read(reading())) for _ in range(2)]
    assert [(report.loaded, report.skipped) for report in reports] == [(1, 0), (0, 1)]
    assert original_bytes(home, ledger_rows(home, "sources")[0]) == reading()


def test_a_home_inside_the_folder_is_not_loaded_into_itself(home):
    write(home.root.parent, {"a.xml": reading()})
    assert [load_paths(home, [home.root.parent]).refusals for _ in range(2)] == [[], []]


def test_exit_codes(cli, home, given):
    write(given, {"good.xml": reading(), "notice.zip": "<html>Servizio non disponibile</html>"})
    for wrong in ([], [given / "good.xml", given / "absent"], [given, "--pod", "12"], [given, "--inbox"]):
        assert cli("ingest", *wrong).code == 2
    assert ledger_rows(home, "sources") == []
    refused = cli("ingest", given / "notice.zip")
    assert (refused.code, f"refused: {given}/notice.zip: this is an HTML page" in refused.err) == (3, True)
    warned = cli("ingest", given / "good.xml")
    assert (warned.code, f"warning: no contract for {POD}" in warned.err) == (0, True)
    assert warned.out == "files loaded: 1, already loaded: 0, refused: 0\nnew rows: registers 1\n"
    assert cli("ingest", given).code == 3
