"""Points moved in from another system. The home's first month is May."""

import random
from datetime import date, timedelta
from decimal import Decimal

import pytest

from bolletta.checks.catalogue import OUTPUT_CHECKS
from bolletta.checks.measuring import measure_run
from bolletta.ingest.document import Document
from bolletta.ingest.recognition import read_table
from tests.support.retailer import Retailer, matching, pod, total

FIRM = {"offer": "duferco-fix-adagio", "use": "business", "power_kw": 10, "start_date": "2025-10-01"}
APRIL_END, MAY_END, JUNE_END = date(2026, 4, 30), date(2026, 5, 31), date(2026, 6, 30)
MONTHS = ("2026-05", "2026-06")

(
    SETTLED_UP, USES_1300, SETTLED_DOWN, USES_700, GETS_90_BACK, USES_90, USES_NOTHING, HOURLY_SETTLED, HOURLY_1300,
    BANDS_APART, MID_MONTH, BEHIND, AHEAD, MISTYPED, ENDED, BY_CURVE, MULTIPLIED, NEW_METER, FROM_HISTORY, UNSETTLED,
    DISCOUNTED_SETTLED, DISCOUNTED_1300, HOUSEHOLD, ROLLED_OVER, DIGIT_TOO_MANY,
    ROLLED_UNREAD, OLD_METER_BILLED, CHANGED_ON_THE_DAY, NEW_METER_BILLED, ZERO_FOR_BLANK, FAR_AHEAD, HUGE_CREDIT,
    CLOSED_WITH_CREDIT,
) = POINTS = [pod(number) for number in range(1, 34)]  # fmt: skip
SIMULATED = [pod(number) for number in range(101, 301)]
DISCOUNTS = """
name: Sconti
source: a made-up offer
formulations: [mono]
energy: [{index: none, after_losses: 0.20}]
charges:
  - {component: sales_fee, description: Quota, price: 0.30, unit: EUR/day}
  - {component: welcome, description: Sconto, price: -5, unit: percent}
  - {component: volume, description: Sconto quantità, price: -0.01, unit: EUR/kWh, kwh: {above: 200, per: month}}
"""


def simulated_meters(seed=13):
    """Each meter's true registers by day, the day of its cut, and what the old system had billed it to."""
    rng = random.Random(seed)
    days = [date(2026, 2, 28) + timedelta(days=step) for step in range((JUNE_END - date(2026, 2, 28)).days + 1)]
    for point in SIMULATED:
        shown, truth = [rng.randrange(1000, 9000) for _ in range(rng.choice((1, 3)))], {}
        for day in days:
            truth[day] = shown = [each + rng.randrange(9) for each in shown]
        cut = date(2026, 4, 1) + timedelta(days=rng.randrange(75))
        error = rng.choice((0, 40, 400))
        billed_to = [each + rng.randint(-error, error) for each in truth[cut]]
        read_on = {JUNE_END, *(day for day in (days[0], cut, MAY_END, rng.choice(days)) if rng.random() < 0.5)}
        yield point, truth, cut, billed_to, sorted(read_on)


def registers(shown):
    return dict(zip(("f1", "f2", "f3"), shown, strict=True)) if len(shown) == 3 else {"total": shown[0]}


