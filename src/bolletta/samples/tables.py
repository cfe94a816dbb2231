"""Operators' tables and meter exports, written from made-up values. Energy comes in whole Wh, in elapsed order."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal

import xlsxwriter

from bolletta.civil_time import ROME, day_start, hours_in_day

Record = Mapping[str, object]
QuartersByDay = Mapping[date, Sequence[int]]

_ITALIAN_MONTHS = "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre"


def table_csv(records: Iterable[Record], *, italian: bool = False) -> bytes:
    """A plain CSV, or one as Italian Excel saves it: semicolons, decimal commas, day-first dates, Windows-1252."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if italian else ",", lineterminator="\r\n" if italian else "\n")
    writer.writerows([_cell(value, italian) for value in row] for row in _rows(records))
    return text.getvalue().encode("cp1252" if italian else "utf-8")


def table_xlsx(records: Iterable[Record], *, title: str | None = None) -> bytes:
    """A workbook with real date and number cells, and perhaps a title above the header."""
    return workbook({"Foglio1": [*([[title], []] if title else []), *_rows(records)]})


def workbook(sheets: Mapping[str, Iterable[Sequence[object]]]) -> bytes:
    """The same bytes for the same cells."""
    content = io.BytesIO()
    options = {"strings_to_formulas": False, "strings_to_urls": False, "default_date_format": "dd/mm/yyyy"}
    with xlsxwriter.Workbook(content, {"in_memory": True, **options}) as book:
        book.set_properties({"created": datetime(2026, 1, 1), "comments": "Made-up data"})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, [_cell(value) if isinstance(value, datetime) else value for value in row])
    return content.getvalue()


def curve_records(pod: str, energy_wh: Mapping[date, Sequence[int]], *, minutes: int = 15) -> list[Record]:
    """Rows of the curves table."""
    return [
        {"pod": pod, "start": (day_start(day) + timedelta(minutes=minutes * step)).astimezone(ROME), "kwh": _kwh(wh)}
        for day, values in energy_wh.items()
        for step, wh in enumerate(values)
    ]


def e_distribuzione_name(month: date) -> str:
    return f"ExportData_{_ITALIAN_MONTHS.split()[month.month - 1]}.csv"


def e_distribuzione_csv(quarters_wh: QuartersByDay, *, layout: str = "portal") -> bytes:
    """The curve export as the `portal` writes it, as it did until 2020 (`old`), or as the `app` mails it."""
    clock = [f"{slot // 4 % 24:02}:{slot % 4 * 15:02}" for slot in range(97)]
    lines = [";".join(["Giorno", *(f"{clock[slot]}-{clock[slot + 1]}" for slot in range(96))])]
    time = {"portal": "", "old": " 00:00:00", "app": " 00:00"}[layout]
    for day, quarters in quarters_wh.items():
        for slots in _clock_rows(day, list(quarters), splits_march=layout == "old"):
            numbers = (_kwh(wh) if layout == "old" else _kwh(wh).normalize() for wh in slots)
            cells = [f"{day:%d/%m/%Y}{time}", *(_cell(number, italian=True) for number in numbers)]
            lines.append("".join(f"{cell};" if layout == "app" else f'"{cell}";' for cell in cells))
    return "\n".join([*lines, ""]).encode()


def unareti_csv(pod: str, quarters_wh: QuartersByDay, reactive_varh: QuartersByDay | None = None) -> bytes:
    """The export of Unareti and Duereti, with its four filler rows in March."""
    lines = [
        "POD;DATA;ORA;FL_ORA_LEGALE;ATTIVA_PRELEVATA;ATTIVA_IMMESSA;REATTIVA_CAPACITIVA_IMMESSA;"
        "REATTIVA_CAPACITIVA_PRELEVATA;REATTIVA_INDUTTIVA_IMMESSA;REATTIVA_INDUTTIVA_PRELEVATA;PICCO_PRELEVATA;"
        "CONSUMO_PICCO_IMMESSA;TIPO_DATO;"
    ]
    for day, quarters in quarters_wh.items():
        for step, wh in enumerate(quarters):
            if step == 8 and hours_in_day(day) == 23:
                lines += [f"{pod};{day:%Y%m%d};02{minute:02}00;2;0,000;;;;;;;;E;" for minute in range(0, 60, 15)]
            start = (day_start(day) + timedelta(minutes=15 * step)).astimezone(ROME)
            active = _cell(_kwh(wh), italian=True)
            reactive = _cell(_kwh(reactive_varh[day][step]), italian=True) if reactive_varh else ""
            lines.append(f"{pod};{start:%Y%m%d;%H%M%S};{2 if start.dst() else 1};{active};;;;;{reactive};;;E;")
    return "\n".join([*lines, ""]).encode()


def portale_consumi_csv(pod: str, quarters_wh: QuartersByDay) -> bytes:
    """`letture.csv` for a single register that starts at zero.

    The real layout of a clock change is unknown: March follows the wall clock here, and October has no curve.
    """
    records: list[Record] = []
    register_wh = 0
    for day, quarters in sorted(quarters_wh.items()):
        register_wh += sum(quarters)
        parts = _clock_rows(day, list(quarters), splits_march=False)
        slots = {f"ea{slot}": _kwh(wh) if len(parts) == 1 else None for slot, wh in enumerate(parts[0], 1)}
        dates = {"data_lettura": f"{day:%d/%m/%Y}", "data_ricezione": f"{day + timedelta(days=1):%d/%m/%Y}"}
        registers = {"lettura_monoraria": _kwh(register_wh)} | {f"lettura_f{band}": None for band in range(1, 7)}
        flow = {"tipo_flusso": "PDO2G", "annomese_riferimento": f"{day:%Y%m}"}
        reactive = {f"er{slot}": None for slot in range(1, 97)}
        records.append({"pod": pod, **dates, "motivazione": None, **registers, **flow, **slots, **reactive})
    return table_csv(records).replace(b",", b";")


def _clock_rows(day: date, quarters: list[int], *, splits_march: bool) -> list[list[int]]:
    if hours_in_day(day) == 25:
        return [quarters[:12] + [0] * 84, [0] * 8 + quarters[12:]]
    if hours_in_day(day) == 23 and splits_march:
        return [[0] * 12 + quarters[8:], quarters[:8] + [0] * 88]
    return [quarters[:8] + [0] * (96 - len(quarters)) + quarters[8:]]


def _kwh(energy_wh: int) -> Decimal:
    return Decimal(int(energy_wh)).scaleb(-3)


def _rows(records: Iterable[Record]) -> list[list[object]]:
    listed = list(records)
    header = list(dict.fromkeys(name for record in listed for name in record))
    return [[*header], *([record.get(name) for name in header] for record in listed)]


def _cell(value: object, italian: bool = False) -> str:
    if isinstance(value, bool):
        return ("sì" if italian else "yes") if value else "no"
    if isinstance(value, datetime):
        return value.isoformat()
    if isinstance(value, date) and italian:
        return f"{value:%d/%m/%Y}"
    if isinstance(value, Decimal):
        return f"{value:f}".replace(".", "," if italian else ".")
    return "" if value is None else str(value)
