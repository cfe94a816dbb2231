"""Each undo is one commit, on either ledger, whatever else is at work."""

from functools import partial

import pytest

from bolletta import api
from bolletta.billing.issue import issue_run
from bolletta.errors import BollettaError
from bolletta.maintenance.compaction import compact
from bolletta.maintenance.verification import verify
from bolletta.undo import withdrawal
from tests.support.ledgers import READ_POINT, computed, drafted, in_children, issued, killed_at, runs_of
from tests.support.loading import reading, stored
from tests.support.retailer import pod

pytestmark = pytest.mark.slow


def undos(home):
    return [source.kind for source in api.sources(home=home.root) if source.why and not source.is_withdrawn]


def test_a_kill_leaves_each_undo_done_or_not_and_a_retry_finishes_it(retailer, template):
    home, reason = retailer.home, {"why": "a mistake", "home": retailer.home.root}
    issued(home, template.may)
    wrong = retailer.readings((READ_POINT, "2026-05-31", 1900))
    assert killed_at("flush", partial(api.withdraw, wrong, **reason))
    for kind, work in (
        ("withdrawal", partial(api.withdraw, wrong, **reason)),
        ("reissue", partial(api.reissue, "2026/0000001", **reason)),
        ("resend", partial(api.resend, "2026/0000002", **reason)),
        ("unissue", partial(api.unissue, "2026-05", **reason)),
    ):
        before = undos(home)
        # The first commit only reserves the record's id.
        assert killed_at("before commit", work, skip=1)
        assert undos(home) == before
        assert killed_at("after commit", work, skip=1)
        if kind != "resend":
            work()
        assert undos(home) == [*before, kind]
    assert [row["total_wh"] for row in stored(home, "registers") if row["total_wh"] > 1_350_000] == []
    assert verify(home).faults == []


def test_two_operators_who_undo_the_same_do_it_once(retailer, template):
    home, reason = retailer.home, {"why": "a mistake", "home": retailer.home.root}
    issued(home, template.may)
    wrong = retailer.readings((READ_POINT, "2026-05-31", 1900))
    done = in_children(*[partial(api.withdraw, wrong, **reason)] * 2)
    assert sorted(len(each.source_ids) for each in done) == [0, 1]
    assert len(set(in_children(*[partial(api.reissue, "2026/0000001", **reason)] * 2))) == 1
    assert len(set(in_children(*[partial(api.unissue, "2026-05", **reason)] * 2))) == 1
    assert (undos(home), verify(home).faults) == (["withdrawal", "reissue", "unissue"], [])


def test_a_run_is_never_issued_on_one_that_is_taken_back(retailer, template):
    home = retailer.home
    issued(home, template.may)
    june = drafted(home, computed(home, "2026-06", "2026-07-10"))
    outcomes = in_children(
        partial(issue_run, home, june.run_id), partial(api.unissue, "2026-05", why="a mistake", home=home.root)
    )
    assert sum(isinstance(outcome, BollettaError) for outcome in outcomes) == 1
    assert sum(run.status == "issued" for run in runs_of(home)) in (0, 2)
    assert verify(home).faults == []


@pytest.mark.parametrize("rival", ["compaction", "withdrawal", "contracts"])
def test_a_withdrawal_starts_again_if_another_writer_gets_in_between(new_retailer, backend, monkeypatch, rival):
    retailer = new_retailer(backend)
    home, terms = retailer.home, {"pod": pod(1), "start_date": "2026-05-01"}
    flows = [retailer.load(reading(number), f"{number}.xml") for number in range(4)]
    if rival == "withdrawal":
        compact(home)
    wrong = retailer.contracts(terms) if rival == "contracts" else flows[0]
    meanwhile = {
        "compaction": partial(compact, home),
        "withdrawal": partial(api.withdraw, flows[1], why="the other", home=home.root),
        "contracts": partial(retailer.contracts, terms, terms | {"pod": pod(2)}),
    }[rival]
    write_parts = withdrawal.write_parts

    def overtaken(*arguments):
        monkeypatch.undo()
        meanwhile()
        return write_parts(*arguments)

    monkeypatch.setattr(withdrawal, "write_parts", overtaken)
    api.withdraw(wrong, why="a mistake", home=home.root)
    if rival == "contracts":
        assert [row["cancelled"] for row in stored(home, "contracts")] == [False, False]
    else:
        left = {row["pod"] for row in stored(home, "registers")}
        assert left == {pod(2), pod(3)} | ({pod(1)} if rival == "compaction" else set())
    verdict = verify(home)
    assert (verdict.faults, verdict.unlisted) == ([], [])