@pytest.fixture(scope="module")
def retailer(tmp_path_factory):
    retailer = Retailer(tmp_path_factory.mktemp("opening"))
    retailer.tariff_file("discounts.yaml", DISCOUNTS)
    meters = list(simulated_meters())
    hourly = {"offer": "argos-business-dinamico"}
    terms = {
        HOURLY_SETTLED: hourly,
        HOURLY_1300: hourly,
        **{point: {"offer": "discounts"} for point in (DISCOUNTED_SETTLED, DISCOUNTED_1300)},
        HOUSEHOLD: {"offer": "duferco-pianeta-blu", "use": "resident", "power_kw": 3},
        BEHIND: {"offer": "duferco-placet-variabile"},
        ENDED: {"end_date": APRIL_END},
        FROM_HISTORY: {"annual_kwh": ""},
        CLOSED_WITH_CREDIT: {"end_date": "2026-05-20"},
    }
    retailer.contracts(
        *({"pod": point, **FIRM, "annual_kwh": 6000, **terms.get(point, {})} for point in POINTS),
        *({"pod": point, **FIRM, "annual_kwh": 3000, "start_date": "2025-12-01"} for point in SIMULATED),
    )
    retailer.prices("2026-04", *MONTHS, price=lambda start: 80 + start.hour)
    retailer.pra("2026-04", *MONTHS)
    balances = {
        **{point: {} for point in (USES_1300, USES_700, USES_90, USES_NOTHING, HOURLY_1300, FROM_HISTORY, UNSETTLED)},
        **{point: {"total": 4700} for point in (SETTLED_UP, HOURLY_SETTLED, DISCOUNTED_SETTLED, HOUSEHOLD)},
        DISCOUNTED_1300: {},
        ROLLED_OVER: {"total": 99_950},
        DIGIT_TOO_MANY: {"total": 50_000},
        **{point: {"total": 5300} for point in (SETTLED_DOWN, BY_CURVE, NEW_METER)},
        GETS_90_BACK: {"total": 5400},
        BANDS_APART: {"f1": 900, "f2": 1000, "f3": 1030},
        MULTIPLIED: {"total": 5010},
        MID_MONTH: {"billed_until": "2026-05-15"},
        BEHIND: {"billed_until": "2026-04-20"},
        AHEAD: {"billed_until": "2026-06-10"},
        MISTYPED: {"billed_until": "2025-12-31"},
        ENDED: {"deposit_held_eur": 50},
        ROLLED_UNREAD: {"total": 99_900},
        OLD_METER_BILLED: {"total": 5030},
        CHANGED_ON_THE_DAY: {"f1": 2000, "f2": 1500, "f3": 1500},
        NEW_METER_BILLED: {"total": 130},
        ZERO_FOR_BLANK: {"total": 0},
        FAR_AHEAD: {"billed_until": "2062-04-30"},
        HUGE_CREDIT: {"credit_eur": 200_000},
        CLOSED_WITH_CREDIT: {"credit_eur": 500},
    }
    retailer.table(
        [{"pod": point, "billed_until": APRIL_END, **columns} for point, columns in balances.items()]
        + [{"pod": point, "billed_until": cut, **registers(billed_to)} for point, _, cut, billed_to, _ in meters]
    )
    retailer.table(
        [{"pod": FROM_HISTORY, "month": f"2026-0{month}", "kwh": kwh} for month, kwh in ((3, 620), (4, 600))]
    )
    used_kwh = {USES_1300: 1300, HOURLY_1300: 1300, USES_700: 700, USES_90: 90, USES_NOTHING: 0}
    used_kwh |= {DISCOUNTED_SETTLED: 1000, DISCOUNTED_1300: 1300, HOUSEHOLD: 100, DIGIT_TOO_MANY: 500}
    used_kwh |= dict.fromkeys((SETTLED_UP, SETTLED_DOWN, HOURLY_SETTLED, MID_MONTH, BEHIND, AHEAD), 1000)
    retailer.readings(
        *((point, APRIL_END, 5000) for point in used_kwh),
        *((point, MAY_END, 5000 + kwh) for point, kwh in used_kwh.items()),
        (GETS_90_BACK, MAY_END, 5310),
        (BANDS_APART, APRIL_END, (1000, 1000, 1000)),
        (BANDS_APART, MAY_END, (1100, 1100, 1100)),
        (BY_CURVE, MAY_END, 5744),
        (NEW_METER, "2026-05-10", 5250, "removal"),
        (NEW_METER, "2026-05-10", 0, "fitting"),
        (NEW_METER, MAY_END, 200),
        (UNSETTLED, APRIL_END, 5000, "estimated"),
        (UNSETTLED, MAY_END, 5400),
        *(
            (point, *reading)
            for point in (OLD_METER_BILLED, NEW_METER_BILLED)
            for reading in (("2026-04-20", 4900, "removal"), ("2026-04-20", 0, "fitting"), (MAY_END, 410))
        ),
        (CHANGED_ON_THE_DAY, APRIL_END, (2020, 1510, 1520), "removal"),
        (CHANGED_ON_THE_DAY, APRIL_END, (0, 0, 0), "fitting"),
        (CHANGED_ON_THE_DAY, MAY_END, (100, 100, 100)),
        (ZERO_FOR_BLANK, MAY_END, 6000),
    )
    retailer.table(
        [
            {"pod": MULTIPLIED, "date": day, "total": shown, "multiplier": 20}
            for day, shown in ((APRIL_END, 5000), (MAY_END, 5050))
        ]
    )
    retailer.table(
        [
            {"pod": ROLLED_OVER, "date": day, "total": shown, "digits": 5}
            for day, shown in (("2026-03-31", 99_500), (MAY_END, 415))
        ]
        + [{"pod": ROLLED_UNREAD, "date": MAY_END, "total": 200, "digits": 5}]
    )
    retailer.curves({BY_CURVE: 1}, "2026-05")
    retailer.table(
        [{"pod": MID_MONTH, "date": day, "item": "fee", "amount_eur": 7} for day in ("2026-05-15", "2026-05-16")]
    )

    def load_readings(wanted):
        retailer.table(
            [
                {"pod": point, "date": day, **registers(truth[day])}
                for point, truth, _, _, read_on in meters
                for day in read_on
                if wanted(point, day)
            ]
        )

    def is_early(point, day):
        return day <= MAY_END and int(point[-3:]) % 4

    load_readings(is_early)
    may = retailer.bill("2026-05", issue=True)
    load_readings(lambda point, day: not is_early(point, day))
    retailer.runs = [may, retailer.bill("2026-06", issue=True)]
    retailer.may = {invoice["pod"]: invoice for invoice in retailer.export("invoices", "2026-05")}
    retailer.lines = [line for month in MONTHS for line in retailer.export("lines", month)]
    retailer.invoices = [*retailer.may.values(), *retailer.export("invoices", "2026-06")]
    retailer.warnings = retailer.export("warnings", "2026-05")
    return retailer


