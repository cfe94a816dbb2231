"""A home of every format that has been written keeps working. old_homes/build.py made them.

Version 0.1.0 wrote format-1-tax-and-rates. Its made-up April 2025 is issued to three points: 1 has 3,000 kW in low
voltage, 2 has no VAT, and 3 is a household that pays by direct debit. Of its two parameter files, the first has
sigma1 30; the second has no sigma1, sigma3 0.0125, and a capprod. Both are dated before the shipped values' source.
"""

import csv
import io
import sqlite3
import tarfile
from contextlib import closing
from decimal import Decimal
from pathlib import Path

import pytest

from bolletta.home import Home
from bolletta.ledger import Ledger
from bolletta.ledger.connection import format_of
from bolletta.ledger.schema import FORMAT_VERSION
from bolletta.maintenance.backups import copy_rows
from tests.support.retailer import Retailer, matching, pod, total

OLD_HOMES = Path(__file__).with_name("old_homes")
SELLER = """
[seller]
name = "Energia Esempio S.r.l."
vat_number = "12345670017"
address = "Via dell'Esempio 1"
postcode = "10121"
city = "Torino"
province = "TO"
iban = "IT60X0542811101000000123456"
creditor_id = "IT45ZZZ0000012345670017"
"""


def unpacked(name, folder, settings=""):
    with tarfile.open(OLD_HOMES / f"{name}.tar.xz") as packed:
        for member in packed:
            (folder / "home" / member.name).parent.mkdir(parents=True, exist_ok=True)
            (folder / "home" / member.name).write_bytes(packed.extractfile(member).read())
    return Retailer(folder, settings)


def ledger_dump(root):
    """Its tables and rows, in no order."""
    with closing(sqlite3.connect(root / "ledger.sqlite")) as ledger:
        return sorted(ledger.iterdump())


def printed_rows(command, home, *arguments):
    return list(csv.DictReader(io.StringIO(command(home, *arguments)[1])))


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_it_opens_verifies_exports_the_same_and_takes_a_correction(version, tmp_path, command):
    retailer = unpacked(f"format-{version}", tmp_path)
    assert command(retailer.home, "verify")[0] == 0
    # The tables that a run records belong to the format too.
    code, said = command(retailer.home, "replay", "2026-05")
    assert code == 0, said

    then = list(csv.DictReader(io.StringIO((OLD_HOMES / f"format-{version}.invoices.csv").read_text())))
    today = csv.DictReader(io.StringIO(command(retailer.home, "export", "invoices", "2026-05")[1]))
    assert [row["number"] for row in then] == ["2026/0000001", "2026/0000002"]
    assert [{column: row[column] for column in then[0]} for row in today] == then

    retailer.readings((pod(2), "2026-05-31", 1230))
    assert retailer.bill("2026-05", "2026-06-20", issue=True).first_number == 3
    invoices = retailer.export("invoices", "2026-05")
    # 744 hours of 0.25 kWh; and 1230 - 1000 kWh, of which 200 had been billed.
    assert total(invoices, "kwh", pod=pod(1)) == 186
    assert [row["kwh"] for row in matching(invoices, pod=pod(2))] == [200, 30]
    assert command(retailer.home, "verify")[0] == 0


def test_backup_and_verify_keep_the_format_and_a_migration_is_told(tmp_path, command, caplog, new_retailer, backend):
    home, backup = unpacked("format-1", tmp_path).home, tmp_path / "backup"
    as_written = ledger_dump(home.root)
    if url := new_retailer(backend).home.settings.ledger_url:
        on_sqlite, home = home, Retailer(tmp_path, f'ledger_url = "{url}"').home
        moved = Ledger(home, is_being_copied=True, new_format=1)
        with Ledger(on_sqlite, migrates=False).read() as source, moved.write() as target:
            copy_rows(source, target)

    assert command(home, "backup", backup) == (0, f"Backed up to {backup}: 42 files, 2 issued invoices.\n")
    for each in (home, Home.open(backup)):
        assert command(each, "verify") == (0, "Checked 42 files, 1 issued run and 2 invoices: no fault.\n")
        with Ledger(each, migrates=False).read() as connection:
            assert format_of(connection) == 1
    assert ledger_dump(backup) == as_written
    assert caplog.messages == []

    assert command(Home.open(tmp_path / "restored"), "restore", backup)[0] == 0
    assert ledger_dump(backup) == as_written
    assert [command(home, "sources")[0] for _ in range(2)] == [0, 0]
    restored, opened = caplog.messages
    assert "the restored home has been migrated" in restored
    assert f"{home.root} has been migrated from format 1" in opened


