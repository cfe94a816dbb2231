"""The simulated meters as a retailer receives them: tables and SII flows, in no particular order."""

import csv
from collections import defaultdict
from datetime import datetime, timedelta
from decimal import Decimal

import numpy as np

from bolletta.samples import sii
from tests.simulation.meters import DAYS, DIGITS

_BLOCKS_A_FILE = 400
_DATA_TYPES = {"actual": "E", "self": "A", "estimated": "S"}
_OFFER = "name: Made up\nsource: made up\nformulations: [mono]\nenergy: [{index: none, before_losses: 0.1}]\n"
OFFERS = {"monthly.yaml": _OFFER, "two-monthly.yaml": f"{_OFFER}billing_months: 2\n"}


def write_table(path, rows):
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(name for row in rows for name in row)))
        writer.writeheader()
        writer.writerows(rows)
    return path


def contract_rows(meter):
    last = meter.handover
    return [
        {
            "pod": meter.pod,
            "customer_id": meter.customer_on(first),
            "offer": "two-monthly" if meter.is_two_monthly else "monthly",
            "start_date": DAYS[first],
            "end_date": final and DAYS[final],
            "use": meter.use,
            "power_kw": 25 if meter.use == "business" else 3,
            "area": "NORD",
            "annual_kwh": meter.declared_kwh,
        }
        for first, final in ([(1, last), (last + 1, None)] if last else [(1, None)])
    ]


def write_wave(folder, meters, wave, draw):
    """The paths of all that arrives in that wave, shuffled."""
    folder.mkdir()
    rows, blocks = [], defaultdict(list)
    for meter in meters:
        for reading in (reading for reading in meter.readings if reading.wave == wave):
            if meter.by_flows:
                code, block = _block(meter, reading)
                blocks[code].append(block)
            else:
                rows += _rows(meter, reading)
        blocks["PDO2G"] += [_curve(meter, days) for days, arrives in meter.curves if arrives == wave]
    draw.shuffle(rows)
    paths = [write_table(folder / "readings.csv", rows)] if rows else []
    sent_at = datetime(2026, 2, 3) + timedelta(days=30 * wave)
    for code, own in blocks.items():
        draw.shuffle(own)
        for start in range(0, len(own), _BLOCKS_A_FILE):
            paths.append(folder / sii.file_name(code, sent_at, len(paths) + 1))
            paths[-1].write_bytes(sii.flow(code, own[start : start + _BLOCKS_A_FILE]))
    draw.shuffle(paths)
    return paths


def _rows(meter, reading):
    """A customer reports the display, and knows nothing of a multiplier."""
    shared = {"pod": meter.pod, "date": DAYS[reading.day], "digits": DIGITS if meter.rolls_over else ""}
    shared["multiplier"] = "" if reading.kind == "self" else meter.multiplier
    rows = []
    for kind, shown_wh in ((reading.kind, reading.shown_wh), ("fitting", reading.fitted_wh)):
        if shown_wh:
            names = ("total",) if len(shown_wh) == 1 else ("f1", "f2", "f3")
            shown = {name: Decimal(wh).scaleb(-3) for name, wh in zip(names, shown_wh, strict=True)}
            rows.append(shared | shown | {"kind": kind})
    return rows


def _block(meter, reading):
    day, ka = DAYS[reading.day], meter.multiplier
    if reading.fitted_wh:
        return "SMIS", sii.meter_change_block(meter.pod, day, reading.shown_wh, reading.fitted_wh, ka=ka)
    if reading.corrects:
        return "RNO", sii.register_block(meter.pod, day, reading.shown_wh, ka=ka, reason=2)
    return "PNO", sii.register_block(meter.pod, day, reading.shown_wh, ka=ka, data_type=_DATA_TYPES[reading.kind])


def _curve(meter, days):
    quarters = []
    for day in days:
        count = sii.quarter_count(DAYS[day], DAYS[day])
        quarters.append(np.diff(np.arange(count + 1) * meter.daily_wh[day][0] // count))
    return sii.curve_block(meter.pod, DAYS[days[0]], np.concatenate(quarters))