def test_old_and_new_billing_add_up_to_the_truth_wherever_the_history_is_cut(retailer):
    for point, truth, cut, billed_to, _ in simulated_meters():
        assert total(retailer.invoices, "kwh", pod=point) == sum(truth[JUNE_END]) - sum(billed_to), point
        monthly = matching(retailer.lines, pod=point, component="arim_fixed")
        days = sum(
            ((line["period_to"] - line["period_from"]).days + 1) * (1 if line["kind"] == "charge" else -1)
            for line in monthly
        )
        assert (min(line["period_from"] for line in monthly), days) == (cut + timedelta(days=1), (JUNE_END - cut).days)


def test_the_runs_pass_their_checks(retailer):
    for run in retailer.runs:
        blocking = [finding for finding in measure_run(retailer.home, run) if finding.check in OUTPUT_CHECKS]
        assert len(blocking) == len(OUTPUT_CHECKS)
        for finding in blocking:
            assert not finding.error
            assert all(abs(gap) <= finding.check.tolerance for _, gap in finding.rows), (
                finding.check.name,
                finding.rows,
            )


@pytest.mark.parametrize(
    ("settled", "twin", "kwh"),
    [
        (SETTLED_UP, USES_1300, 1300),
        (SETTLED_DOWN, USES_700, 700),
        (HOURLY_SETTLED, HOURLY_1300, 1300),
        (DISCOUNTED_SETTLED, DISCOUNTED_1300, 1300),
    ],
)
def test_a_settlement_costs_what_the_same_energy_costs_in_the_first_month(retailer, settled, twin, kwh):
    assert retailer.may[settled]["kwh"] == kwh
    assert abs(retailer.may[settled]["total_eur"] - retailer.may[twin]["total_eur"]) <= Decimal("0.06")


def test_a_households_settlement_has_no_exemption_of_its_own(retailer):
    taxed = matching(retailer.lines, pod=HOUSEHOLD, section="excise", period_to=APRIL_END)
    assert [(line["quantity"], line["amount_eur"]) for line in taxed] == [(300, 300 * Decimal("0.0227"))]


def test_a_meter_below_what_was_billed_gives_the_difference_back(retailer):
    back, ninety, nothing = (retailer.may[point] for point in (GETS_90_BACK, USES_90, USES_NOTHING))
    assert back["kwh"] == 5310 - 5400
    assert nothing["net_eur"] - back["net_eur"] == ninety["net_eur"] - nothing["net_eur"] > 10


@pytest.mark.parametrize(
    ("point", "kwh"),
    [
        (BANDS_APART, 3300 - 2930),
        (BY_CURVE, 5744 - 5300),
        (MULTIPLIED, (5050 - 5010) * 20),
        (NEW_METER, 5250 - 5300 + 200),
        (ROLLED_OVER, 100_415 - 99_950),
        (FROM_HISTORY, 20 * 31),
        (ROLLED_UNREAD, 100_200 - 99_900),
        (OLD_METER_BILLED, 4900 + 410 - 5030),
        (CHANGED_ON_THE_DAY, 5050 + 300 - 5000),
        (NEW_METER_BILLED, 410 - 130),
    ],
)
def test_the_first_invoice_has_the_energy_since_the_old_systems_last(retailer, point, kwh):
    assert retailer.may[point]["kwh"] == kwh


@pytest.mark.parametrize("point", [GETS_90_BACK, ROLLED_UNREAD])
def test_an_advance_from_the_registers_billed_does_not_outrank_the_declared_use(retailer, point):
    june = matching(retailer.invoices, pod=point)[-1]
    assert (june["period_to"], june["kwh"]) == (JUNE_END, 6000 / 12)


def test_billing_starts_on_the_day_after_billed_until(retailer):
    def first_day(point):
        return str(min(invoice["period_from"] for invoice in matching(retailer.invoices, pod=point)))

    assert [first_day(point) for point in (MID_MONTH, BEHIND, AHEAD)] == ["2026-05-16", "2026-04-21", "2026-06-11"]
    assert AHEAD not in retailer.may
    assert [str(line["period_from"]) for line in matching(retailer.lines, component="fee")] == ["2026-05-16"]