def test_verify_finds_damage_in_a_home_that_it_does_not_migrate(tmp_path, command):
    home = unpacked("format-1", tmp_path).home
    next(home.lake.rglob("*.parquet")).unlink()
    code, said = command(home, "verify")
    assert (code, "is missing" in said) == (1, True)


def test_parameter_files_count_as_they_did_until_they_are_loaded_afresh(tmp_path, command):
    retailer = unpacked("format-1-tax-and-rates", tmp_path)

    def recalculated():
        retailer.bill("2025-05")
        return {line["cause"] for line in matching(retailer.export("lines", "2025-05"), kind="reversal")}

    def sigma3():
        rows = printed_rows(command, retailer.home, "tariffs", "2025-04", "--class", "TD_RESIDENT", "--format", "csv")
        return Decimal(matching(rows, rate="sigma3")[0]["value"])

    assert (recalculated(), sigma3()) == (set(), Decimal("0.0125"))
    # A later file that repeats the figure, such as one loaded between the last issue and the upgrade.
    retailer.load("nome_parametro,valore\nsigma3,0.0125\n", "PO_Parametri_Mercato_Libero_E_20250403.csv")
    assert (recalculated(), sigma3()) == (set(), Decimal("0.0125"))

    assert command(retailer.home, "withdraw", 2000000, 3000000, "--why", "outdated")[0] == 0
    assert (recalculated(), sigma3()) == ({"tariffs"}, Decimal("0.01189"))


@pytest.mark.parametrize(
    ("setting", "duty"), [("", "0.00"), ("stamp_duty = {above_eur = 77.47, amount_eur = 2}", "2.00")]
)
def test_the_exports_have_the_stamp_duty_that_the_e_invoices_declare(tmp_path, command, setting, duty):
    home = unpacked("format-1-tax-and-rates", tmp_path, SELLER + setting).home
    for query in (
        ("export", "invoices", "2025-04"),
        ("export", "register", "2025-05", "2025-05"),
        ("sql", "from invoices", "--format", "csv"),
    ):
        assert [row["stamp_duty_eur"] for row in printed_rows(command, home, *query)] == ["0.00", duty, "0.00"]
    command(home, "render", "2025-04", "--format", "fatturapa", "-o", tmp_path / "xml")
    declared = ["<ImportoBollo>2.00<" in path.read_text() for path in sorted((tmp_path / "xml").glob("*.xml"))]
    assert declared == [False, duty == "2.00", False]


def test_the_export_has_the_debits_and_writing_them_warns_of_collecting_twice(tmp_path, command):
    retailer = unpacked("format-1-tax-and-rates", tmp_path, SELLER)
    debits = [row["direct_debit_eur"] for row in retailer.export("invoices", "2025-04")]
    assert debits == [0, 0, Decimal("63.86")]  # the household's whole bill

    contract = {"pod": pod(3), "customer_id": "C3", "offer": "sem", "start_date": "2025-04-01", "annual_kwh": 2400}
    mandate = {"iban": "IT60X0542811101000000123456", "mandate_id": "M3", "mandate_date": "2025-01-01"}
    retailer.contracts(contract | mandate | {"payment": "sdd", "name": "Cliente 3"})
    code, said = command(retailer.home, "render", "2025-04", "--format", "sepa", "-o", tmp_path / "sepa")
    assert (code, "1 debits written, for 63.86 EUR" in said, "pay twice" in said) == (0, True, True)

    retailer.bill("2025-05", issue=True)
    code, said = command(retailer.home, "render", "2025-05", "--format", "sepa", "-o", tmp_path / "sepa")
    assert (code, "1 debits written" in said, "pay twice" in said) == (0, True, False)


def test_a_replay_names_a_new_hold_and_not_the_invoices_that_it_moves(tmp_path, command):
    code, said = command(unpacked("format-1-tax-and-rates", tmp_path).home, "replay", "2025-04")
    assert (code, "differs in 1 invoice\n" in said, "ordinal" in said) == (1, True, False)
    assert f"{pod(1)}-1, invoices: -16432.33 EUR; the point is now held: impossible_power" in said


def test_the_sellers_own_duty_reaches_the_export_of_new_invoices_too(tmp_path):
    settings = SELLER + "stamp_duty = {above_eur = 77.47, amount_eur = 3}"
    retailer = unpacked("format-1-tax-and-rates", tmp_path, settings)
    retailer.bill("2025-05")
    duties = {row["pod"]: row["stamp_duty_eur"] for row in retailer.export("invoices", "2025-05")}
    assert duties == {pod(2): 3, pod(3): 0}
