"""Numbering, and all that stands between a draft and its issue."""

import shutil
from dataclasses import replace
from datetime import date

import pytest
from sqlalchemy import insert

from bolletta import api
from bolletta.billing import staleness
from bolletta.billing.drafts import close_draft
from bolletta.billing.issue import issue_run, latest_run
from bolletta.civil_time import now
from bolletta.errors import BollettaError
from bolletta.ledger import Ledger, schema
from bolletta.ledger.runs import files_of, update_run
from bolletta.maintenance.verification import verify
from tests.support.ledgers import CURVE_POINTS, READ_POINT, consecutive, drafted, issued, numbers, runs_of
from tests.support.retailer import pod

MAY = date(2026, 5, 1)


def redate(home, run, day):
    """Quicker than pricing the draft again for another day."""
    with Ledger(home).write() as connection:
        update_run(connection, run.run_id, invoice_date=day)


def test_numbers_follow_on_over_shards_and_runs_and_start_again_each_year(retailer, template):
    home = retailer.home
    issued(home, template.may)
    with Ledger(home).read() as connection:
        files = files_of(connection, [template.may.run_id])
    assert [file.row_count > 0 for file in files if file.result == "invoices"] == [True, True]
    assert numbers(retailer, "2026-05") == consecutive(2026, 1, 4)

    retailer.bill("2026-06", "2026-12-31", issue=True)
    assert numbers(retailer, "2026-06") == consecutive(2026, 5, 8)

    retailer.curves({CURVE_POINTS[0]: 0.5}, "2026-06")
    correction = retailer.bill("2026-06", "2027-01-02")
    redate(home, correction, date(2026, 12, 30))
    with pytest.raises(BollettaError, match=r"invoices of 2026-12-31 have been issued.*--date"):
        issue_run(home, correction.run_id)
    redate(home, correction, correction.invoice_date)
    issue_run(home, correction.run_id)
    assert numbers(retailer, "2026-05", "2026-06") == [*consecutive(2026, 1, 8), "2027/0000001"]
    assert verify(home).faults == []


def test_issuing_again_changes_nothing(retailer, template, command):
    run = issued(retailer.home, template.may)
    assert issue_run(retailer.home, run.run_id) == run == drafted(retailer.home, run)
    code, said = command(retailer.home, "issue", "2026-05")
    assert (code, "already issued" in said) == (0, True)
    assert numbers(retailer, "2026-05") == consecutive(2026, 1, 4)


def test_a_draft_that_is_unchecked_or_failed_a_check_is_not_issued(retailer, template, command):
    home, run = retailer.home, template.may
    with pytest.raises(BollettaError, match="has not been checked"):
        issue_run(home, run.run_id)
    shared = {"run_id": run.run_id, "month": MAY, "suite": "run", "detail": "", "checked_at": now()}
    outcomes = [("sums", True, "failed"), ("energy", True, "passed"), ("drift", False, "failed")]
    with Ledger(home).write() as connection:
        rows = [shared | {"name": name, "blocking": blocks, "outcome": outcome} for name, blocks, outcome in outcomes]
        connection.execute(insert(schema.check_results), rows)
    close_draft(home, run, passed_checks=False)
    code, said = command(home, "issue", "2026-05")
    assert (code, "it failed its checks (sums)" in said) == (1, True)
    assert numbers(retailer, "2026-05") == []


def one_hour_of(point, day):
    return [{"pod": point, "start": f"{day}T10:00:00+02:00", "kwh": 1}]


LOADS_THAT_MATTER = {
    "a price": [{"date": "2026-05-31", "hour": 24, "pun_eur_mwh": 1}],
    "the PRA": [{"area": "NORD", "date": "2026-05-31", "hour": 24, "pra": 2}],
    "a curve": one_hour_of(CURVE_POINTS[0], "2026-05-31"),
    "a reading": [{"pod": READ_POINT, "date": "2026-05-31", "total": 1201}],
    "an opening reading": [{"pod": READ_POINT, "date": "2026-04-30", "total": 1001}],
    "a charge": [{"pod": READ_POINT, "date": "2026-05-20", "item": "credit", "amount_eur": -5, "vat_rate": 10}],
    "peak hours": [{"date": "2026-05-20", "peak_hour": 18}],
    "the end of a supply": [
        {"pod": READ_POINT, "start_date": "2026-05-01", "customer_id": "C0004", "offer": "duferco-dinamica"}
        | {"use": "resident", "power_kw": 3, "area": "NORD", "end_date": "2026-05-31"}
    ],
    "a contract": [
        {"pod": READ_POINT, "start_date": "2026-05-01", "customer_id": "C0004", "offer": "duferco-dinamica"}
        | {"use": "resident", "power_kw": 6, "area": "NORD"}
    ],
}


@pytest.fixture
def draft(retailer, template):
    return drafted(retailer.home, template.may)


@pytest.mark.parametrize("rows", LOADS_THAT_MATTER.values(), ids=LOADS_THAT_MATTER)
@pytest.mark.parametrize("backend", ["sqlite"])
def test_a_load_for_the_month_makes_a_draft_stale(retailer, draft, rows):
    path = retailer.table(rows)
    with pytest.raises(BollettaError, match=rf"{path.name} has been loaded since.*`bolletta bill 2026-05`"):
        issue_run(retailer.home, draft.run_id)


