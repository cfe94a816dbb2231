"""What a load says that it replaces and recalculates, and the dry run."""

from datetime import date, datetime
from itertools import count

import pytest

from bolletta import api
from bolletta.ingest.changes import comparing
from bolletta.ingest.changes.record import latest_changes
from bolletta.reports.quality import write_quality_report
from bolletta.samples import sii
from bolletta.samples.tables import e_distribuzione_csv
from bolletta.workflows.loading import ingest_inbox, ingest_paths
from tests.support.loading import CONTRACT_HEADER, DAY, POD, contract, pod, stored, write
from tests.support.retailer import Retailer

pytestmark = pytest.mark.slow

_numbers = count(1)


def load(home, *contents, **options):
    folder = write(home.root.parent / f"load-{next(_numbers)}", {f"{n}.csv": text for n, text in enumerate(contents)})
    done = ingest_paths(home, [folder], **options)
    assert not done.report.refusals and "not known in full" not in str(done.report.warnings)
    return done


def said(home, *contents, **options):
    return [str(each) for each in load(home, *contents, **options).changes.replaced]


def readings(*rows, header="pod,date,total"):
    return "\n".join([header, *(f"{pod(number)},{rest}" for number, rest in rows)])


def prices(price, heading="hour", periods=24):
    return f"date,{heading},pun\n" + "".join(f"2026-05-04,{n},{price}\n" for n in range(1, periods + 1))


def curve(quarters_wh):
    return e_distribuzione_csv({DAY: quarters_wh})


def files_of(home):
    return {path: path.read_bytes() for path in home.root.rglob("*") if path.is_file()}


def test_a_load_that_only_adds_compares_nothing(home, monkeypatch):
    monkeypatch.setattr(comparing, "compare", None)
    load(home, CONTRACT_HEADER + contract(1), readings((1, "2026-05-01,1"), (1, "2026-05-31,9")), prices(100))
    other_day = prices(90).replace("05-04", "05-03")
    assert (
        said(home, CONTRACT_HEADER + contract(2), readings((1, "2026-05-15,5"), (2, "2026-05-31,9")), other_day) == []
    )


def test_prices_are_replaced_across_granularities_but_not_by_rounding(home):
    load(home, prices(100, "period", 96))
    assert said(
        home, prices("100.000001", "period", 96), prices("100.0", "period", 96).replace("04,7,100.0", "04,7,108")
    ) == ["replaces 1 price, dated 2026-05-04"]
    (replaced,) = load(home, prices(141.5)).changes.replaced
    assert replaced.row_count == 24
    assert replaced.examples[1].startswith("2026-05-04 hour 2: pun_eur_mwh 102 -> 141.5 (")


def test_a_curve_is_replaced_only_where_known_hours_differ(home):
    whole = curve([100] * 96)
    assert said(home, whole.replace(b'"0,1"', b'""', 8), whole, pod=POD) == []
    (replaced,) = load(home, curve([200] * 48 + [0] * 48), pod=POD).changes.replaced
    assert "the same total, in other hours" in replaced.examples[0]
    assert said(home, curve([1] * 96), curve([2] * 96), pod=pod(2)) == [
        f"replaces 1 day of curves of 1 point, dated {DAY}"
    ]


def test_a_reading_that_loses_to_a_correction_says_so(home):
    corrected = sii.flow("RNO", [sii.register_block(POD, DAY, [5000], reason=2)])
    ingest_paths(home, [write(home.root.parent / "flow", {sii.file_name("RNO", datetime(2026, 6, 3)): corrected})])
    (outranked,) = said(home, readings((1, f"{DAY},7")))
    assert outranked.startswith("does not replace 1 reading")


def test_cancellations_say_what_they_withdraw_or_that_they_find_nothing(home):
    load(home, readings((1, f"{DAY},7")), curve([1] * 96), pod=POD)
    cancelled = readings(
        (1, f"{DAY},actual,yes"), (1, f"{DAY},self,yes"), (1, "2026-05-30,,yes"), header="pod,date,kind,cancelled"
    )
    done = load(home, cancelled)
    assert [str(each) for each in done.changes.replaced] == [f"cancels 1 reading of 1 point, dated {DAY}"]
    assert f"nothing is loaded for the cancelled row of {POD} on 2026-05-30" in done.report.warnings[-1]


