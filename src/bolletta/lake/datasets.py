"""The lake's tables. Readers produce `Dataset.content`; the loader adds the rest.

Days are civil days in Europe/Rome. `hour` and `period` are GME's ordinals, counted in elapsed time
from local midnight. A missing value is NULL, never zero.
"""

from dataclasses import dataclass

import pyarrow as pa

BUCKET_COUNT = 4096
HOUR_COLUMNS = tuple(f"h{hour}" for hour in range(1, 26))


@dataclass(frozen=True)
class Dataset:
    name: str
    content: pa.Schema
    by_month: bool = False  # one part holds one month of `day`
    versioned_by_stamp: bool = False  # the sender's timestamp ranks versions before arrival does

    @property
    def by_point(self) -> bool:
        return "pod" in self.content.names

    @property
    def stamped(self) -> pa.Schema:
        """The content with its provenance: what `write_parts` takes."""
        stamp = [("sent_at", pa.timestamp("us")), ("sent_seq", pa.int32())] if self.versioned_by_stamp else []
        return pa.schema([*self.content, ("source_id", pa.int64()), *stamp])

    @property
    def stored(self) -> pa.Schema:
        return self.stamped.append(pa.field("bucket", pa.int16())) if self.by_point else self.stamped


_POINT_DAY = [("pod", pa.string()), ("day", pa.date32())]
_RANK = [
    ("flow", pa.string()),  # the SII flow code; NULL from any other source
    ("quality", pa.string()),  # actual, self or estimated
    ("is_correction", pa.bool_()),
    ("status", pa.string()),  # valid; unvalidated (never used); history (for estimates only)
]
_BAND_ENERGY = [
    *((f"{band}_wh", pa.int64()) for band in ("f1", "f2", "f3")),  # NULL on a single register
    ("total_wh", pa.int64()),  # always set; includes F4 to F6
    ("reactive_f1_varh", pa.int64()),
    ("reactive_f2_varh", pa.int64()),
    ("injected_f3_varh", pa.int64()),  # capacitive plus inductive
    ("declared_peak_w", pa.int64()),  # the highest of PotMax, PotM and PotF*, with Kp applied
]

# A point and day, with multipliers applied. A day without one whole hour has no row.
CURVES = Dataset(
    "curves",
    pa.schema(
        [
            *_POINT_DAY,
            *((name, pa.int32()) for name in HOUR_COLUMNS),  # Wh; NULL if a quarter is missing or past the day's end
            ("hour_count", pa.int8()),  # of the hours that are not NULL
            ("total_wh", pa.int64()),  # their sum
            ("quarters_wh", pa.list_(pa.int32())),  # 92, 96 or 100 in elapsed order; NULL from an hourly source
            ("peak_w", pa.int64()),  # the highest interval's mean power
            ("declared_peak_w", pa.int64()),  # PotMax, with Kp applied
            ("reactive_varh", pa.list_(pa.int32())),  # drawn, by hour
            ("injected_varh", pa.list_(pa.int32())),  # capacitive plus inductive, by hour
            *_RANK,
        ]
    ),
    by_month=True,
    versioned_by_stamp=True,
)

# Cumulative registers at the end of `day`, in thousandths of what the meter shows: multipliers are NOT applied.
REGISTERS = Dataset(
    "registers",
    pa.schema(
        [
            *_POINT_DAY,
            ("event", pa.string()),  # reading; removal or fitting (a meter change); activation (a new connection)
            *_BAND_ENERGY,
            ("active_multiplier", pa.decimal128(12, 3)),  # Ka still to apply; NULL if the source cannot say
            ("reactive_multiplier", pa.decimal128(12, 3)),
            ("digits", pa.int8()),  # CifreAtt
            *_RANK,
        ]
    ),
    by_month=True,
    versioned_by_stamp=True,
)

# `Consumo`: energy used from `first_day` to `day`, both included.
CONSUMPTIONS = Dataset(
    "consumptions",
    pa.schema([*_POINT_DAY, ("first_day", pa.date32()), *_BAND_ENERGY, *_RANK]),
    by_month=True,
    versioned_by_stamp=True,
)

