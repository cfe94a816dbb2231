"""Registers, corrections, consumptions, meter changes, flow codes and file names."""

import re
from datetime import date, datetime
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bolletta.ingest.document import Refused, SetAside
from bolletta.ingest.formats.sii.names import Stamp, stamp_in_name
from bolletta.samples import sii
from tests.support.loading import DAY, POD, pod, read, rejected

FIRST = date(2026, 5, 1)
BANDS = sii.register_block(POD, DAY, [1000, 2000, 4000])


def rows(code, *blocks, dataset="registers"):
    return read(sii.flow(code, blocks)).tables[dataset].to_pylist()


def pick(row, *names):
    return tuple(row[name] for name in names)


@pytest.mark.parametrize(("code", "ka", "peak_w"), [("PNO", 25, 3000), ("PNO2G", 25, 75_000), ("PDO", 1, 3000)])
def test_registers_keep_their_multiplier_apart(code, ka, peak_w):
    (row,) = rows(code, sii.register_block(POD, DAY, [1000, 2000, 4000], reactive_varh=[7, 8, 9], peak_w=3000, ka=25))
    assert pick(row, "total_wh", "reactive_f2_varh", "declared_peak_w") == (7000, 8, peak_w)
    assert pick(row, "active_multiplier", "reactive_multiplier") == (ka, ka)


def test_an_absent_multiplier_is_one():
    assert rows("PNO", BANDS.replace("<Ka>1,000</Ka>", ""))[0]["active_multiplier"] == 1


def test_cumulative_registers_are_never_added_up_over_days():
    days = [sii.curve_block(POD, date(2026, 5, day), [1] * 96, registers_wh=[day * 96, 0, 0]) for day in (1, 2, 3)]
    assert [pick(row, "day", "total_wh") for row in rows("PDO2G", *days)] == [
        (date(2026, 5, 1), 96),
        (date(2026, 5, 2), 192),
        (date(2026, 5, 3), 288),
    ]


@pytest.mark.parametrize(
    ("code", "options", "expected"),
    [
        ("PNO", {}, ("actual", "valid", False)),
        ("PNO", {"data_type": "S"}, ("estimated", "valid", False)),
        ("PNO", {"data_type": "A"}, ("self", "valid", False)),
        ("PNO", {"validated": False}, ("actual", "unvalidated", False)),
        ("SNS", {}, ("actual", "history", False)),
        ("PNO", {"reason": 2}, ("actual", "valid", True)),
        ("RNO", {"data_type": "S"}, ("actual", "valid", True)),
        *(("RNO2G", {"reason": reason}, ("actual", "valid", True)) for reason in (1, 2, 4, 5, 6)),
    ],
)
def test_rank(code, options, expected):
    (row,) = rows(code, sii.register_block(POD, DAY, [5], **options))
    assert pick(row, "quality", "status", "is_correction") == expected


def test_every_known_code_is_read_by_its_content():
    periodic = ["PDO", "PNO", "SNM", "VNO", "EIN", "SM", "RT", "DS", "AV", "VP", "INT"]
    corrections = ["RFO", "RNO", "RSN", "RNV", "RIN", "SMR", "RTR", "DSR", "AVR", "VPR", "INTR"]
    for base in periodic + corrections:
        for code in (base, f"{base}2G"):
            (row,) = rows(code.lower(), BANDS)
            assert pick(row, "flow", "is_correction", "total_wh") == (code, base in corrections, 7000)


def test_an_unknown_flow_and_bare_master_data_are_set_aside_by_name():
    with pytest.raises(SetAside, match="the flow XYZ9 is not"):
        rows("XYZ9", BANDS)
    with pytest.raises(SetAside, match="F2G describes points"):
        rows("F2G", f"<DatiPod><Pod>{POD}</Pod><DataInizio>01/05/2026</DataInizio><DatiPdp/></DatiPod>")


def test_history_may_hold_its_months_inside_consumo():
    months = [
        '<Consumo><MeseAnno>03/2026</MeseAnno><Ea E1="1" E2="1" E3="1" E4="1,5">02</Ea></Consumo>',
        "<Consumo><MeseAnno>04/2026</MeseAnno><EaM>120,000</EaM></Consumo>",
    ]
    tables = read(sii.flow("S2G", [f"<DatiPod><Pod>{POD}</Pod>{''.join(months)}</DatiPod>"])).tables
    (curve,), (used,) = tables["curves"].to_pylist(), tables["consumptions"].to_pylist()
    assert pick(curve, "day", "total_wh", "status") == (date(2026, 3, 2), 4500, "history")
    assert pick(used, "first_day", "day", "total_wh", "status") == (
        date(2026, 4, 1),
        date(2026, 4, 30),
        120_000,
        "history",
    )


