"""The contracts table. A bad row leaves out every row of its point, so that no supply is half updated."""

import re

import pyarrow as pa
import pyarrow.compute as pc

from bolletta.ingest.document import Refused
from bolletta.ingest.formats import fiscal_columns, limits, term_columns
from bolletta.ingest.formats.cancellations import CANCELLED_HEADINGS
from bolletta.ingest.rows import rows_of
from bolletta.ingest.tables.grid import mask
from bolletta.ingest.tables.layout import POD_HEADINGS, Layout, fold
from bolletta.ingest.tables.reader import TableFormat
from bolletta.ingest.tables.table import Table
from bolletta.lake.datasets import CONTRACTS, CUSTOMER_COLUMNS

VAT_RATE_HEADINGS = "aliquota iva, iva, aliquota, vat"
EURO = "€|eur|euro"

_HEADINGS = {
    "pod": POD_HEADINGS,
    "customer_id": "codice cliente, cod cliente, id cliente, cliente id, numero cliente, ?cliente, ?customer",
    "offer": "offerta, codice offerta, id offerta",
    "start_date": "data inizio, inizio fornitura, data inizio fornitura, decorrenza, data decorrenza, dal, ?inizio",
    "end_date": "data fine, fine, fine fornitura, data fine fornitura, data cessazione, al",
    "use": "uso, tipo uso, destinazione d'uso, tipologia uso, utilizzo",
    "power_kw": "potenza, potenza kw, potenza impegnata, potenza impegnata kw, potenza contrattuale, kw",
    "area": "zona, area pra, area di riferimento, zona di mercato",
    "cancelled": CANCELLED_HEADINGS,
    "formulation": "formulazione, formula",
    "voltage": "tensione, livello di tensione",
    "available_kw": "potenza disponibile, potenza disponibile kw",
    "power_basis": "base potenza",
    "options": "opzioni",
    "payment": "pagamento, modalità di pagamento, metodo di pagamento",
    "paperless": "bolletta web, bolletta digitale, senza carta",
    "vat_rate": VAT_RATE_HEADINGS,
    "last_resort": "ultima istanza, servizio di ultima istanza",
    "annual_kwh": "consumo annuo, consumo annuo kwh, kwh annui",
    "activated_on": "data attivazione, attivato il",
    "meter_replaced_on": "data sostituzione contatore, contatore sostituito il",
    "social_bonus": "bonus sociale",
    "split_payment": "scissione dei pagamenti, scissione pagamenti",
    "deposit_eur": "deposito, deposito eur, deposito cauzionale, deposito cauzionale eur",
    "name": "nome, ragione sociale, denominazione, intestatario, nominativo, ?cliente",
    "tax_code": "codice fiscale, cf, cod fiscale",
    "vat_number": "partita iva, p iva",
    "address": "indirizzo",
    "postcode": "cap",
    "city": "comune, città",
    "province": "provincia, prov",
    "country": "nazione, paese",
    "supply_address": "indirizzo di fornitura",
    "sdi_code": "codice destinatario, codice sdi, sdi",
    "pec": "indirizzo pec",
    **fiscal_columns.HEADINGS,
}
CHOICES = {
    "use": {
        "resident": "residente, domestico residente",
        "non_resident": "non residente, domestico non residente",
        "business": "altri usi, non domestico, azienda, impresa",
    },
    "formulation": {
        "bands": "fasce, a fasce, trioraria, multioraria",
        "two_bands": "due fasce, bioraria",
        "peak_offpeak": "picco/fuori picco",
        "mono": "monoraria, monorario",
        "f2_f13": "",
        "f3_f12": "",
        "own": "",
    },
    "voltage": {"BT": "bassa, bassa tensione", "MT": "media, media tensione"},
    "power_basis": {"contract": "contrattuale, impegnata", "peak": "picco, massima"},
    "payment": {
        "sdd": "rid, addebito diretto, domiciliazione",
        "other": "altro, bonifico, bollettino",
    },
    "last_resort": {
        "protected": "tutela, maggior tutela",
        "gradual": "tutele graduali, graduale",
        "safeguard": "salvaguardia",
    },
}
_NEEDED = ("customer_id", "offer", "use", "power_kw", "area")
# How systems write that there is no end: a year like 2099, 2999, 3000 or 9999, or a spreadsheet's number for one.
_NO_END = r"99|[2-9][01]00|4712|^\d{5,7}$"
_PORTALE_CODE = r"^[0-9A-Za-z][\w-]{31}$"  # padded with - or _
_HOURS_A_YEAR = 8760
# Declared use may exceed what the power allows, since either may be out of date, but not as Wh exceed kWh.
_MOST_TIMES_FULL_POWER = 10
_DIGITS = {"vat_number": 11, "tax_code": 11, "postcode": 5}


