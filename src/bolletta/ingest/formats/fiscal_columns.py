"""The contracts table's columns for tax, the TV licence, the social bonus's dates and direct debits."""

import pyarrow as pa
import pyarrow.compute as pc

from bolletta.ingest.tables.grid import mask
from bolletta.ingest.tables.table import Table

VAT_NATURE_HEADINGS = "natura, natura iva, codice natura"
HEADINGS = {
    "vat_nature": VAT_NATURE_HEADINGS,
    "intent_protocol": "protocollo dichiarazione d'intento, protocollo lettera d'intento, protocollo intento",
    "intent_date": "data dichiarazione d'intento, data lettera d'intento, data intento",
    "cig": "codice cig",
    "cup": "codice cup",
    "excise_exemption": "esenzione accisa, esenzione accise",
    "supply_province": "provincia di fornitura, prov fornitura",
    "payment_days": "giorni di pagamento, termine di pagamento, giorni scadenza",
    "tv_licence": "canone tv, canone rai, tv license",
    "social_bonus_from": "inizio bonus, inizio bonus sociale, bonus dal, social bonus start",
    "social_bonus_to": "scadenza bonus, scadenza bonus sociale, fine bonus, bonus al, social bonus expiry",
    "iban": "codice iban, iban cliente",
    "mandate_id": "mandato, codice mandato, id mandato",
    "mandate_date": "data mandato, data firma mandato",
    "voltage_v": "tensione nominale, tensione di alimentazione, volt",
}
# FatturaPA's Natura, without the codes that SdI has refused since 2021.
VAT_NATURES = (
    *("N1", "N2.1", "N2.2"),
    *(f"N3.{number}" for number in range(1, 7)),
    *("N4", "N5"),
    *(f"N6.{number}" for number in range(1, 10)),
    "N7",
)
LETTER_OF_INTENT = "N3.5"

_DAYS = ("intent_date", "social_bonus_from", "social_bonus_to", "mandate_date")
_SHAPES = {
    "cig": (r"^[A-Z0-9]{10}$", "is not a CIG, which has ten letters and digits"),
    "cup": (r"^[A-Z0-9]{15}$", "is not a CUP, which has fifteen letters and digits"),
    "supply_province": (r"^[A-Z]{2}$", "is not a province's two-letter code"),
}


def fiscal_columns(table: Table, vat_rates: pa.Array) -> dict[str, pa.Array]:
    columns = {name: table.days(name) for name in _DAYS} | {
        "vat_nature": vat_natures(table, vat_rates),
        "intent_protocol": table.text("intent_protocol"),
        "excise_exemption": _excise_exemptions(table),
        "payment_days": table.whole_numbers("payment_days", 0, 365).cast(pa.int16()),
        "tv_licence": table.flags("tv_licence"),
        # A bad one costs only its debit, so it is judged when the debits are written.
        "iban": table.text("iban", lambda values: pc.utf8_upper(pc.replace_substring_regex(values, r"[\s-]", ""))),
        "mandate_id": table.text("mandate_id"),
        "voltage_v": table.whole_numbers("voltage_v", 100, 400_000).cast(pa.int32()),
    }
    for name, (pattern, cause) in _SHAPES.items():
        columns[name] = table.text(name, pc.utf8_upper)
        table.fault(mask(pc.invert(pc.match_substring_regex(columns[name], pattern))), name, cause)
    ends_early = mask(pc.less(columns["social_bonus_to"], columns["social_bonus_from"]))
    table.fault(ends_early, "social_bonus_to", "is before the bonus starts")
    has_dates = table.filled("social_bonus_from") | table.filled("social_bonus_to")
    table.warn(has_dates & ~table.filled("social_bonus"), "social_bonus", "is empty, so its dates give no bonus")
    _check_letters(table, columns)
    return columns


def vat_natures(table: Table, vat_rates: pa.Array) -> pa.Array:
    natures = table.choice("vat_nature", dict.fromkeys(VAT_NATURES, ""))
    is_taxed = mask(natures.is_valid()) & mask(pc.greater(vat_rates, 0))
    table.fault(is_taxed, "vat_nature", "says why there is no VAT, but vat_rate is above zero: empty one of them")
    return natures


def _check_letters(table: Table, columns: dict[str, pa.Array]) -> None:
    has_letter = mask(pc.equal(columns["vat_nature"], LETTER_OF_INTENT))
    for name in ("intent_protocol", "intent_date"):
        table.fault(has_letter & ~table.filled(name), name, "is empty: an invoice under N3.5 must cite the letter")
    table.warn(table.filled("intent_protocol") & ~has_letter, "intent_protocol", "is not used: vat_nature is not N3.5")
    is_protocol = pc.match_substring_regex(columns["intent_protocol"], r"^\d{17}[-/]\d{6}$")
    table.warn(has_letter & ~mask(is_protocol), "intent_protocol", "is not 17 digits, a dash and 6 digits")


def _excise_exemptions(table: Table) -> pa.Array:
    """The cell is the legal ground, so a column of yes and no must not exempt everyone."""
    grounds = table.text("excise_exemption")
    says_no = pc.match_substring_regex(
        grounds, r"^(no?|false|falso|0|-+|none|nessuna|non esente|n/?[ad])$", ignore_case=True
    )
    is_ground = pc.match_substring_regex(grounds, r"\d.*\pL|\pL.*\d")
    table.fault(
        mask(pc.invert(pc.or_(says_no, is_ground))),
        "excise_exemption",
        "cites no law: write the article that grants the exemption, or leave it empty",
    )
    return pc.if_else(says_no, None, grounds)