def test_a_cancelled_reading_no_longer_competes(home):
    def send_correction(day, total_wh):
        flow = sii.flow("RNO", [sii.register_block(POD, DAY, [total_wh], reason=2)])
        folder = write(home.root.parent / f"flow-{day}", {sii.file_name("RNO", datetime(2026, 6, day)): flow})
        return [each.outcome for each in ingest_paths(home, [folder]).changes.replaced]

    def outcomes(*rows):
        done = load(home, readings(*((1, f"{DAY},{row}") for row in rows), header="pod,date,total,cancelled"))
        assert "nothing is loaded" not in str(done.report.warnings)
        return [each.outcome for each in done.changes.replaced]

    send_correction(3, 5000)
    assert outcomes(",yes", "7,") == ["cancelled", "replaced"]
    assert send_correction(4, 6000) == ["withdrawn"]
    assert (outcomes(",yes"), outcomes(",x"), outcomes("7,no")) == (["cancelled"], [], ["replaced"])


def test_corrected_hours_are_shown_with_the_rest_of_their_day(home):
    load(home, curve([250] * 96), pod=POD)
    for hour, totals in ((10, "24 -> 26"), (11, "26 -> 28")):
        (replaced,) = load(home, f"pod,start,kwh\n{POD},{DAY}T{hour}:00+02:00,3").changes.replaced
        assert f"kwh {totals}" in replaced.examples[0]


def test_a_cancelled_contract_or_charge_says_whether_it_finds_its_row(home):
    load(home, CONTRACT_HEADER + contract(1, "2026-05-01"))
    done = load(
        home,
        readings((1, "2026-05-01,yes"), (2, "2026-05-01,yes"), header="pod,start_date,cancelled"),
        readings((1, "2026-05-02,credit,yes"), header="pod,date,item,cancelled"),
    )
    assert [str(each) for each in done.changes.replaced] == ["cancels 1 contract row of 1 point, dated 2026-05-01"]
    assert [text.split("cancelled row of ")[1] for text in done.report.warnings if "nothing is loaded" in text] == [
        f"{pod(2)} on 2026-05-01: check its POD and start date",
        f"{POD} on 2026-05-02: check its date, item and reference",
    ]


def test_a_copy_of_a_file_arrives_after_it(home, tmp_path):
    files = {"may.csv": readings((1, f"{DAY},1")), "may (1).csv": readings((1, f"{DAY},2"))}
    (replaced,) = ingest_paths(home, [write(tmp_path / "given", files)]).changes.replaced
    assert "total 1 -> 2" in replaced.examples[0]


def test_contract_fields_are_named_and_an_iban_is_masked(home):
    header, iban = CONTRACT_HEADER.replace("\n", ",iban,term_spread\n"), "IT60X0542811101000000123456"
    load(home, header + "".join(contract(n).replace("\n", ",,0.01\n") for n in (1, 2, 3)))
    rows = [
        contract(1, power_kw=4.5).replace("\n", f",{iban},0.01\n"),
        contract(2, power_kw=6).replace("\n", ",,0.02\n"),
    ]
    (replaced,) = load(home, header + "".join(rows) + contract(3).replace("\n", ",,0.010\n")).changes.replaced
    assert (replaced.row_count, replaced.fields) == (2, {"power_kw": 2, "iban": 1, "terms": 1})
    assert "power_kw 3 -> 4.5, iban empty -> IT...3456 (" in replaced.examples[0]