@pytest.mark.parametrize(
    ("code", "dates", "day", "event"),
    [
        ("SNM2G", "<MeseAnno>06/2026</MeseAnno><DataPrest>01/06/2026</DataPrest>", DAY, "reading"),
        ("VNO", "<DataMisura>14/05/2026</DataMisura><DataPrest>15/05/2026</DataPrest>", date(2026, 5, 14), "reading"),
        ("DS", "<DataPrest>15/05/2026</DataPrest>", date(2026, 5, 15), "reading"),
        ("AV2G", "<DataPrest>15/05/2026</DataPrest>", date(2026, 5, 14), "activation"),
        ("AV", "<DataMisura>15/05/2026</DataMisura><DataPrest>15/05/2026</DataPrest>", date(2026, 5, 14), "activation"),
        ("PNO", "<MeseAnno>05/2026</MeseAnno>", DAY, "reading"),
    ],
)
def test_the_day_of_a_reading(code, dates, day, event):
    (row,) = rows(code, re.sub("<DataMisura>.*</DataMisura>", dates, BANDS))
    assert pick(row, "day", "event") == (day, event)


def test_a_meter_change_gives_a_removal_and_a_fitting():
    change = sii.meter_change_block(POD, DAY, [9000], [0, 0, 10], ka=20, digits=7)
    columns = ("event", "f3_wh", "total_wh", "active_multiplier", "digits", "is_correction")
    expected = [("removal", None, 9000, None, None, False), ("fitting", 10, 10, 20, 7, False)]
    assert [pick(row, *columns) for row in rows("SMIS", change)] == expected
    # Its own reason 3 is not a withdrawal.
    assert [pick(row, *columns) for row in rows("SMIS", change.replace(">01</Mot", ">03</Mot"))] == expected


def test_reason_three_withdraws_a_day_or_a_month():
    blocks = [sii.cancellation_block(POD, date(2026, 5, 9)), sii.cancellation_block(POD, DAY, whole_month=True)]
    withdrawn = rows("RFO2G", *blocks, dataset="cancellations")
    assert [pick(row, "first_day", "day") for row in withdrawn] == [(date(2026, 5, 9),) * 2, (FIRST, DAY)]
    with_values = sii.curve_block(POD, DAY, [1] * 96, registers_wh=[1, 2, 3], reason=3)
    assert list(read(sii.flow("RFO2G", [with_values])).tables) == ["cancellations"]


def test_consumo_is_energy_used_and_takes_no_multiplier():
    rebuilt = sii.consumption_block(POD, FIRST, DAY, [1, 2, 4], reason=5).replace("<Ka>1,", "<Ka>25,")
    (row,) = rows("RNO2G", rebuilt, dataset="consumptions")
    assert pick(row, "first_day", "day", "f2_wh", "total_wh", "is_correction") == (FIRST, DAY, 2, 7, True)
    (row,) = rows("PNO", sii.consumption_block(POD, FIRST, DAY, [90]), dataset="consumptions")
    assert pick(row, "f1_wh", "total_wh", "is_correction") == (None, 90, False)


@pytest.mark.parametrize(
    ("bands", "single", "treatment", "expected"),
    [
        ((1, 2, 4), 0, "M", (1, 7)),
        ((0, 0, 0), 9, "F", (None, 9)),
        ((1, 2, 4), 9, "M", (None, 9)),
        ((1, 2, 4), 9, "F", (1, 7)),
    ],
)
def test_bands_beside_a_single_register(bands, single, treatment, expected):
    text = sii.register_block(POD, DAY, bands).replace("</Misura>", f"<EaM>0,00{single}</EaM></Misura>")
    assert pick(rows("PNO", text.replace(">F<", f">{treatment}<"))[0], "f1_wh", "total_wh") == expected


def test_a_reading_that_lacks_a_band_is_left_out_alone():
    lacking = sii.register_block(pod(2), DAY, [1, 2, 3]).replace("<EaF2>0,002</EaF2>", "<EaF2/>")
    parsed = read(sii.flow("PNO", [BANDS, lacking]))
    assert parsed.tables["registers"]["pod"].to_pylist() == [POD]
    assert [(each.place, "lacks EaF2" in each.cause) for each in parsed.rejections] == [(f"line 8, POD {pod(2)}", True)]


def test_a_block_without_energy_warns():
    parsed = read(sii.flow("PNO", [re.sub(r"<EaF1>.*</EaF3>", "", BANDS)]))
    assert (parsed.tables, parsed.warnings) == ({}, [f"line 5, POD {POD}: the block holds no active energy"])


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("31/05/2026", "31/06/2026", "DataMisura is '31/06/2026', not a date"),
        ("31/05/2026", "05/31/2026", "not a date"),
        ("31/05/2026", "31/05/1926", "not a date"),
        ("31/05/2026", "", "the registers have no date"),
        ("2,000", "2.000", "EaF2 is '2.000', not a number"),
        ("2,000", "1234567890123,000", "at most 12 digits"),
        ("2,000", "<b>2,000</b>", "EaF2 holds the element b"),
        ("<EaF3>", "<EaF2>9,000</EaF2><EaF3>", "EaF2 is given two values"),
        ("<Ka>1,", "<Ka>0,", "Ka is 0"),
        ("<TipoDato>E", "<TipoDato>X", "not E or S or A"),
        ("<Validato>S", "<Validato>forse", "not S or N"),
        ("<DatiPdp>", "<Motivazione>3</Motivazione><DatiPdp>", "PNO is no correction"),
        ("<DatiPdp>", "<Altro><EaM>1,000</EaM></Altro><DatiPdp>", "EaM is not inside"),
        (POD, "", "Pod is missing"),
        (POD, "IT999E0001", "not a POD"),
    ],
)
def test_a_bad_field_costs_only_its_point(old, new, cause):
    assert re.match(rf"line [57]\b.*{cause}", rejected("PNO", BANDS.replace(old, new)))


