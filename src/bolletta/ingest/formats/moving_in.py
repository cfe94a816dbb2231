"""What another billing system hands over: opening balances and past months. A bad row is left out alone."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bolletta.ingest.formats.cancellations import CANCELLED_HEADINGS
from bolletta.ingest.formats.contracts import EURO
from bolletta.ingest.formats.limits import MOST_EUR
from bolletta.ingest.formats.readings import BANDS, REGISTER_DIGITS, energy_columns
from bolletta.ingest.tables.grid import mask
from bolletta.ingest.tables.layout import POD_HEADINGS, Layout
from bolletta.ingest.tables.months import MONTH_HEADINGS, parse_month_cell
from bolletta.ingest.tables.reader import TableFormat
from bolletta.ingest.tables.table import Table
from bolletta.lake.datasets import OPENING_BALANCES, PAST_MONTHS

# Each of three bands may have been cut to whole kWh.
_TOTAL_TOLERANCE_WH = 3000
_MONTH_KWH_DIGITS = 8
_MOST_BALANCE_EUR = 1_000_000
# A summer rises for a few months, and a register stands still or is replaced now and then.
_TELLING_STEPS, _RISING_SHARE = 6, 0.9
_EUROS = pa.decimal128(12, 2)


def read_opening_balances(table: Table) -> dict[str, pa.Table]:
    pods, cancelled = table.pods(), table.flags("cancelled").fill_null(False)
    table.require("billed_until", rows=~mask(cancelled))
    values = {
        "billed_until": table.days("billed_until"),
        "cancelled": cancelled,
        **_energy(table, "total", REGISTER_DIGITS),
        "deposit_held_eur": table.decimals("deposit_held_eur", _EUROS, unit=EURO, rounds=False),
        "deposit_paid_on": table.days("deposit_paid_on"),
        "credit_eur": table.decimals("credit_eur", _EUROS, unit=EURO, signed=True, rounds=False),
    }
    table.fault(
        mask(pc.less(values["credit_eur"], 0)),
        "credit_eur",
        "is negative: write what is owed to the customer as a positive amount, and leave their debts in your accounts",
    )
    for name in ("deposit_held_eur", "credit_eur"):
        table.refuse_absurd(name, values[name], _MOST_BALANCE_EUR, "EUR")
    is_paid_later = mask(pc.greater(values["deposit_paid_on"], values["billed_until"]))
    table.fault(is_paid_later, "deposit_paid_on", "is after the last day billed")
    first = table.unique_rows([pods], list(values.values()), "POD")
    rows = pa.table({"pod": pods, **values}, schema=OPENING_BALANCES.content)
    return {OPENING_BALANCES.name: rows.filter(first & ~table.bad)}


def read_past_months(table: Table) -> dict[str, pa.Table]:
    table.require("month")
    key = {"pod": table.pods(), "supply_month": table.parsed("month", parse_month_cell, pa.date32())}
    values = {
        "cancelled": table.flags("cancelled").fill_null(False),
        **_energy(table, "kwh", _MONTH_KWH_DIGITS),
        "spend_eur": table.decimals("spend_eur", _EUROS, unit=EURO, signed=True, rounds=False),
    }
    table.refuse_absurd("spend_eur", values["spend_eur"], MOST_EUR, "EUR")
    is_blank = mask(values["total_wh"].is_null()) & mask(values["spend_eur"].is_null()) & ~mask(values["cancelled"])
    table.fault(is_blank, None, "gives neither kWh nor an amount")
    first = table.unique_rows(list(key.values()), list(values.values()), "POD and month")
    rows = pa.table(key | values, schema=PAST_MONTHS.content).filter(first & ~table.bad)
    if _looks_cumulative(rows):
        table.warnings.append("the kWh rise every month: if they are registers, give each month's consumption instead")
    return {PAST_MONTHS.name: rows}


def _looks_cumulative(past_months: pa.Table) -> bool:
    rows = past_months.filter(past_months["total_wh"].is_valid())
    rows = rows.sort_by([("pod", "ascending"), ("supply_month", "ascending")])
    is_same_point = mask(pc.equal(rows["pod"][1:], rows["pod"][:-1]).combine_chunks())
    steps_wh = np.diff(rows["total_wh"].to_numpy())[is_same_point]
    return len(steps_wh) >= _TELLING_STEPS and bool((steps_wh > 0).mean() > _RISING_SHARE)


def _energy(table: Table, total_name: str, digits: int) -> dict[str, pa.Array]:
    """All three bands, or their total, or nothing."""
    names = (*BANDS, total_name)
    *each_band, total = (table.thousandths([name], digits=digits, alike=names).ravel() for name in names)
    bands = np.stack(each_band)
    by_band = bands.max(axis=0) >= 0
    table.require(*BANDS, rows=by_band)
    is_off = by_band & (total >= 0) & (abs(total - bands.sum(axis=0)) > _TOTAL_TOLERANCE_WH)
    table.fault(is_off, total_name, "is not the sum of f1, f2 and f3")
    return energy_columns(bands, np.where(by_band, bands.sum(axis=0), total))


OPENING_LAYOUT = Layout(
    "opening balances",
    {
        "pod": POD_HEADINGS,
        "billed_until": "fatturato fino al, fatturato fino a, fatturato al, ultimo giorno fatturato",
        **{band: f"lettura {band}, {band} kwh, fascia {band[1]}" for band in BANDS},
        "total": "lettura totale, lettura, totale, totale kwh, total kwh, f0, monoraria",
        "deposit_held_eur": "deposito versato, deposito versato eur, deposito, deposito eur, deposito cauzionale",
        "deposit_paid_on": "data deposito, deposito versato il",
        "credit_eur": "credito, credito eur, credito residuo, credit",
        "cancelled": CANCELLED_HEADINGS,
    },
    required=[("pod", "billed_until")],
    numeric=(*BANDS, "total", "deposit_held_eur", "credit_eur"),
    in_thousands=(*BANDS, "total"),
    rejects_rows=True,
)
PAST_MONTHS_LAYOUT = Layout(
    "past months",
    {
        "pod": POD_HEADINGS,
        "month": MONTH_HEADINGS,
        "kwh": "consumo kwh, consumo, consumi, totale kwh, total kwh",
        **{band: f"consumo {band}, {band} kwh, fascia {band[1]}" for band in BANDS},
        "spend_eur": "spesa, spesa eur, importo, importo eur, totale eur, total eur, spend",
        "cancelled": CANCELLED_HEADINGS,
    },
    required=[("pod", "month", name) for name in ("kwh", "f1", "spend_eur", "cancelled")],
    numeric=("kwh", *BANDS, "spend_eur"),
    in_thousands=("kwh", *BANDS),
    rejects_rows=True,
)
# A header that lacks its date is more likely meant for readings.
FORMATS = [
    TableFormat(OPENING_LAYOUT, read_opening_balances, precedence=-1),
    TableFormat(PAST_MONTHS_LAYOUT, read_past_months, precedence=-1),
]