# Withdraws what was sent earlier for `first_day` to `day`: an SII flow's `Motivazione` 3, or a table's `cancelled`.
CANCELLATIONS = Dataset(
    "cancellations",
    pa.schema(
        [
            *_POINT_DAY,
            ("first_day", pa.date32()),
            ("target", pa.string()),  # curves or registers, from any source; NULL for all that SII flows sent
            ("reading_kind", pa.string()),  # a quality, removal or fitting; NULL for any reading but a meter change
        ]
    ),
    by_month=True,
    versioned_by_stamp=True,
)

PRICES = Dataset(
    "prices",
    pa.schema(
        [
            ("day", pa.date32()),
            ("minutes", pa.int8()),  # 60 or 15
            ("period", pa.int8()),  # the hour's or the quarter-hour's ordinal
            ("pun_eur_mwh", pa.decimal128(14, 7)),
        ]
    ),
    by_month=True,
)

PRA = Dataset(
    "pra",
    pa.schema([("area", pa.string()), ("day", pa.date32()), ("hour", pa.int8()), ("pra", pa.decimal128(28, 12))]),
    by_month=True,
)

PEAK_HOURS = Dataset("peak_hours", pa.schema([("day", pa.date32()), ("hour", pa.int8())]))

CUSTOMER_COLUMNS = (
    "name",
    "tax_code",
    "vat_number",
    "address",
    "postcode",
    "city",
    "province",
    "country",
    "supply_address",
    "sdi_code",
    "pec",
)

# Blank optional cells stay NULL: SQL applies the defaults. A cancelled row needs only its key.
CONTRACTS = Dataset(
    "contracts",
    pa.schema(
        [
            ("pod", pa.string()),
            ("start_date", pa.date32()),
            ("end_date", pa.date32()),
            ("cancelled", pa.bool_()),
            ("customer_id", pa.string()),
            ("offer", pa.string()),
            ("use", pa.string()),
            ("power_kw", pa.decimal128(12, 3)),
            ("area", pa.string()),  # upper case
            ("formulation", pa.string()),
            ("voltage", pa.string()),
            ("available_kw", pa.decimal128(12, 3)),
            ("power_basis", pa.string()),
            ("options", pa.list_(pa.string())),  # sorted; empty for none
            ("payment", pa.string()),
            ("paperless", pa.bool_()),
            ("vat_rate", pa.decimal128(5, 2)),  # percent
            ("last_resort", pa.string()),
            ("annual_kwh", pa.decimal128(15, 3)),
            ("activated_on", pa.date32()),
            ("meter_replaced_on", pa.date32()),
            ("social_bonus", pa.int16()),
            ("split_payment", pa.bool_()),
            ("deposit_eur", pa.decimal128(12, 2)),
            ("terms", pa.map_(pa.string(), pa.decimal128(18, 8))),  # the columns term_NAME, sorted; NULL for none
            *((name, pa.string()) for name in CUSTOMER_COLUMNS),
            ("vat_nature", pa.string()),  # FatturaPA's Natura
            ("intent_protocol", pa.string()),
            ("intent_date", pa.date32()),
            ("cig", pa.string()),
            ("cup", pa.string()),
            ("excise_exemption", pa.string()),  # its legal ground
            ("supply_province", pa.string()),
            ("payment_days", pa.int16()),
            ("tv_licence", pa.bool_()),
            ("social_bonus_from", pa.date32()),
            ("social_bonus_to", pa.date32()),
            ("iban", pa.string()),  # as given, without spaces: it may be invalid
            ("mandate_id", pa.string()),
            ("mandate_date", pa.date32()),
            ("voltage_v", pa.int32()),
        ]
    ),
)

CHARGES = Dataset(
    "charges",
    pa.schema(
        [
            *_POINT_DAY,
            ("item", pa.string()),
            ("reference", pa.string()),  # empty, not NULL, when absent: it is part of the key
            ("cancelled", pa.bool_()),
            ("amount_eur", pa.decimal128(12, 2)),
            ("vat_rate", pa.decimal128(5, 2)),
            ("description", pa.string()),
            ("customer_id", pa.string()),  # NULL for whoever is supplied on the day
            ("vat_nature", pa.string()),
        ]
    ),
)

