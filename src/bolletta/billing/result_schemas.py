"""The stored columns of a run's results. Issued runs are read for ever, so columns are only added.

A column that an older run lacks reads as NULL, and a result that it lacks as empty.
"""

from collections.abc import Sequence
from pathlib import Path

from bolletta.lake.datasets import CUSTOMER_COLUMNS
from bolletta.lake.session import no_rows, parquet_scan

_TEXT, _DAY, _FLAG, _INTEGER, _COUNT = "varchar", "date", "boolean", "integer", "bigint"
_EUROS, _THOUSANDTHS = "decimal(18, 2)", "decimal(18, 3)"
_POINT_MONTH = {"pod": _TEXT, "supply_month": _DAY}
_PERIOD = {"period_from": _DAY, "period_to": _DAY}
_BANDS = dict.fromkeys(("f1_wh", "f2_wh", "f3_wh"), _COUNT)

# In the order in which they are written: the invoices and the states are made from the written lines.
RESULTS: dict[str, dict[str, str]] = {
    "lines": {
        "invoice_id": _TEXT,
        **_POINT_MONTH,
        **dict.fromkeys(("kind", "section", "component", "band"), _TEXT),
        "quantity": "decimal(18, 6)",  # negative on a reversal
        "unit": _TEXT,  # kWh, month, kW-month, kvarh, day or item
        "unit_price_eur": "decimal(18, 10)",
        "amount_eur": _EUROS,
        "vat_rate": "decimal(5, 2)",
        "estimated": _FLAG,
        "description": _TEXT,  # in Italian
        **_PERIOD,
        "cause": _TEXT,  # of a recalculation, joined by +
        "reverses_invoice_id": _TEXT,
        "vat_nature": _TEXT,  # FatturaPA's Natura, where the rate is 0
        "intent_protocol": _TEXT,  # the letter of intent, under N3.5
        "intent_date": _DAY,
        "prescribed": _FLAG,
        **dict.fromkeys(("source", "offer", "customer_id"), _TEXT),
        "quota": _TEXT,  # energy, fixed, power or reactive
        "item_key": _TEXT,  # supply, compensation, or the key of a deposit or a one-off charge
        "position": _INTEGER,  # orders the lines of a section
        "metered_wh": _COUNT,  # on energy lines; 0 on the others
        "is_restated": _FLAG,  # by a reissue, whose other restated lines cancel it out; it never stands
        "provisional": _FLAG,  # priced on an earlier month's rate; else NULL
        "run_order": _INTEGER,
    },
    "invoices": {
        "invoice_id": _TEXT,
        "ordinal": _INTEGER,
        "date": _DAY,
        "due_date": _DAY,
        "customer_id": _TEXT,
        "pod": _TEXT,
        "kwh": _THOUSANDTHS,
        **dict.fromkeys(("net_eur", "vat_eur", "total_eur", "payable_eur"), _EUROS),
        "document": _TEXT,  # invoice or credit_note
        **_PERIOD,  # NULL when it has only one-off items
        "estimated": _FLAG,
        "prescribed_eur": _EUROS,
        "is_closing": _FLAG,
        "split_payment": _FLAG,
        "offer": _TEXT,
        "activated_on": _DAY,
        **dict.fromkeys(("use", "voltage", "payment"), _TEXT),
        **dict.fromkeys(("power_kw", "available_kw", "annual_kwh"), _THOUSANDTHS),
        "paperless": _FLAG,
        "options": "varchar[]",
        **dict.fromkeys(CUSTOMER_COLUMNS, _TEXT),
        **dict.fromkeys(("cig", "cup", "excise_exemption", "supply_province", "masked_iban", "mandate_id"), _TEXT),
        "voltage_v": _INTEGER,
        "social_bonus_to": _DAY,
        "supply_end": _DAY,  # on a closing bill
        "stamp_duty_eur": _EUROS,  # at the seller's expense, so in no total
        "credit_before_eur": _EUROS,  # payable_eur is what is owed, less this, plus the next
        "credit_after_eur": _EUROS,
        "direct_debit_eur": _EUROS,  # payable_eur without prescribed amounts; 0 if paid otherwise
        "payments_as_of": _DAY,  # NULL if the accounts gave no recent list
        "unpaid_eur": _EUROS,  # what the customer had overdue on that day
        "unpaid_invoices": "varchar[]",
        "cancels_invoice_id": _TEXT,  # on the credit note of a reissue
        "run_order": _INTEGER,
    },
    "states": {
        **_POINT_MONTH,
        "bucket": "smallint",
        "state": _TEXT,  # billed, held, deferred or nothing_owed
        "measured_wh": _COUNT,
        **dict.fromkeys(("is_whole_month", "must_revisit", "awaits_reading", "is_open"), _FLAG),
        "reads_from": _DAY,
        "reads_to": _DAY,
        "readings_digest": "ubigint",  # of the real readings that it rests on; NULL if curves say everything
        "run_order": _INTEGER,
    },
    "held": {**_POINT_MONTH, "reason": _TEXT, "detail": _TEXT, "can_release": _FLAG, "subject": _TEXT},
    "usage": {
        **_POINT_MONTH,
        "customer_id": _TEXT,
        **_PERIOD,
        **dict.fromkeys(("offer", "index_kind", "formulation", "tariff_class", "area"), _TEXT),
        "from_month": _INTEGER,
        "phase": _INTEGER,  # of the offer; in format 1 `from_month` names it
        "terms": "map(varchar, decimal(18, 8))",  # the contract's own
        **_BANDS,
        **dict.fromkeys(("total_wh", "curve_wh", "peak_wh", "capacity_peak_wh", "peak_w"), _COUNT),
        "profile": _TEXT,  # pra or flat; NULL if a curve covers every hour
        **dict.fromkeys(("is_single_register", "lacks_pra", "estimated", "has_curve"), _FLAG),
        "estimate_basis": _TEXT,  # history or declared
        "loss_factor": "decimal(7, 6)",
        "run_order": _INTEGER,
    },
    "readings": {
        **_POINT_MONTH,
        "day": _DAY,
        "event": _TEXT,
        "quality": _TEXT,
        **_BANDS,
        "total_wh": _COUNT,
        "active_multiplier": "decimal(12, 3)",
        "source_id": _COUNT,
        "meter": _INTEGER,  # rises by one with each meter change
        "run_order": _INTEGER,
    },
    "estimates": {
        **_POINT_MONTH,
        "customer_id": _TEXT,
        "basis": _TEXT,
        **_BANDS,
        "f0_wh": _COUNT,
        "run_order": _INTEGER,
    },
    "warnings": {**_POINT_MONTH, "code": _TEXT, "detail": _TEXT, "is_new": _FLAG, "stake_eur": _EUROS},
}


def stored_columns(result: str) -> str:
    """A select list that gives a query exactly the stored columns and types."""
    return ", ".join(f'"{name}"::{kind} as "{name}"' for name, kind in RESULTS[result].items())


def scan_result(result: str, paths: Sequence[Path]) -> str:
    return parquet_scan(paths, RESULTS[result]) if paths else no_rows(RESULTS[result])