def read_contracts(table: Table) -> dict[str, pa.Table]:
    columns = {"pod": table.pods(), "cancelled": table.flags("cancelled").fill_null(False)}
    table.require("start_date")
    _tell_from_cancelled_curves(table)
    table.require(*_NEEDED, rows=~mask(columns["cancelled"]))
    columns |= _days(table) | _quantities(table) | _customer(table)
    columns |= fiscal_columns.fiscal_columns(table, columns["vat_rate"])
    columns |= {name: table.choice(name, spellings) for name, spellings in CHOICES.items()}
    columns |= {
        "offer": table.codes("offer", pc.utf8_lower, also=_PORTALE_CODE),
        "area": table.codes("area", pc.utf8_upper),
        "options": table.parsed("options", _options, pa.string()),
        "paperless": table.flags("paperless"),
        "split_payment": table.flags("split_payment"),
    }
    pods = columns["pod"]
    terms = term_columns.terms(table)
    compared = [*columns.values(), *(table.text(name) for name in table.names if name.startswith(term_columns.PREFIX))]
    first = table.unique_rows([pods, columns["start_date"]], compared, "POD and start date")
    table.fault(mask(pc.is_in(pods, pods.filter(table.bad))), "pod", "is left out: another of its rows is rejected")
    columns["options"] = pc.split_pattern(columns["options"], "+").fill_null(pa.scalar([], pa.list_(pa.string())))
    rows = rows_of(CONTRACTS, columns | {"terms": terms}).append_column("line", pa.array(table.lines))
    return {CONTRACTS.name: rows.filter(first & ~table.bad)}


def _tell_from_cancelled_curves(table: Table) -> None:
    """`inizio` is also the start of a curve's interval, so three columns may be either table."""
    if fold(table.heading("start_date")) != "inizio" or any(table.has(name) for name in _NEEDED):
        return
    advice = "Call the column 'data inizio' to cancel a contract, or 'inizio intervallo' to cancel a day of a curve"
    cells = table.cells("start_date")
    if (has_time := cells.rows_where(pc.match_substring(cells.values, ":"))).any():
        first = table.explain(int(has_time.argmax()), "start_date", f"may start a contract or an interval. {advice}")
        raise Refused(first.place, first.cause)
    table.warn(table.filled("start_date"), "start_date", f"is read as the start of a CONTRACT to cancel. {advice}")


def vat_rates(table: Table) -> pa.Array:
    rates = table.decimals("vat_rate", CONTRACTS.content.field("vat_rate").type, unit="%", rounds=False)
    # A cell formatted as a percentage holds 0.22.
    is_fraction = mask(pc.greater(rates, 0)) & mask(pc.less(rates, 1))
    table.fault(is_fraction | mask(pc.greater(rates, 100)), "vat_rate", "is not a percentage: write 22 for 22%")
    return rates


def _days(table: Table) -> dict[str, pa.Array]:
    days = {name: table.days(name) for name in ("start_date", "activated_on", "meter_replaced_on")}
    days["end_date"] = table.days("end_date", may_be_endless=True)
    is_usual = table.cells("end_date").rows_where(pc.match_substring_regex(table.cells("end_date").values, _NO_END))
    is_far = table.filled("end_date") & mask(days["end_date"].is_null()) & ~table.bad
    table.warn(is_far & ~is_usual, "end_date", "is so far ahead that it is read as no end: is the year mistyped?")
    table.fault(mask(pc.less(days["end_date"], days["start_date"])), "end_date", "is before the start date")
    table.fault(mask(pc.greater(days["activated_on"], days["start_date"])), "activated_on", "is after the start date")
    return days