# What the accounts show as unpaid on a day. Each list replaces the one before it.
UNPAID = Dataset(
    "unpaid",
    pa.schema(
        [
            ("as_of", pa.date32()),
            ("customer_id", pa.string()),  # NULL on the one row of a list in which nobody owes anything
            ("invoice_number", pa.string()),
            ("due_date", pa.date32()),
            ("unpaid_eur", pa.decimal128(12, 2)),
        ]
    ),
)

_WH_BY_BAND = [(f"{band}_wh", pa.int64()) for band in ("f1", "f2", "f3", "total")]

# Where another billing system left a point. The latest row of a point counts.
OPENING_BALANCES = Dataset(
    "opening_balances",
    pa.schema(
        [
            ("pod", pa.string()),
            ("billed_until", pa.date32()),
            ("cancelled", pa.bool_()),
            *_WH_BY_BAND,  # the registers that it billed up to, as in REGISTERS; all NULL if not given
            ("deposit_held_eur", pa.decimal128(12, 2)),
            ("deposit_paid_on", pa.date32()),
            ("credit_eur", pa.decimal128(12, 2)),  # owed to the customer, VAT included
        ]
    ),
)

# What another billing system billed for a month. The latest row of a point and month counts.
PAST_MONTHS = Dataset(
    "past_months",
    pa.schema(
        [
            ("pod", pa.string()),
            ("supply_month", pa.date32()),
            ("cancelled", pa.bool_()),
            *_WH_BY_BAND,  # energy used; the bands may be NULL
            ("spend_eur", pa.decimal128(12, 2)),  # VAT included
        ]
    ),
)

# The Portale Offerte's parameters as published; `bolletta.tariffs.portale` turns them into rates.
PARAMETERS = Dataset(
    "parameters",
    pa.schema([("published_on", pa.date32()), ("parameter", pa.string()), ("value", pa.decimal128(18, 8))]),
)

# The operator's own regulated rates. For a rate, class and month, the latest file counts.
RATES = Dataset(
    "rates",
    pa.schema(
        [
            ("rate", pa.string()),
            ("tariff_class", pa.string()),
            ("first_month", pa.date32()),
            ("last_month", pa.date32()),
            ("value", pa.decimal128(18, 8)),
            ("unit", pa.string()),
            ("source", pa.string()),
            ("derived", pa.string()),
            ("second_hand", pa.bool_()),
        ]
    ),
)

# An operator's acceptance of one hold. It lapses when the hold's subject changes.
RELEASES = Dataset(
    "releases",
    pa.schema(
        [
            ("pod", pa.string()),
            ("supply_month", pa.date32()),
            ("reason", pa.string()),
            ("detail", pa.string()),
            ("released_by", pa.string()),
            ("why", pa.string()),
            ("released_at", pa.timestamp("us")),
            ("subject", pa.string()),  # what was accepted, such as a reading's day; NULL if the detail says it
        ]
    ),
)

# The days of a point that a withdrawn source bore on. The next run prices them again.
REOPENINGS = Dataset(
    "reopenings",
    pa.schema(
        [
            ("pod", pa.string()),
            ("first_day", pa.date32()),
            ("final_day", pa.date32()),
            ("kind", pa.string()),  # contract, charges, curves or readings
        ]
    ),
)

METER_DATASETS = (CURVES, REGISTERS, CONSUMPTIONS, CANCELLATIONS)

DATASETS = {
    dataset.name: dataset
    for dataset in (
        CURVES,
        REGISTERS,
        CONSUMPTIONS,
        CANCELLATIONS,
        PRICES,
        PRA,
        PEAK_HOURS,
        CONTRACTS,
        CHARGES,
        UNPAID,
        OPENING_BALANCES,
        PAST_MONTHS,
        PARAMETERS,
        RATES,
        RELEASES,
        REOPENINGS,
    )
}
