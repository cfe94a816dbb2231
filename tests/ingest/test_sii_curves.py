"""What a curve means: multipliers, clock changes, holes and repeats."""

import re
from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bolletta.ingest import curve_rows
from bolletta.ingest.document import Refused
from bolletta.samples import sii
from tests.support.loading import DAY, POD, read, rejected

MARCH, OCTOBER = date(2026, 3, 29), date(2026, 10, 25)


def curves(code, *blocks):
    return read(sii.flow(code, blocks)).tables["curves"].to_pylist()


def element(day, slots, dst="", name="Ea"):
    """Slot n holds n Wh, unless `slots` maps it to another value."""
    values = slots if isinstance(slots, dict) else {slot: slot for slot in slots}
    attributes = "".join(f' E{slot}="0,{value:03}"' for slot, value in values.items())
    return f"<{name}{dst and f' Dst={chr(34)}{dst}{chr(34)}'}{attributes}>{day.day:02}</{name}>"


def block(day, *elements, section="Misura"):
    return (
        f"<DatiPod><Pod>{POD}</Pod><MeseAnno>{day:%m/%Y}</MeseAnno><{section}>{''.join(elements)}</{section}></DatiPod>"
    )


@pytest.mark.parametrize(("code", "factor"), [("PDO2G", 25), ("RFO2G", 25), ("PNO2G", 25), ("PDO", 1), ("RFO", 1)])
def test_only_2g_curves_are_multiplied(code, factor):
    (row,) = curves(code, sii.curve_block(POD, DAY, [10] * 96, reactive_varh=[2] * 96, peak_w=50, ka=25))
    assert (row["h1"], row["total_wh"], row["peak_w"]) == (40 * factor, 960 * factor, 40 * factor)
    assert (row["reactive_varh"], row["declared_peak_w"]) == ([8 * factor] * 24, 50 * factor)


def test_a_fractional_multiplier_rounds_each_quarter_half_up():
    text = sii.curve_block(POD, DAY, [1, 2, 3, 4] * 24).replace("<Ka>1,000", "<Ka>1,500")
    assert curves("PDO2G", text)[0]["quarters_wh"][:4] == [2, 3, 5, 6]


@pytest.mark.parametrize("dst", ["1", "0", ""])
@pytest.mark.parametrize("filler", [{}, dict.fromkeys(range(9, 13), 0)])
def test_march_slots_are_wall_clock_not_elapsed(dst, filler):
    slots = [*range(1, 9), *range(13, 97)]
    (row,) = curves("PDO", block(MARCH, element(MARCH, {slot: slot for slot in slots} | filler, dst)))
    assert row["quarters_wh"] == slots
    assert (row["h3"], row["h23"], row["h24"], row["hour_count"]) == (13 + 14 + 15 + 16, 93 + 94 + 95 + 96, None, 23)


