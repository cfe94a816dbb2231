"""The exports of e-distribuzione, the Portale Consumi and Unareti."""

import re
from datetime import date

import pytest

from bolletta.samples.tables import e_distribuzione_csv, unareti_csv
from tests.support.tables import POD, column, read, refusal, rows

MAY, MARCH, OCTOBER = date(2026, 5, 4), date(2026, 3, 29), date(2026, 10, 25)
DAYS = {MARCH: list(range(1, 93)), MAY: list(range(1001, 1097)), OCTOBER: list(range(1, 101))}


def lines_of(*days, **options):
    return e_distribuzione_csv({day: DAYS[day] for day in days}, **options).decode().splitlines()


@pytest.mark.parametrize("layout", ["portal", "old", "app"])
def test_e_distribuzione_gives_elapsed_quarters_whatever_the_order_of_rows(layout):
    header, *body = lines_of(*DAYS, layout=layout)
    for lines in (body, body[::-1], body + body):
        parsed = read("\n".join([header, *lines]))
        assert {row["day"]: row["quarters_wh"] for row in parsed.tables["curves"].to_pylist()} == DAYS
        assert parsed.used_pod


def test_e_distribuzione_needs_a_point_and_withdrawals():
    assert "--pod" in refusal(e_distribuzione_csv(DAYS), pod=None)
    assert "injected" in refusal(e_distribuzione_csv(DAYS), name="Immessa_maggio.csv")


def test_two_rows_with_one_date_never_let_the_last_win():
    header, may = lines_of(MAY)
    assert "line 2 and line 3 give different" in refusal("\n".join([header, may, may.replace("1,001", "2")]))
    whole_day = may.replace("04/05", "25/10")
    assert "not the two parts" in refusal("\n".join([*lines_of(OCTOBER)[:2], whole_day]))


def test_energy_in_the_skipped_hour_is_refused():
    assert "clock skips" in refusal("\n".join(lines_of(MAY)).replace("04/05", "29/03"))


def test_one_row_for_the_long_day_gives_only_its_certain_hours():
    header, early, late = lines_of(OCTOBER)
    whole_day = lines_of(MAY)[1].replace("04/05", "25/10")
    assert [column(f"{header}\n{line}", "hour_count") for line in (early, late, whole_day)] == [[2], [21], [23]]
    assert "needs two rows" in read(f"{header}\n{early}").warnings[0]


def test_the_empty_cells_of_the_current_day_are_missing():
    header, _ = lines_of(MAY)
    (row,) = rows(f"{header}\n04/05/2026;{'0,1;' * 6}{';' * 90}\n05/05/2026;{';' * 96}")
    assert (row["h1"], row["h2"], row["total_wh"]) == (400, None, 400)


def test_unareti_reads_clock_changes_and_reactive_energy():
    found = rows(unareti_csv(POD, DAYS, DAYS))
    assert {row["day"]: row["quarters_wh"] for row in found} == DAYS
    assert found[0]["reactive_varh"][:3] == [1 + 2 + 3 + 4, 5 + 6 + 7 + 8, 9 + 10 + 11 + 12]
    assert found[0]["injected_varh"] is None


def test_unareti_after_excel_with_injected_energy_and_an_estimate():
    header = unareti_csv(POD, {}).decode()
    times = ("0", "1500", "3000", "4500")
    (row,) = rows(
        header + "".join(f"{POD};20260504;{time};2;0,2;9;0,01;9;0,02;;2,8;;S\n" for time in times).replace(";S", ";S;")
    )
    assert (row["h1"], row["injected_varh"][0], row["quality"]) == (800, 120, "estimated")


def test_unareti_accepts_only_what_is_unambiguous():
    march, may, october = (unareti_csv(POD, {day: DAYS[day]}).decode() for day in DAYS)
    assert "clock skips" in refusal(march.replace("020000;2;0,000", "020000;2;0,100"))
    assert "not Italy's offset" in refusal(may.replace("120000;2", "120000;1"))
    once = "".join(line for line in october.splitlines(True) if not (line[24:26] == "02" and line[31] == "1"))
    assert [(row["h3"], row["h4"], row["hour_count"]) for row in rows(once)] == [(None, None, 23)]


@pytest.mark.parametrize("day", [MARCH, OCTOBER])
def test_unareti_as_its_portal_writes_it_with_96_rows_for_each_offset(day):
    header, *lines = unareti_csv(POD, {day: DAYS[day]}, {day: DAYS[day]}).decode().splitlines()
    real = {tuple(line.split(";")[2:4]): line.split(";") for line in lines}
    header = re.sub(r";(\w+_PRELEVATA)", r";CONSUMO_\1", header)
    written = [header]
    for offset in "21":
        for time in (f"{slot // 4:02}{slot % 4 * 15:02}00" for slot in range(96)):
            cells = real.get((time, offset)) or [POD, f"{day:%Y%m%d}", time, "", "0,0", *[""] * (header.count(";") - 4)]
            written.append(";".join([*cells[:3], f"+0{offset}", *cells[4:]]))
    parsed = read("\n".join(written))
    (row,) = parsed.tables["curves"].to_pylist()
    assert (row["quarters_wh"], sum(row["reactive_varh"]), parsed.warnings) == (DAYS[day], sum(DAYS[day]), [])


