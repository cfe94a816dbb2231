"""The PLACET offers' CSV."""

import csv
import io
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import partial

from bolletta.ingest.document import Refused
from bolletta.ingest.tables.encoding import as_utf8
from bolletta.portale.filed import Filed, LeftOut, check_prices, clean, number

_HOUSEHOLD_PRICES = {"F1": "p_vol_bf1", "F23": "p_vol_bf23", "F0": "p_vol_mono"}
_BUSINESS_PRICES = {"F1": "p_vol_f1", "F2": "p_vol_f2", "F3": "p_vol_f3", "F0": "p_vol_mono"}
_PRICES = tuple(dict.fromkeys(("p_fix_f", "p_fix_v", *_HOUSEHOLD_PRICES.values(), *_BUSINESS_PRICES.values(), "alpha")))
_NEEDED = ("cod_offerta", "tipo_cliente", "tipo_offerta", *_PRICES)
_IS_HOUSEHOLD = {"domestico": True, "non domestico": False}
_IS_FIXED = {"prezzo fisso": True, "prezzo variabile": False}
_TERM_MONTHS = 12


def read_placet(content: bytes) -> Iterator[tuple[Filed, Callable[[], None]]]:
    """Each row's offer, and the call that fills in its fields."""
    text = as_utf8(content).decode()
    if text.lower().startswith("sep="):
        text = "\n" + text.partition("\n")[2]
    separator = max(",;\t|", key=text.lstrip().partition("\n")[0].count)
    rows = csv.reader(io.StringIO(text), delimiter=separator, strict=True)
    header: list[str] = []
    try:
        for cells in (row for row in rows if any(map(str.strip, row))):
            if not header:
                header = _header(cells)
                continue
            row = dict(zip(header, map(clean, cells), strict=False))
            filed = Filed(row.get("cod_offerta", ""), row.get("p_iva", ""), f"line {rows.line_num}")
            is_whole = len(cells) >= len(header) and not any(map(str.strip, cells[len(header) :]))
            yield filed, partial(_translate, filed, row) if is_whole else partial(_misshapen, cells, header)
    except csv.Error as error:
        raise Refused(f"line {rows.line_num}", f"the CSV is damaged or cut short: {error}") from None


def _header(cells: list[str]) -> list[str]:
    header = [clean(cell).lower().replace(" ", "_") for cell in cells]
    if "cod_offerta" not in header:
        raise Refused("", "neither the free-market XML nor the PLACET CSV of the Portale Offerte")
    if missing := [name for name in _NEEDED if name not in header]:
        raise Refused("", f"not a list of PLACET electricity offers: it lacks {', '.join(missing)}")
    if repeated := [name for name in _NEEDED if header.count(name) > 1]:
        raise Refused("", f"the column {repeated[0]} is there twice")
    return header


def _misshapen(cells: list[str], header: list[str]) -> None:
    raise LeftOut(f"the row has {len(cells)} cells and the header {len(header)}")


def _choice(row: dict[str, str], column: str, choices: dict[str, bool]) -> bool:
    if (choice := choices.get(row[column].lower())) is None:
        raise LeftOut(f"{column} is {row[column]!r}, not {' or '.join(choices)}")
    return choice


def _translate(filed: Filed, row: dict[str, str]) -> None:
    def figure(column: str) -> Decimal:
        # A spreadsheet saves decimal commas.
        return number(row[column].replace(",", "."), column)

    is_household, is_fixed = _choice(row, "tipo_cliente", _IS_HOUSEHOLD), _choice(row, "tipo_offerta", _IS_FIXED)
    columns = (_HOUSEHOLD_PRICES if is_household else _BUSINESS_PRICES) if is_fixed else {"every band": "alpha"}
    # The price without bands is the one that an offer can do without.
    prices = {band: figure(name) for band, name in columns.items() if band != "F0" or (row[name] and figure(name))}
    check_prices(prices, is_spread=not is_fixed)
    fee_column = "p_fix_f" if is_fixed else "p_fix_v"
    if (fee_eur := figure(fee_column)) < 0:
        raise LeftOut(f"{fee_column} is below zero")

    has_mono = not is_fixed or "F0" in prices
    filed.fields |= {
        "name": row.get("nome_offerta") or filed.code,
        "seller": row.get("denominazione"),
        "eligibility": {"uses": ["resident", "non_resident"] if is_household else ["business"], "voltages": ["BT"]},
        "formulations": ["two_bands" if is_household else "bands", *["mono"] * has_mono],
        "energy": [
            {"index": "none", "after_losses": prices}
            if is_fixed
            else {"index": "monthly", "before_losses": figure("alpha")}
        ],
        # Before April 2026 CDISPD's values are the sum of dispatching and capacity.
        "pass_through": ["cdispd", "dispbt"] if is_household else ["dispatching", "capacity_monthly", "recovery"],
    }
    filed.set_sale_window(row.get("data_inizio", ""), row.get("data_fine", ""))
    filed.set_term(_TERM_MONTHS)
    if fee_eur:
        filed.add_charge("sales_fee", "Componente fissa (PFix)", fee_eur, "EUR/year")

    filed.check_code(is_fixed=is_fixed)
    filed.check_yearly_fee(fee_eur)
    if not has_mono:
        filed.warn("no_mono_price", "There is no price without bands, so a single-register meter is held.")
    used = {fee_column, *columns.values()}
    if unused := [name for name in _PRICES if name not in used and row[name].strip("0.,")]:
        filed.warn("unused_prices", f"These prices do not apply to this kind of offer: {', '.join(unused)}.")