@pytest.mark.parametrize("order", [1, -1])
def test_october_keeps_both_two_oclocks_and_nothing_spills_into_the_next_day(order):
    halves = [element(OCTOBER, range(1, 13), "2"), element(OCTOBER, dict.fromkeys(range(9, 97), 100), "3")][::order]
    long, after = curves("PDO", block(OCTOBER, *halves, element(OCTOBER + timedelta(1), range(1, 97))))
    assert (long["h3"], long["h4"], long["h25"], long["total_wh"]) == (9 + 10 + 11 + 12, 400, 400, 78 + 8800)
    assert (after["h1"], after["h25"], after["total_wh"]) == (1 + 2 + 3 + 4, None, 96 * 97 // 2)


def test_a_long_day_without_dst_has_a_hole_and_a_warning():
    parsed = read(sii.flow("PDO", [block(OCTOBER, element(OCTOBER, range(1, 97)))]))
    (row,) = parsed.tables["curves"].to_pylist()
    assert (row["h3"], row["h4"], row["h5"], row["hour_count"]) == (42, None, 58, 24)
    assert "the second 02:00 is missing" in parsed.warnings[0]


@pytest.mark.parametrize(
    ("day", "elements", "cause"),
    [
        (MARCH, [element(MARCH, range(1, 93))], "energy in E9 to E12"),
        (OCTOBER, [element(OCTOBER, range(1, 14), "2")], "Dst 2 ends at E12"),
        (OCTOBER, [element(OCTOBER, range(1, 89), "3")], "Dst 3 starts at E9"),
        (OCTOBER, [element(OCTOBER, range(1, 13)), element(OCTOBER, range(9, 97))], "given twice"),
        (OCTOBER, [element(OCTOBER, range(1, 97)), element(OCTOBER, range(9, 97), "3")], "given twice"),
        (OCTOBER, [element(OCTOBER, range(1, 101))], "attribute E97"),
        (DAY, [element(DAY, range(1, 13), "2")], "does not fall on that day"),
        (DAY, [element(DAY, range(1, 9), "1")], "does not fall on that day"),
        (DAY, [element(DAY, range(1, 9), "4")], "not 0, 1, 2 or 3"),
        (DAY, [element(DAY, range(1, 97)), element(DAY, range(1, 96))], "given twice"),
        (date(2026, 6, 1), [element(DAY, range(1, 97))], "day 31, past the month's end"),
        (DAY, ['<Ea E1="0,100">32</Ea>'], "not a day of the month"),
        *((DAY, [f'<Ea E7="{text}">01</Ea>'], "E7 of Ea is") for text in ("1.234", "-0,100", "0,1234", "NULL", "1e3")),
    ],
)
def test_a_curve_that_could_be_misread_costs_only_its_point(day, elements, cause):
    assert re.match(f"line 5, POD {POD}.*{cause}", rejected("PDO", block(day, *elements)))


def test_an_hour_past_32_bits_is_refused():
    assert curves("PDO", sii.curve_block(POD, DAY, [536_870_911] * 96))[0]["h1"] == 2_147_483_644
    for code, value, ka in (("PDO", 536_870_912, 1), ("PDO2G", 999_999_999, 999_999)):
        assert "more than 2,147,483 kWh" in rejected(code, sii.curve_block(POD, DAY, [value] * 96, ka=ka))


def test_a_multiplier_of_zero_never_makes_zero_energy():
    text = sii.curve_block(POD, DAY, [1] * 96, reactive_varh=[1] * 96, peak_w=4)
    assert "Ka is 0" in rejected("PDO2G", text.replace("<Ka>1", "<Ka>0"))
    (row,) = curves("PDO2G", text.replace("<Kr>1", "<Kr>0").replace("<Kp>1", "<Kp>0"))
    assert (row["total_wh"], row["reactive_varh"], row["declared_peak_w"]) == (96, None, None)


def test_absent_is_not_zero():
    days = [element(DAY, range(62, 97)), "<Ea>01</Ea>", '<Ea E1="0,001" E2="">02</Ea>']
    (row,) = curves("PDO", block(DAY, *days))
    assert (row["h16"], row["h17"], row["hour_count"]) == (None, 65 + 66 + 67 + 68, 8)
    assert row["quarters_wh"][60:62] == [None, 62]
    assert row["reactive_varh"] is None


def test_injected_energy_adds_both_kinds():
    kinds = [
        element(DAY, dict.fromkeys(range(1, 97), value), name=name)
        for name, value in (("Ea", 1), ("Erc", 2), ("Eri", 3))
    ]
    assert curves("PDO", block(DAY, *kinds))[0]["injected_varh"] == [20] * 24


def test_the_section_of_before_2020_reads_the_same():
    day = element(DAY, range(1, 97))
    assert curves("PDO", block(DAY, day, section="Curva")) == curves("PDO", block(DAY, day))


def test_a_day_repeated_in_a_file_is_merged_ranked_or_refused():
    day, other = sii.curve_block(POD, DAY, [1] * 96), sii.curve_block(POD, DAY, [2] * 96)
    assert len(curves("PDO", day, day)) == len(curves("PDO", block(DAY, *[element(DAY, range(1, 97))] * 2))) == 1
    assert rejected("PDO", day, other).startswith(f"POD {POD}, 2026-05-31: the file gives two different curves")
    for worse in (
        sii.curve_block(POD, DAY, [2] * 96, data_type="S"),
        sii.curve_block(POD, DAY, [2] * 96, validated=False),
    ):
        for blocks in ([day, worse], [worse, day]):
            parsed = read(sii.flow("PDO", blocks))
            assert parsed.tables["curves"]["total_wh"].to_pylist() == [96]
            assert "left out for a better row" in parsed.warnings[0]


@given(
    first_day=st.sampled_from([date(2026, 3, 27), date(2026, 10, 23), date(2028, 2, 26)]),
    days=st.integers(1, 4),
    ka=st.sampled_from([1, 20]),
    largest=st.sampled_from([999, 50_000, 20_000_000]),
    seed=st.integers(0, 2**32),
)
def test_what_is_written_is_read(first_day, days, ka, largest, seed):
    random = np.random.default_rng(seed)
    values = random.integers(0, largest, sii.quarter_count(first_day, first_day + timedelta(days - 1)))
    values[random.random(len(values)) < 0.03] = sii.ABSENT
    rows = curves("PDO2G", sii.curve_block(POD, first_day, values, reactive_varh=values, ka=ka))
    expected = [None if value == sii.ABSENT else value * ka for value in values.tolist()]
    hours = [None if None in expected[at : at + 4] else sum(expected[at : at + 4]) for at in range(0, len(values), 4)]
    assert [row["day"] for row in rows] == [first_day + timedelta(step) for step in range(days)]
    assert [value for row in rows for value in row["quarters_wh"]] == expected
    assert [row[f"h{hour + 1}"] for row in rows for hour in range(len(row["quarters_wh"]) // 4)] == hours
    assert [value for row in rows for value in row["reactive_varh"]] == hours
    assert sum(row["total_wh"] for row in rows) == sum(filter(None, hours))


def test_wall_clock_slots_become_elapsed_quarters():
    slots = np.tile(np.arange(1, 97), (3, 1))
    with pytest.raises(Refused, match="2026-03-29: there is energy between 02:00 and 03:00"):
        curve_rows.elapsed_quarters([DAY, MARCH, OCTOBER], slots)
    slots[1, 8:12] = 0
    plain, short, long = curve_rows.elapsed_quarters([DAY, MARCH, OCTOBER], slots, np.full((3, 4), 500)).tolist()
    assert plain == [*range(1, 97)] + [-1] * 4
    assert short == [*range(1, 9), *range(13, 97)] + [-1] * 8
    assert long == [*range(1, 13), 500, 500, 500, 500, *range(13, 97)]


def test_hourly_rows_have_no_quarters_and_end_with_their_day():
    hours = np.arange(1, 26)[None, :]
    (row,) = curve_rows.from_hours([POD], [OCTOBER], hours).to_pylist()
    assert (row["total_wh"], row["peak_w"], row["quarters_wh"]) == (25 * 26 // 2, 25, None)
    with pytest.raises(Refused, match="hour 25, past the day's end"):
        curve_rows.from_hours([POD], [DAY], hours)
