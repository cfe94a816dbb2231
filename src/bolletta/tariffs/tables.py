"""A tariff book's offers as the tables that the SQL reads."""

from collections.abc import Iterable
from typing import Any

import pyarrow as pa

from bolletta.tariffs.book import TariffBook
from bolletta.tariffs.offer import BANDS, Deposit, Offer

_TEXT, _FLAG, _WHOLE, _DAY = pa.string(), pa.bool_(), pa.int32(), pa.date32()
_TEXTS, _NUMBER, _EUROS, _PERCENT = pa.list_(_TEXT), pa.decimal128(18, 8), pa.decimal128(12, 2), pa.decimal128(5, 2)

# What a run records of its offers: some of these tables, and results of the chapter on tariffs.
RECORDED_OFFER_TABLES = ("offers", "offer_phases", "items", "charge_card", "energy_card")


def tariff_tables(book: TariffBook) -> dict[str, pa.Table]:
    return {
        "items": _items(book),
        "offers": _offers(book),
        "offer_phases": _offer_phases(book),
        "offer_prices": _offer_prices(book),
        "offer_charges": _offer_charges(book),
    }


def _table(rows: Iterable[dict[str, Any]], **columns: pa.DataType) -> pa.Table:
    return pa.Table.from_pylist(list(rows), pa.schema(columns.items()))


def _items(book: TariffBook) -> pa.Table:
    return _table(
        (
            vars(item) | {"offer": offer_id, "item": name, "source": offer.source}
            for offer_id, offer in book.offers.items()
            for name, item in (book.items | offer.items).items()
        ),
        **dict.fromkeys(("offer", "item", "description", "rate", "vat_nature", "adds", "source"), _TEXT),
        amount_eur=_EUROS,
        credit=_FLAG,
    )


def _offers(book: TariffBook) -> pa.Table:
    return _table(
        (_offer_row(offer_id, offer) for offer_id, offer in book.offers.items()),
        **dict.fromkeys(("offer", "name", "code", "source", "losses", "f23", "estimate_from"), _TEXT),
        **dict.fromkeys(("uses", "voltages", "formulations", "pass_through", "known_options"), _TEXTS),
        **dict.fromkeys(("meter_change_cutoff_day", "billing_months", "renewal_months", "notice_months"), _WHOLE),
        sold_from=_DAY,
        sold_to=_DAY,
        max_annual_kwh=pa.int64(),
        whole_units=_FLAG,
        asks_deposit=_FLAG,
        deposit_eur=_EUROS,
        deposit_eur_per_kw=_EUROS,
        deposit_up_to_kw=_NUMBER,
    )


def _offer_row(offer_id: str, offer: Offer) -> dict[str, Any]:
    return {
        **vars(offer),
        **vars(offer.eligibility),
        **{f"deposit_{name}": value for name, value in vars(offer.deposit or Deposit()).items()},
        "offer": offer_id,
        "sold_from": offer.sold.first_day,
        "sold_to": offer.sold.last_day,
        "renewal_months": offer.renewal and offer.renewal.after_months,
        "notice_months": offer.renewal and offer.renewal.notice_months,
        "asks_deposit": offer.deposit is not None,
        # A contract may list a compulsory extra among its options without being held for it.
        "known_options": [charge.when.option or charge.component for charge in offer.charges],
    }


def _offer_phases(book: TariffBook) -> pa.Table:
    return _table(
        (
            vars(phase) | {"offer": offer_id, "index_kind": phase.index, "next_from_month": after and after.from_month}
            for offer_id, offer in book.offers.items()
            for phase, after in zip(offer.energy, [*offer.energy[1:], None], strict=True)
        ),
        **dict.fromkeys(("offer", "index_kind", "formulation"), _TEXT),
        from_month=_WHOLE,
        next_from_month=_WHOLE,
        index_factor=_NUMBER,
    )


def _offer_prices(book: TariffBook) -> pa.Table:
    return _table(
        (
            {
                "offer": offer_id,
                "from_month": phase.from_month,
                "formulation": formulation,
                "band": band,
                "position": position,
                "before_losses": phase.before_losses[band],
                "after_losses": phase.after_losses[band],
            }
            for offer_id, offer in book.offers.items()
            for phase in offer.energy
            for formulation in offer.formulations_of(phase)
            for position, band in enumerate(BANDS[formulation])
        ),
        **dict.fromkeys(("offer", "formulation", "band"), _TEXT),
        from_month=_WHOLE,
        position=_WHOLE,
        before_losses=_NUMBER,
        after_losses=_NUMBER,
    )


def _offer_charges(book: TariffBook) -> pa.Table:
    return _table(
        (
            vars(charge) | vars(charge.when) | {"offer": offer_id, "position": position, "source": offer.source}
            for offer_id, offer in book.offers.items()
            for position, charge in enumerate(offer.charges)
        ),
        **dict.fromkeys(("offer", "component", "description", "unit", "section", "source", "option", "payment"), _TEXT),
        **dict.fromkeys(("paperless", "curve", "vat_included"), _FLAG),
        position=_WHOLE,
        term_months=_WHOLE,
        price=_NUMBER,
        vat_rate=_PERCENT,
    )