def _quantities(table: Table) -> dict[str, pa.Array]:
    units = {"power_kw": "kw", "available_kw": "kw", "annual_kwh": "kwh", "deposit_eur": EURO}
    columns = {
        name: table.decimals(name, CONTRACTS.content.field(name).type, unit=unit, rounds=unit != EURO)
        for name, unit in units.items()
    }
    for name in ("power_kw", "available_kw"):
        table.fault(mask(pc.equal(columns[name], 0)), name, "is not above zero")
        table.refuse_absurd(name, columns[name], limits.MOST_KW, "kW")
    table.refuse_absurd("deposit_eur", columns["deposit_eur"], limits.MOST_EUR, "EUR")
    annual = columns["annual_kwh"]
    table.refuse_absurd("annual_kwh", annual, limits.MOST_KWH_A_YEAR, "kWh")
    most_kw = pc.max_element_wise(columns["power_kw"], columns["available_kw"])
    table.fault(
        mask(pc.greater(annual, pc.multiply(most_kw, _HOURS_A_YEAR * _MOST_TIMES_FULL_POWER))),
        "annual_kwh",
        f"is over {_MOST_TIMES_FULL_POWER} times what the point's power can draw in a year: is it in Wh?",
    )
    is_tiny = mask(pc.less(annual, 100)) & mask(pc.not_equal(annual, pc.round(annual)))
    has_three_decimals = pc.match_substring_regex(table.cells("annual_kwh").values, r"^[1-9]\d?[.,]\d{3}$")
    table.warn(
        is_tiny & table.cells("annual_kwh").rows_where(has_three_decimals),
        "annual_kwh",
        "is read as a decimal number, below 100 kWh a year",
    )
    people = table.whole_numbers("social_bonus", 0, 99).cast(pa.int16())
    return columns | {"vat_rate": vat_rates(table), "social_bonus": pc.if_else(pc.equal(people, 0), None, people)}


def _options(text: str) -> str | None:
    if text.lower() in ("none", "nessuna", "-"):
        return None
    ids = {option.strip() for option in re.split(r"[+,;]", text.lower())} - {""}
    if not all(re.fullmatch(r"\w[\w.-]*", option) for option in ids):
        raise ValueError("is not a list of option ids joined by +")
    return "+".join(sorted(ids)) or None


def _customer(table: Table) -> dict[str, pa.Array]:
    columns = {name: table.text(name) for name in ("customer_id", *CUSTOMER_COLUMNS)}
    for name in ("customer_id", "vat_number", "tax_code"):
        cells = table.cells(name)
        shortened = pc.match_substring_regex(cells.values, r"^\d([.,]\d+)?[eE]\+\d+$")
        table.fault(cells.rows_where(shortened), name, "has lost digits in a spreadsheet: format the column as text")
    for name in ("tax_code", "vat_number", "province", "country", "sdi_code"):
        columns[name] = pc.utf8_upper(columns[name])
    columns["vat_number"] = pc.replace_substring_regex(columns["vat_number"], r"^IT ?(\d{11})$", r"\1")
    # Spreadsheets take these codes for numbers and drop their leading zeros.
    is_italian = pc.is_in(columns["country"].fill_null("IT"), pa.array(["IT", "ITA", "ITALIA", "ITALY"]))
    columns["country"] = pc.if_else(pc.and_(is_italian, columns["country"].is_valid()), "IT", columns["country"])
    for name, digits in _DIGITS.items():
        is_number = pc.and_(is_italian, pc.ascii_is_decimal(columns[name]))
        columns[name] = pc.if_else(is_number, pc.utf8_lpad(columns[name], digits, "0"), columns[name])
    columns["sdi_code"] = pc.if_else(pc.equal(columns["sdi_code"], "0"), "0000000", columns["sdi_code"])
    return columns


LAYOUT = Layout(
    "contracts",
    _HEADINGS,
    required=[("pod", "start_date", *_NEEDED), ("pod", "start_date", "cancelled")],
    numeric=("power_kw", "available_kw", "annual_kwh", "deposit_eur", "vat_rate"),
    rejects_rows=True,
    prefix=term_columns.PREFIX,
    in_thousands=("annual_kwh",),
)
FORMATS = [TableFormat(LAYOUT, read_contracts, precedence=4)]
