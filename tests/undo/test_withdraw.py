"""One home in which each point has had a wrong file of its own kind, billed, withdrawn and billed again."""

import csv
import io
import zipfile
from decimal import Decimal
from types import SimpleNamespace

import pytest

from bolletta import api
from bolletta.errors import BollettaError, UsageError
from bolletta.ingest.inbox import load_inbox
from bolletta.ledger import Ledger
from bolletta.ledger.runs import issued_runs
from bolletta.maintenance.cleaning import clean
from bolletta.maintenance.compaction import compact
from bolletta.maintenance.replay import replay_run
from bolletta.maintenance.verification import verify
from tests.support.ledgers import let_two_days_pass
from tests.support.loading import reading, stored
from tests.support.retailer import Retailer, matching, pod, total

pytestmark = pytest.mark.slow

READ, CURVE, POWER, STRANGER, CHARGED, REPEATED, UNTOUCHED, ESTIMATED = map(pod, range(1, 9))
MAY = "2026-05"


def withdraw(retailer, source):
    return api.withdraw(source, why="wrong file", by="desk", home=retailer.home.root)


def row(point, **columns):
    return {"pod": point, "start_date": "2026-05-01", **columns}


@pytest.fixture(scope="module")
def story(tmp_path_factory):
    retailer = Retailer(tmp_path_factory.mktemp("withdraw"), "threads = 1\n")
    retailer.contracts(
        *map(row, (READ, POWER, CHARGED, UNTOUCHED)), *(row(point, annual_kwh=2400) for point in (CURVE, ESTIMATED))
    )
    retailer.readings((ESTIMATED, "2026-04-30", 1000))
    retailer.prices(MAY, price=100)
    retailer.pra(MAY)
    for point in (READ, POWER, STRANGER, CHARGED, REPEATED, UNTOUCHED):
        retailer.readings((point, "2026-04-30", 1000), (point, "2026-05-31", 1200))
    wrong = [
        retailer.readings((READ, "2026-05-31", 1500), (ESTIMATED, "2026-05-31", 1900, "estimated")),
        retailer.curves({CURVE: 1}, MAY),
        retailer.contracts(row(POWER, power_kw=6), row(STRANGER, name="Nobody"), row(REPEATED)),
        retailer.table([{"pod": CHARGED, "date": "2026-05-20", "item": "paperwork", "amount_eur": 23}]),
    ]
    retailer.contracts(row(REPEATED))
    assert compact(retailer.home).parts_written
    retailer.bill(MAY, issue=True)
    done = [withdraw(retailer, path) for path in wrong]
    retailer.bill(MAY, issue=True)
    lines, invoices = (retailer.export(table, MAY) for table in ("lines", "invoices"))
    return SimpleNamespace(
        retailer=retailer, home=retailer.home, wrong=wrong, done=done, lines=lines, invoices=invoices
    )


@pytest.mark.parametrize(
    ("point", "first_kwh"), [(READ, 500), (CURVE, 744), (POWER, 200), (CHARGED, 200), (ESTIMATED, 900)]
)
def test_the_next_run_bills_the_difference(story, point, first_kwh):
    first, second = matching(story.invoices, pod=point)
    assert (first["kwh"], second["kwh"]) == (first_kwh, 200 - first_kwh)
    assert total(story.lines, pod=point) == total(story.lines, pod=UNTOUCHED) != first["net_eur"]


def test_a_customer_who_was_never_one_gets_all_back(story):
    invoice, credit_note = matching(story.invoices, pod=STRANGER)
    assert (credit_note["document"], credit_note["name"]) == ("credit_note", "Nobody")
    assert credit_note["total_eur"] == -invoice["total_eur"] < 0


def test_a_contract_that_a_later_file_repeats_stays_and_goes_with_that_file(story):
    assert len(matching(story.invoices, pod=REPEATED)) == 1
    assert "repeats 1 of the contract rows" in story.done[2].notes[0]
    assert story.done[2].notes[1].startswith(f"{STRANGER} is left with no contract")
    (heir,) = (source for source in api.sources("contracts", pod=REPEATED, home=story.home.root))
    assert (heir.is_withdrawn, heir.row_count) == (False, 0)


def test_the_record_says_who_and_why_and_a_repeat_changes_nothing(story, command):
    assert withdraw(story.retailer, story.wrong[0]).source_ids == []
    said = command(story.home, "sources", "WITHDRAWN", "desk", "--format", "csv")[1]
    listed = list(csv.DictReader(io.StringIO(said)))
    assert [(each["name"], each["why"]) for each in listed] == [(str(path), "wrong file") for path in story.wrong]
    with pytest.raises(BollettaError, match="load the file again"):
        withdraw(story.retailer, api.sources("withdrawal", home=story.home.root)[0].source_id)