def test_what_needs_a_look_is_held_or_warned_of(retailer):
    every_hold = retailer.export("held", "2026-05")
    assert [row["pod"] for row in matching(every_hold, reason="implausible_settlement")] == [DIGIT_TOO_MANY]
    held = matching(every_hold, reason="long_catch_up")
    assert {(row["pod"], str(row["supply_month"])[:7]) for row in held} == {
        (MISTYPED, f"2026-0{n}") for n in (1, 2, 3, 4)
    }
    assert [row["pod"] for row in matching(retailer.warnings, code="opening_balance_unused")] == [ENDED]
    assert [row["pod"] for row in matching(retailer.warnings, code="opening_estimate")] == [UNSETTLED]
    assert not matching(retailer.warnings, code="earlier_supply")
    assert [row["pod"] for row in matching(every_hold, reason="absurd_amount")] == [HUGE_CREDIT]
    assert "from the opening balance" in matching(every_hold, pod=ZERO_FOR_BLANK)[0]["detail"]
    ahead = [row["pod"] for row in matching(retailer.warnings, code="opening_ahead")]
    assert FAR_AHEAD in ahead
    assert not retailer.may.keys() & ahead


def test_days_billed_before_the_first_month_are_warned_of(retailer):
    early = {point for point, _, cut, _, _ in simulated_meters() if cut < APRIL_END}
    assert {row["pod"] for row in matching(retailer.warnings, code="opening_catch_up")} == {BEHIND, *early}


def test_a_corrected_balance_is_settled_by_the_next_run(retailer):
    retailer.table(
        [
            {"pod": SETTLED_UP, "billed_until": APRIL_END, "total": 4900},
            {"pod": USES_1300, "billed_until": MAY_END},
            {"pod": CLOSED_WITH_CREDIT, "billed_until": APRIL_END, "credit_eur": 400},
        ]
    )
    run = retailer.bill("2026-06")
    drafts = matching(retailer.export("invoices", "2026-06"), status="draft")
    assert {invoice["pod"]: invoice["kwh"] for invoice in drafts} == {SETTLED_UP: -200, USES_1300: -1300}
    assert run.invoice_count == 2
    (left,) = matching(retailer.export("warnings", "2026-06"), code="credit_unsettled")
    assert (left["pod"], left["stake_eur"]) == (CLOSED_WITH_CREDIT, 100)
    assert "they owe 100.00 EUR" in left["detail"]


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ("31/05/2026;1;;;;;", "column Lettura F2: the cell is empty"),
        ("31/05/2026;1;2;3;60;;", "is not the sum of f1, f2 and f3"),
        ("31/05/2026;;;;;-5;", "is negative"),
        ("31/05/2026;;;;;;-5", "write what is owed to the customer as a positive amount"),
        (";;;;5;;", "column Fatturato fino al: the cell is empty"),
    ],
)
def test_a_bad_opening_balance_is_left_out_alone(cells, cause):
    header = "POD;Fatturato fino al;Lettura F1;Lettura F2;Lettura F3;Totale;Deposito;Credito"
    text = f"{header}\n{pod(1)};{cells}\n{pod(2)};31/05/2026;;;;1.234,5;;12,30\n"
    parsed = read_table(Document("saldi.csv", text.encode()))
    (rejection,) = parsed.rejections
    assert cause in f"{rejection.place}: {rejection.cause}"
    (row,) = parsed.tables["opening_balances"].to_pylist()
    assert (row["total_wh"], row["deposit_held_eur"], row["credit_eur"]) == (1_234_500, None, Decimal("12.30"))


@pytest.mark.parametrize("month", ["2026-03", "03/2026", "3/2026", "202603", "marzo 2026", "mar-26", "31/03/2026"])
def test_a_past_month_is_written_in_many_ways(month):
    parsed = read_table(Document("storico.csv", f"POD;Mese;Consumo;Spesa\n{pod(1)};{month};210;61,20\n".encode()))
    (row,) = parsed.tables["past_months"].to_pylist()
    assert (row["supply_month"], row["total_wh"], row["spend_eur"]) == (date(2026, 3, 1), 210_000, Decimal("61.20"))


@pytest.mark.parametrize(("june_kwh", "warning_count"), [(5600, 1), (300, 0)])
def test_past_months_that_look_like_registers_get_a_warning(june_kwh, warning_count):
    figures = (4100, 4400, 4700, 5000, 5300, june_kwh, 5900)
    rows = "".join(f"{pod(1)},2026-0{month},{kwh}\n" for month, kwh in enumerate(figures, 1))
    assert len(read_table(Document("past.csv", f"pod,month,kwh\n{rows}".encode())).warnings) == warning_count
