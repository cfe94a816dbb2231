"""Readings, curves, PRA, peak hours and the Portale Offerte's parameters."""

from datetime import date, timedelta
from decimal import Decimal

import pytest

from bolletta.samples.tables import curve_records, table_csv
from tests.support.tables import OTHER_POD, POD, column, read, refusal, rows

MAY, MARCH, OCTOBER = date(2026, 5, 4), date(2026, 3, 29), date(2026, 10, 25)


def test_readings_stay_cumulative():
    first, second = rows(f"pod,date,f1,f2,f3\n{POD},2026-04-30,100,200,300\n{POD},2026-05-31,110,220,330.5")
    assert (first["total_wh"], second["total_wh"], second["f3_wh"]) == (600_000, 660_500, 330_500)
    fixed = ("event", "quality", "status", "is_correction", "flow", "active_multiplier", "digits")
    assert [first[name] for name in fixed] == ["reading", "actual", "valid", False, None, None, None]


def test_readings_take_kinds_meter_changes_and_extras():
    found = rows(
        "pod,date,f1,f2,f3,total,kind,digits,reactive_f1,reactive_f2,injected_f3,peak_kw\n"
        f"{POD},2026-05-10,,,,9990,removal,4,,,,\n{POD},2026-05-10,0,0,0,,montaggio,,,,,\n"
        f"{POD},2026-05-31,1,2,3,6,autolettura,,4,5,6,3.2\n"
    )
    assert [(row["event"], row["quality"], row["f1_wh"], row["total_wh"], row["digits"]) for row in found] == [
        ("removal", "actual", None, 9_990_000, 4),
        ("fitting", "actual", 0, 0, None),
        ("reading", "self", 1000, 6000, None),
    ]
    extras = ("reactive_f1_varh", "reactive_f2_varh", "injected_f3_varh", "declared_peak_w")
    assert [found[2][name] for name in extras] == [4000, 5000, 6000, 3200]


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ("2026-05-31,1,,3,,", "line 3, column f2: the cell is empty"),
        ("2026-05-31,,,,,", "line 3, column total: the cell is empty"),
        ("2026-05-31,1,2,3,60,", "not the sum"),
        ("2026-05-31,,,,1000,3", "fewer digits"),
        ("2026-04-30,1,2,4,,", "line 2 and line 3 give different values"),
    ],
)
def test_a_bad_reading_refuses_the_file(cells, cause):
    assert cause in refusal(f"pod,date,f1,f2,f3,total,digits\n{POD},2026-04-30,1,2,3,,\n{POD},{cells}")


def test_the_long_day_keeps_both_two_oclocks_and_spills_nothing():
    lines = ["00:00+02:00,1", "02:00+02:00,3", "02:00+01:00,4", "23:00+01:00,25"]
    (row,) = rows("pod,start,kwh\n" + "".join(f"{POD},2026-10-25T{line}\n" for line in lines))
    assert [row[f"h{hour}"] for hour in (1, 2, 3, 4, 25)] == [1000, None, 3000, 4000, 25000]
    assert (row["day"], row["quarters_wh"], row["hour_count"]) == (OCTOBER, None, 4)


def test_utc_starts_fall_on_their_day_in_rome():
    (row,) = rows(f"pod,start,kwh\n{POD},2026-03-28T23:00:00Z,1.234\n{POD},2026-03-29 01:00:00+00:00,2.345")
    assert (row["day"], row["h1"], row["h3"]) == (MARCH, 1234, 2345)


def test_hours_and_quarters_share_a_file_and_overlaps_count_once():
    hourly, quarters = curve_records(POD, {MAY: [400] * 24}, minutes=60), curve_records(OTHER_POD, {MAY: [100] * 96})
    assert column(table_csv(hourly + quarters + quarters[:50]), "total_wh") == [9600, 9600]


def test_a_last_lone_quarter_is_not_an_hour():
    assert column(table_csv(curve_records(POD, {MAY: [100] * 97})), "day") == [MAY]


def test_an_empty_value_is_missing_and_not_zero():
    records = curve_records(POD, {MAY: [100] * 96})
    records[5]["kwh"] = None
    parsed = read(table_csv(records))
    assert parsed.tables["curves"].select(["h1", "h2", "hour_count"]).to_pylist() == [
        {"h1": 400, "h2": None, "hour_count": 23}
    ]
    assert "line 7, column kwh" in parsed.warnings[0]


def test_cumulative_values_in_a_curve_warn():
    assert "cumulative" in read(table_csv(curve_records(POD, {MAY: range(9000, 9096)}))).warnings[0]


@pytest.mark.parametrize(
    ("records", "cause"),
    [
        ([{"pod": POD, "start": "2026-10-25T02:00", "kwh": 1}], "with its offset"),
        ([{"pod": POD, "start": "2026-05-04T00:10+02:00", "kwh": 1}], "not the start of"),
        (curve_records(POD, {MAY: [1] * 48}, minutes=30), "half-hours"),
        (curve_records(POD, {MAY: [1] * 3}, minutes=1440), "one value a day"),
        (curve_records(POD, {MAY: [1]}) + curve_records(POD, {MAY: [2]}), "different values"),
        (curve_records(POD, {MAY: [-1]}), "negative"),
    ],
)
def test_a_bad_curve_refuses_the_file(records, cause):
    assert cause in refusal(table_csv(records))


def test_pra_takes_zero_and_refuses_negatives_and_hours_past_the_day():
    header = "area,date,hour,pra\n"
    assert rows(f"{header}nord,{OCTOBER},25,0") == [{"area": "NORD", "day": OCTOBER, "hour": 25, "pra": 0}]
    assert "negative" in refusal(f"{header}NORD,{MAY},1,-1")
    assert "which has 23 hours" in refusal(f"{header}NORD,{MARCH},24,1")
    assert "the first after midnight is 1" in refusal(f"{header}NORD,{MAY},0,1")
    assert "different values" in refusal(f"{header}NORD,{MAY},1,1\nNORD,{MAY},1,2")


def test_peak_hours_warn_unless_the_year_has_500():
    records = [{"data": date(2026, 1, 1) + timedelta(days=n // 10), "ora di picco": 9 + n % 10} for n in range(500)]
    assert read(table_csv(records)).warnings == []
    short = read(table_csv(records[:10] + records[:10]))
    assert short.tables["peak_hours"].num_rows == 10
    assert "10 peak hours in 2026" in short.warnings[-1]


PARAMETERS = 'nome_parametro,valore,descrizione\nmade_up,-1.107000,"A, b"\nzero,0.000000,C\n'


@pytest.mark.parametrize(
    ("name", "day"),
    [("20250101/PO_Parametri_E_20261004.csv", date(2026, 10, 4)), ("PO_2026Q3_undated.csv", date(2026, 7, 1))],
)
def test_parameters_are_dated_by_the_name_of_their_file(name, day):
    assert rows(PARAMETERS, name=name) == [
        {"published_on": day, "parameter": "made_up", "value": Decimal("-1.107")},
        {"published_on": day, "parameter": "zero", "value": 0},
    ]


@pytest.mark.parametrize("name", ["20261004/parametri.csv", "p_20261304.csv", "p_20260701_20261001.csv"])
def test_parameters_without_one_date_are_refused(name):
    assert "_2026Q4.csv" in refusal(PARAMETERS, name=name)