def test_unareti_never_drops_reactive_energy_in_silence():
    content = unareti_csv(POD, DAYS, DAYS).replace(b"REATTIVA_INDUTTIVA_PRELEVATA", b"EN_REATTIVA")
    assert "call it reattiva_induttiva_prelevata" in read(content).warnings[0]


def portale(*lines):
    names = ["pod", "data_lettura", "data_ricezione", "motivazione", "lettura_monoraria"]
    names += [f"lettura_f{band}" for band in range(1, 7)] + ["tipo_flusso", "annomese_riferimento"]
    return "\n".join([";".join(names + [f"e{kind}{slot}" for kind in "ar" for slot in range(1, 97)]), *lines])


def portale_row(day, registers="100;200;300;0;0;0", slots=("",) * 96, *, received="2026-11-01", single="", flow="PNO"):
    return ";".join([POD, f"{day:%d/%m/%Y}", received, "", single, registers, flow, "", *slots, *slots])


def test_portale_consumi_gives_registers_and_curves():
    content = portale(
        portale_row(date(2026, 5, 5), "124.000;200;300;1;0;0", ["0.250"] * 96),
        portale_row(MAY, flow="Stimata"),
        portale_row(date(2026, 1, 31), "0;0;0;0;0;0", single="1234.5"),
    )
    registers = [(row["f1_wh"], row["total_wh"], row["quality"]) for row in rows(content, "registers")]
    assert registers == [(124_000, 625_000, "actual"), (100_000, 600_000, "estimated"), (None, 1_234_500, "actual")]
    (curve,) = rows(content, "curves")
    assert (curve["total_wh"], curve["reactive_varh"]) == (24_000, [1000] * 24)
    assert read(content).warnings == []


def test_a_substitute_reading_wins_only_if_it_came_later():
    substitute, first = portale_row(MAY, "101;200;300;;;", received="2026-11-02"), portale_row(MAY)
    assert column(portale(substitute, first), "f1_wh", dataset="registers") == [101_000]
    other_point = first.replace(POD, "IT999E00000002")
    parsed = read(portale(substitute.replace("11-02", "11-01"), first, other_point))
    assert parsed.tables["registers"]["pod"].to_pylist() == ["IT999E00000002"]
    assert "different values" in parsed.rejections[0].cause


def test_on_one_day_of_receipt_a_correction_wins_and_a_self_reading_stands_beside():
    lines = [
        portale_row(MAY, f"{f1};200;300;;;", flow=flow)
        for f1, flow in ((1, "Lettura di Rettifica"), (2, "Lettura Periodica"), (3, "Autolettura"))
    ]
    for order in (lines, lines[::-1]):
        assert {row["quality"]: row["f1_wh"] for row in rows(portale(*order), "registers")} == {
            "actual": 1000,
            "self": 3000,
        }


@pytest.mark.parametrize("registers", ["0;0;0;0;0;0", "100;200;300;0;0;0"])
def test_a_reading_sent_by_mistake_is_withdrawn_until_another_comes(registers):
    withdrawal = portale_row(MAY, registers, received="2026-11-02", flow="Lettura di Rettifica")
    lines = [
        withdrawal.replace("-02;;", "-02;Misura fornita precedentemente per errore.;"),
        portale_row(MAY, slots=["0.1"] * 96),
    ]
    assert rows(portale(*lines), "registers") == rows(portale(*lines), "curves") == []
    assert {(row["day"], row["target"]) for row in rows(portale(*lines), "cancellations")} == {
        (MAY, "curves"),
        (MAY, "registers"),
    }
    parsed = read(portale(*lines, portale_row(MAY, "105;200;300;;;", received="2026-11-03")))
    assert (parsed.tables["registers"]["f1_wh"].to_pylist(), "cancellations" in parsed.tables) == ([105_000], False)


def test_portale_curves_are_checked_against_the_registers():
    before, after = portale_row(MAY), date(2026, 5, 5)
    assert "does not add up" in read(portale(before, portale_row(after, "700;200;300;;;", ["0.25"] * 96))).warnings[0]
    assert rows(portale(before, portale_row(date(2026, 5, 31), "700;200;300;;;", ["0"] * 96)), "curves") == []


def test_portale_clock_changes_load_only_where_the_values_show_the_layout():
    values = [f"0.{wh:03}" for wh in DAYS[MARCH]]
    for slots in (values[:8] + ["0"] * 4 + values[8:], values + [""] * 4):
        assert column(portale(portale_row(MARCH, slots=slots)), "quarters_wh", dataset="curves") == [DAYS[MARCH]]
    for day in (MARCH, OCTOBER):
        parsed = read(portale(portale_row(day, slots=["0.1"] * 96)))
        assert (parsed.tables["curves"].num_rows, parsed.tables["registers"].num_rows) == (0, 1)
        assert "clock change" in parsed.warnings[0]