def test_a_load_for_a_later_month_does_not(retailer, draft):
    retailer.table([{"date": "2026-06-01", "hour": 1, "pun_eur_mwh": 1}])
    retailer.table([{"area": "NORD", "date": "2026-06-01", "hour": 1, "pra": 2}])
    retailer.table(one_hour_of(CURVE_POINTS[0], "2026-06-01"))
    retailer.readings((READ_POINT, "2026-07-31", 1500))
    assert issue_run(retailer.home, draft.run_id).first_number == 1


def test_nor_does_one_that_changes_nothing_for_its_points(retailer, draft):
    stranger, terms = pod(9), {"pod": READ_POINT, "start_date": "2026-05-01"}
    retailer.readings((READ_POINT, "2026-05-31", 1200), (stranger, "2026-05-31", 5))
    retailer.curves({CURVE_POINTS[0]: 0.25, stranger: 1}, "2026-05")
    retailer.table([{"date": "2026-05-31", "hour": 24, "pun_eur_mwh": 100}])
    retailer.table([{"area": "SUD", "date": "2026-05-31", "hour": 24, "pra": 2}])
    retailer.table([{"date": "2027-05-20", "peak_hour": 18}])
    retailer.table([{"pod": READ_POINT, "date": "2026-06-01", "item": "paperwork", "amount_eur": 5}])
    retailer.contracts({"pod": stranger, "start_date": "2026-06-01"}, terms | {"end_date": "2026-06-30"})
    api.withdraw(retailer.readings((READ_POINT, "2026-07-31", 9000)), why="wrong", home=retailer.home.root)
    assert issue_run(retailer.home, draft.run_id).first_number == 1


@pytest.mark.parametrize("kind", ["prices", "readings", "contracts"])
def test_the_withdrawal_of_what_it_read_makes_a_draft_stale(new_retailer, template, kind):
    home = new_retailer("sqlite", template.home).home
    draft = drafted(home, template.may)
    source = next(source for source in api.sources(home=home.root) if kind in source.kind)
    api.withdraw(source.source_id, why="wrong", home=home.root)
    with pytest.raises(BollettaError, match=r"the withdrawal of .* has come since"):
        issue_run(home, draft.run_id)


def test_other_tariffs_settings_code_or_files_stop_a_draft_until_they_are_as_they_were(retailer, draft, monkeypatch):
    home = retailer.home

    def refusal(seen_as=home):
        with pytest.raises(BollettaError) as caught:
            issue_run(seen_as, draft.run_id)
        return str(caught.value)

    retailer.tariff_file("new.yaml", "# to come")
    assert "a tariff file has changed" in refusal()
    (home.tariffs / "new.yaml").unlink()

    other_settings = home.settings.model_copy(update={"flat_profile_from": MAY})
    assert "flat_profile_from has changed" in refusal(replace(home, settings=other_settings))

    with monkeypatch.context() as patch:
        patch.setattr(staleness, "__version__", "99")
        assert "it was drafted by bolletta" in refusal()

    lines = next((home.runs / draft.run_id).glob("shard-*/lines.parquet"))
    content = lines.read_bytes()
    lines.write_bytes(content[:-1])
    assert "lines.parquet is missing or has changed" in refusal()
    lines.write_bytes(content)

    # What a ledger restored by itself, from before a run, would see.
    forgotten = shutil.copytree(home.runs / draft.run_id, home.runs / "2026-05-20260611000000-abcdef")
    assert "the ledger does not know the run" in refusal()
    shutil.rmtree(forgotten)
    assert issue_run(home, draft.run_id).status == "issued"


def test_a_draft_dated_before_its_month_is_not_issued(retailer, draft):
    redate(retailer.home, draft, date(2026, 4, 30))
    with pytest.raises(BollettaError, match="before the month begins"):
        issue_run(retailer.home, draft.run_id)


def test_the_issue_of_another_month_makes_a_draft_stale(retailer, template, draft, command):
    readers = (("export", "vat", "2026-05"), ("sql", "select count(*) from lines"))
    assert not any("stale" in command(retailer.home, *reader)[1] for reader in readers)
    issued(retailer.home, template.june)
    assert all("a stale draft of 2026-05" in command(retailer.home, *reader)[1] for reader in readers)
    with pytest.raises(BollettaError, match="a run of 2026-06 has been issued since"):
        issue_run(retailer.home, draft.run_id)


@pytest.mark.parametrize("order", [1, -1], ids=["finished in order", "the earlier one finishes last"])
def test_each_month_keeps_its_latest_draft(retailer, template, order):
    home = retailer.home
    for run in [template.early_may, template.may, template.june][::order]:
        drafted(home, run)
    assert [run.status for run in runs_of(home)] == ["superseded", "draft", "draft"]
    assert latest_run(home, MAY).run_id == template.may.run_id
    with pytest.raises(BollettaError, match="a later run has replaced it"):
        issue_run(home, template.early_may.run_id)
