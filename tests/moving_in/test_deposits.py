"""Argos asks 11.50 EUR a kW without direct debit: 115 EUR for these points. The home starts with March."""

from decimal import Decimal

import pytest

from tests.support.retailer import Retailer, matching, pod

(
    NEVER_PAID, PAID, CREDIT_CHECKED, LOADED_FROM_THE_MOVE, WAIVED, HELD_80, EDITED_AMOUNT, HELD_WITH_DEBIT,
    MOVES_TO_DEBIT, NEW_AT_THE_MOVE, DISOWNED,
) = POINTS = [pod(number) for number in range(1, 12)]  # fmt: skip
BASE = {"offer": "argos-business-dinamico", "use": "business", "power_kw": 10, "annual_kwh": 12000}
ROWS = {
    NEVER_PAID: ({"payment": "sdd"}, {"payment": "other"}),
    PAID: ({"payment": "other"}, {"payment": "sdd"}),
    CREDIT_CHECKED: ({"start_date": "2026-03-01", "deposit_eur": 500}, {}),
    LOADED_FROM_THE_MOVE: ({"start_date": "2026-03-01", "activated_on": "2025-06-01", "payment": "other"}, {}),
    WAIVED: ({"payment": "other"}, {}),
    HELD_80: ({"payment": "other"}, {"power_kw": 15}),
    EDITED_AMOUNT: ({"payment": "other", "deposit_eur": 60}, {"deposit_eur": 200}),
    HELD_WITH_DEBIT: ({"payment": "sdd"}, {}),
    MOVES_TO_DEBIT: ({"payment": "other"}, {"payment": "sdd", "end_date": ""}),
    NEW_AT_THE_MOVE: ({"start_date": "2026-03-01", "payment": "other"}, {}),
    DISOWNED: ({"payment": "other"}, {"deposit_eur": 0}),
}
HELD_EUR = {WAIVED: 0, HELD_80: 80, HELD_WITH_DEBIT: 1000, MOVES_TO_DEBIT: 70, NEW_AT_THE_MOVE: 0}


def row(point, *changes):
    return {"pod": point, "start_date": "2025-06-01", **BASE} | {k: v for each in changes for k, v in each.items()}


@pytest.fixture(scope="module")
def retailer(tmp_path_factory):
    """March is issued. Then the rows are edited in place and closed, and April is drafted."""
    retailer = Retailer(tmp_path_factory.mktemp("deposits"))
    retailer.prices("2026-03", "2026-04")
    retailer.contracts(*(row(point, first) for point, (first, _) in ROWS.items()))
    paid_on = {HELD_WITH_DEBIT: "2025-12-02"}
    retailer.table(
        [
            {
                "pod": point,
                "billed_until": "2026-02-28",
                "deposit_held_eur": held,
                "deposit_paid_on": paid_on.get(point),
            }
            for point, held in HELD_EUR.items()
        ]
    )
    retailer.bill("2026-03", issue=True)
    retailer.contracts(*(row(point, first, {"end_date": "2026-04-30"}, edit) for point, (first, edit) in ROWS.items()))
    retailer.bill("2026-04")
    retailer.moves = {month: moves(retailer, month) for month in ("2026-03", "2026-04")}
    retailer.warnings = {month: retailer.export("warnings", month) for month in ("2026-03", "2026-04")}
    return retailer


def moves(retailer, month):
    lines = [line for line in retailer.export("lines", month) if line["component"].startswith("deposit")]
    return {point: sorted(line["amount_eur"] for line in matching(lines, pod=point)) for point in POINTS}


@pytest.mark.parametrize(
    ("point", "march", "april"),
    [
        (NEVER_PAID, [], [-115, 115]),
        (PAID, [], [-115]),
        (CREDIT_CHECKED, [], []),
        (LOADED_FROM_THE_MOVE, [], [-115]),
        (WAIVED, [], []),
        (HELD_80, [], [-80]),
        (EDITED_AMOUNT, [], [-60]),
        (HELD_WITH_DEBIT, [], [-1000]),
        (MOVES_TO_DEBIT, [], [-70]),
        (NEW_AT_THE_MOVE, [115], [-115]),
        (DISOWNED, [], []),
    ],
)
def test_what_is_returned_is_what_is_held(retailer, point, march, april):
    assert (retailer.moves["2026-03"][point], retailer.moves["2026-04"][point]) == (march, april)


def test_assumptions_are_warned_of(retailer):
    def warned(month):
        return {(each["pod"], each["code"]) for each in retailer.warnings[month] if "deposit" in each["code"]}

    assert warned("2026-03") == {
        (CREDIT_CHECKED, "deposit_not_charged"),
        (LOADED_FROM_THE_MOVE, "deposit_assumed"),
        (HELD_WITH_DEBIT, "deposit_kept"),
    }
    assumed = {point for point, code in warned("2026-04") if code == "deposit_assumed"}
    assert assumed == {PAID, LOADED_FROM_THE_MOVE, EDITED_AMOUNT}


def test_the_settings_charge_a_deposit_with_direct_debit_and_add_interest(retailer):
    """The rates are made up. The row of CREDIT_CHECKED is not loaded again: the setting alone reopens March."""
    settings = "deposit_with_direct_debit = true\ndeposit_interest_percent = { 2025-07-01 = 2, 2026-01-01 = 1.5 }\n"
    changed = Retailer(retailer.folder, settings)
    changed.bill("2026-04")
    found = moves(changed, "2026-04")
    # 500 x 1.5% x 60 / 365 = 1.233. 1000 x (2% x 30 + 1.5% x 119) / 365 = 6.534.
    assert found[CREDIT_CHECKED] == [-500, Decimal("-1.23"), 500]
    assert found[HELD_WITH_DEBIT] == [-1000, Decimal("-6.53")]
    (gap,) = matching(changed.export("warnings", "2026-04"), pod=HELD_80, code="deposit_interest_gap")
    assert "no rate from 2025-06-01 to 2025-06-30" in gap["detail"]