def test_every_other_table_is_compared_too(home):
    tables = {
        "pra": "area,date,hour,pra\nNORD,2026-05-04,1,{}",
        "peak_hours": "date,peak_hour\n2026-07-01,{}",
        "charges": f"pod,date,item,amount_eur\n{POD},2026-05-04,credit,-{{}}",
        "opening_balances": f"pod,billed_until,total\n{POD},2026-04-30,{{}}",
        "rates": "rate,classes,from,to,value,source\nuc3,TD_RESIDENT,2027-01,2027-01,0.00{},made up",
    }
    done = load(home, *(table.format(figure) for figure in (1, 2) for table in tables.values()))
    found = {each.dataset: (each.outcome, each.row_count) for each in done.changes.replaced}
    assert found == dict.fromkeys(tables, ("replaced", 1))


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    """April and May are issued for three points. The third has no reading after April, so its May is estimated."""
    retailer = Retailer(tmp_path_factory.mktemp("issued"), "[limits]\ninbox_quiet_seconds = 0")
    retailer.contracts(*({"pod": pod(n), "start_date": "2026-04-01"} for n in (1, 2, 3)))
    retailer.prices("2026-04", "2026-05")
    retailer.readings(
        *((pod(n), day, kwh) for n in (1, 2, 3) for day, kwh in (("2026-03-31", 1000), ("2026-04-30", 1200)))
    )
    retailer.readings((pod(1), "2026-05-31", 1400), (pod(2), "2026-05-31", 1400))
    for month in ("2026-04", "2026-05"):
        assert retailer.bill(month, issue=True).invoice_count == 3
    return retailer.home


@pytest.mark.parametrize(
    ("contents", "months"),
    [
        (
            [
                readings((1, "2026-04-30,1250"), (2, "2026-04-30,1200")),
                CONTRACT_HEADER + contract(3, "2026-04-01", power_kw=6).replace("C3", "C0003"),
            ],
            {4: 2, 5: 2},
        ),
        ([readings((1, "2026-05-31,1400.0"))], {}),
        ([readings((1, "2026-06-30,1600"), (3, "2026-06-30,1700"))], {5: 1}),
        ([readings((1, "2026-06-30,1600,2"), (2, "2026-06-30,1600,1"), header="pod,date,total,k")], {4: 1, 5: 1}),
    ],
    ids=["a reading and a contract corrected", "the same reading", "a reading after an estimate", "a first multiplier"],
)
def test_a_dry_run_names_the_issued_months_and_changes_nothing(issued, contents, months):
    before = files_of(issued)
    done = load(issued, *contents, dry_run=True)
    assert {each.month.month: each.point_count for each in done.changes.recalculated} == months
    assert (files_of(issued), list(issued.scratch.iterdir())) == (before, [])


def test_the_daily_load_says_what_its_dry_run_said_and_keeps_it_for_the_report(issued):
    write(issued.inbox, {"late/fix.csv": readings((2, "2026-05-31,1450"))})
    rehearsed, done = ingest_inbox(issued, dry_run=True), ingest_inbox(issued)
    assert rehearsed.report.summary() == done.report.summary() == "files loaded: 1, already loaded: 0, refused: 0"
    assert rehearsed.changes.lines() == done.changes.lines()
    assert "total 1400 -> 1450 (late/fix.csv, against " in done.changes.lines()[1]
    assert done.changes.lines()[2:] == ["the issued month 2026-05 will be recalculated for 1 point (meter data)"]
    assert latest_changes(issued, 5) == [done.changes]
    assert (
        "replaces 1 reading of 1 point" in write_quality_report(issued, date(2026, 6, 1), date(2026, 7, 1)).read_text()
    )


def test_the_api_has_a_dry_run(issued, tmp_path):
    found = api.ingest([write(tmp_path, {"prices.csv": prices(141.5)})], dry_run=True, home=issued.root)
    assert (found.loaded, found.replaced) == (1, ["replaces 24 prices, dated 2026-05-04"])
    assert found.recalculated == {"2026-05": 3}
    assert {row["pun_eur_mwh"] for row in stored(issued, "prices")} == {100}


def test_the_command_has_a_dry_run(home, cli, tmp_path):
    folder = write(tmp_path / "given", {"1.csv": prices(100), "2.csv": prices(101), "3.csv": "nothing"})
    rehearsed = cli("ingest", folder, "--dry-run")
    assert stored(home, "prices") == []
    done = cli("ingest", folder)
    assert "replaces 24 prices" in done.out
    assert (rehearsed.code, rehearsed.err, rehearsed.out) == (
        3,
        done.err,
        f"{done.out}This was a dry run: nothing has changed.\n",
    )