def test_xml_that_is_not_well_formed_refuses_the_file():
    with pytest.raises(Refused, match=r"line 7.*not well formed"):
        rows("PNO", BANDS.replace("Misura xsi", "Lettura xsi"))


def test_many_faults_of_several_kinds_in_a_large_flow_keep_their_lines():
    faults = {
        3: ("<Ka>1,", "<Ka>0,"),
        40: ("31/05", "32/05"),
        41: ("31/05", "33/05"),
        150: ("<TipoDato>E", "<TipoDato>X"),
    }
    blocks = [sii.register_block(pod(n), DAY, [n]).replace(*faults.get(n, ("", ""))) for n in range(1, 200)]
    content = sii.flow("PNO", blocks)
    parsed = read(content)
    loaded = {row["pod"]: row["total_wh"] for row in parsed.tables["registers"].to_pylist()}
    assert loaded == {pod(n): n for n in range(1, 200) if n not in faults}
    lines = {
        n: content[: content.rindex(b"<DatiPod", 0, content.index(pod(n).encode()))].count(b"\n") + 1 for n in faults
    }
    assert {each.place for each in parsed.rejections} == {f"line {lines[n]}, POD {pod(n)}" for n in faults}


def test_history_with_an_empty_band_loads_with_a_warning():
    whole = sii.consumption_block(pod(2), date(2026, 5, 1), DAY, [1000, 2000, 3000])
    lacking = whole.replace(pod(2), POD).replace("<EaF1>1,000</EaF1>", "<EaF1/>")
    parsed = read(sii.flow("S2G", [lacking, whole]))
    assert (parsed.rejections, parsed.tables["consumptions"]["pod"].to_pylist()) == ([], [pod(2)])
    assert f"POD {POD}: the reading lacks EaF1" in parsed.warnings[0]
    assert "lacks EaF1" in rejected("PNO", lacking)


def test_two_readings_of_a_day_must_agree_or_differ_in_quality():
    assert len(rows("PNO", BANDS, BANDS, sii.register_block(POD, DAY, [9], data_type="A"))) == 2
    assert "two different registers" in rejected("PNO", BANDS, sii.register_block(POD, DAY, [9]))


register = st.integers(0, 10**15 - 1)


@given(
    st.lists(
        st.tuples(
            st.dates(date(2000, 1, 1), date(2099, 12, 31)),
            st.tuples(register) | st.tuples(register, register, register),
            st.integers(1, 999_999),
        ),
        min_size=1,
        max_size=5,
    )
)
def test_what_is_written_is_read(readings):
    blocks = [
        sii.register_block(pod(number).lower() + "x", day, values, ka=ka)
        for number, (day, values, ka) in enumerate(readings)
    ]
    assert [pick(row, "pod", "day", "f1_wh", "total_wh", "active_multiplier") for row in rows("PNO", *blocks)] == [
        (pod(number), day, values[0] if len(values) == 3 else None, sum(values), Decimal(ka))
        for number, (day, values, ka) in enumerate(readings)
    ]


@pytest.mark.parametrize(
    ("ending", "sequence"),
    [
        ("PDO2G_20251027061500_3DP0042_R.xml", 3),
        ("PDO2G_20251027061500_12DP0042__NR.XML", 12),
        ("pdo_20251027061500_3dp0042.xml.zip", 3),
        ("RNV2G__20251027061500_3DP0042_R (1).xml", 3),
        ("PNO_20251027061500_7123456_R.xml", 7),
        ("PNO_20251027061500_10DP42_R.xml", 10),
        ("SMIS_20251027061500.xml", 0),
    ],
)
def test_the_stamp_in_a_name(ending, sequence):
    assert stamp_in_name(f"2G/11111111111_22222222222_202510_{ending}") == Stamp(
        datetime(2025, 10, 27, 6, 15), sequence
    )


@pytest.mark.parametrize(
    "name", ["flow.xml", "1_2_202510_PNO_20251327061500_1DP0042.xml", "1_2_202510_PNO_20251027061500/a.csv"]
)
def test_other_names_have_no_stamp(name):
    assert stamp_in_name(name) is None