def test_issued_runs_replay_after_a_clean_up(story):
    let_two_days_pass(story.home)
    assert clean(story.home)
    assert verify(story.home).faults == []
    with Ledger(story.home).read() as connection:
        runs = issued_runs(connection)
    assert [replay_run(story.home, run).differences for run in runs] == [[], []]


def test_wrong_prices_give_way_to_the_earlier_ones(story):
    retailer = story.retailer
    wrong = retailer.prices(MAY, price=200)
    dearer = retailer.bill(MAY, issue=True)
    withdraw(retailer, wrong)
    # Seven points of 200 kWh, with 10% of losses and 10% of VAT, at 0.10 EUR a kWh more.
    assert dearer.total_eur == pytest.approx(Decimal("169.40"), abs=Decimal("0.15"))
    assert retailer.bill(MAY).total_eur == -dearer.total_eur


@pytest.fixture
def retailer(tmp_path):
    return Retailer(tmp_path, "[limits]\ninbox_quiet_seconds = 0\n")


def pods_read(retailer):
    return sorted(each["pod"] for each in stored(retailer.home, "registers"))


def test_the_file_comes_back_on_purpose_but_not_through_the_inbox(retailer):
    path = retailer.load(reading(1), "flow.xml")
    withdraw(retailer, path)
    (retailer.home.inbox / "again.xml").write_bytes(path.read_bytes())
    (refusal,) = load_inbox(retailer.home).refusals
    assert ("wrong file" in str(refusal), pods_read(retailer)) == (True, [])
    assert api.ingest([path], home=retailer.home.root).loaded == 1
    assert pods_read(retailer) == [pod(1)]
    assert withdraw(retailer, path).row_count == 1
    assert (pods_read(retailer), verify(retailer.home).faults) == ([], [])


def test_a_file_that_comes_back_names_the_corrections_that_it_overrides(retailer):
    root = retailer.home.root
    first, correction = retailer.contracts(row(POWER), row(READ)), retailer.contracts(row(POWER, power_kw=6))
    withdraw(retailer, first)
    (warning,) = api.ingest([first], home=root).warnings
    assert f"overrides 1 row of what had come after it: 2000000 ({correction})" in warning
    withdraw(retailer, correction)
    assert api.ingest([correction], home=root).warnings == []
    assert max(stored(retailer.home, "contracts"), key=lambda each: each["source_id"])["power_kw"] == 6


def test_contract_rows_left_overlapping_are_named(retailer):
    retailer.contracts(row(POWER))
    change = retailer.contracts(row(POWER, end_date="2026-05-31"), row(POWER, start_date="2026-06-01", power_kw=6))
    retailer.contracts(row(POWER, start_date="2026-06-01", power_kw=4.5))
    (note,) = withdraw(retailer, change).notes
    assert note.startswith(f"{POWER} is left with contract rows that overlap")


def test_a_zip_takes_along_only_what_it_brought(retailer):
    def zipped(name, *numbers):
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            for number in numbers:
                archive.writestr(f"{number}.xml", reading(number))
        return retailer.load(packed.getvalue(), name)

    first, second = zipped("monday.zip", 1), zipped("tuesday.zip", 1, 2, 3)
    renamed = second.rename(second.with_name("wrong.zip"))
    done = withdraw(retailer, renamed)
    assert (len(done.source_ids), "monday.zip/1.xml" in done.notes[0], pods_read(retailer)) == (2, True, [pod(1)])
    assert (withdraw(retailer, renamed).source_ids, pods_read(retailer)) == ([], [pod(1)])
    first.unlink()
    withdraw(retailer, "monday.zip")
    assert pods_read(retailer) == []


def test_what_cannot_be_told_is_not_guessed(retailer):
    path = retailer.load(reading(1), "flow.xml")
    retailer.load(reading(2), "flow.xml")
    path.write_bytes(reading(3))
    with pytest.raises(BollettaError, match=r"never loaded as it is now.*`bolletta sources flow.xml`"):
        withdraw(retailer, path)
    with pytest.raises(BollettaError, match=r"several loads are named flow.xml. Give the id: 1000000 "):
        withdraw(retailer, "flow.xml")
    with pytest.raises(BollettaError, match="neither a source's id nor a file"):
        withdraw(retailer, 7)
    with pytest.raises(UsageError, match="who and why"):
        api.withdraw(1000000, why=" ", home=retailer.home.root)
    assert pods_read(retailer) == [pod(1), pod(2)]
