"""The offers of a tariff book as the tables that the SQL reads.

A run's fingerprint of an offer is made of the columns that format 1 had, followed by `added_fact`: what the row says
beyond them. That is NULL for a file that uses nothing newer, so an upgrade alone sends no month back to pricing.
"""

from collections.abc import Iterable, Iterator
from datetime import timedelta
from decimal import Decimal
from typing import Any

import pyarrow as pa
from pydantic import BaseModel

from bolletta.tariffs.book import TariffBook
from bolletta.tariffs.charges import Charge, Deposit
from bolletta.tariffs.energy import EVERY_BAND, MONTHS_OF_INDEX, Part, Phase, for_band, week_of
from bolletta.tariffs.limits import Condition, Tier
from bolletta.tariffs.offer import Offer
from bolletta.tariffs.terms import Term, reference_of, terms_in

Row = dict[str, Any]

_TEXT, _FLAG, _WHOLE, _DAY = pa.string(), pa.bool_(), pa.int32(), pa.date32()
_TEXTS, _WHOLES = pa.list_(_TEXT), pa.list_(_WHOLE)
_NUMBER, _EUROS, _PERCENT = pa.decimal128(18, 8), pa.decimal128(12, 2), pa.decimal128(5, 2)
# A number that a contract may set, by the term that it names.
_NEGOTIABLE = pa.struct({"standard": _NUMBER, "term": _TEXT})
_TIER = pa.struct({"above": _NEGOTIABLE, "up_to": _NEGOTIABLE, "months": _WHOLE})
_LIMITS = pa.struct(
    {
        **dict.fromkeys(("first_day", "final_day"), _DAY),
        **dict.fromkeys(("month_edges", "calendar_months"), _WHOLES),
        **dict.fromkeys(("option", "payment"), _TEXT),
        "paperless": _FLAG,
        "uses": _TEXTS,
        **dict.fromkeys(("above_kw", "up_to_kw", "above_annual_kwh", "up_to_annual_kwh"), _NUMBER),
    }
)
_PART = pa.struct(
    {
        **dict.fromkeys(("component", "description", "own_band"), _TEXT),
        "number": _WHOLE,
        "is_indexed": _FLAG,
        **dict.fromkeys(("before_losses", "after_losses", "share", "allowance_kwh"), _NEGOTIABLE),
        "tier": _TIER,
    }
)
_ROUNDED_AS_PUBLISHED = Offer.model_fields["index_decimals"].default
_PUBLISHED_BANDS = ("F0", "F1", "F2", "F3", "F23", "peak", "offpeak")

# What a run records of its offers: some of these tables, and results of the chapter on tariffs.
RECORDED_OFFER_TABLES = (
    "offers",
    "offer_phases",
    "items",
    "charge_card",
    "energy_card",
    "offer_clauses",
    "own_band_hours",
)


def tariff_tables(book: TariffBook) -> dict[str, pa.Table]:
    return {
        "items": _items(book),
        "offers": _offers(book),
        "offer_phases": _offer_phases(book),
        "offer_prices": _offer_prices(book),
        "offer_charges": _offer_charges(book),
        "offer_rates": _offer_rates(book),
    }


def _table(rows: Iterable[Row], **columns: pa.DataType) -> pa.Table:
    return pa.Table.from_pylist(list(rows), pa.schema(columns.items()))


def _stated(model: BaseModel, *names: str) -> Row:
    """Those of the fields that differ from their defaults."""
    fields = type(model).model_fields
    return {name: getattr(model, name) for name in names if getattr(model, name) != fields[name].default}


def _fact(value: object) -> str | None:
    """Text that changes only when the meaning does. Dates are left to the SQL, which knows the months."""
    if isinstance(value, Decimal):
        return f"{value.normalize():f}{reference_of(value) or ''}"
    if isinstance(value, BaseModel):
        return _fact(vars(value))
    if isinstance(value, dict):
        facts = ((name, _fact(member)) for name, member in value.items() if name not in ("first_day", "last_day"))
        return ",".join(sorted(f"{name}=({fact})" for name, fact in facts if fact is not None)) or None
    if isinstance(value, list | tuple):
        return ",".join(str(_fact(member)) for member in value) or None
    return None if value is None else str(value)


def _negotiable(number: Decimal | None) -> Row | None:
    return None if number is None else {"standard": number, "term": reference_of(number)}


def _tier(tier: Tier | None) -> Row | None:
    if tier is None:
        return None
    return {
        "above": _negotiable(tier.above),
        "up_to": _negotiable(tier.up_to),
        "months": 12 if tier.per == "year" else 1,
    }


def _limits(when: Condition) -> Row | None:
    if when.is_always:
        return None
    calendar_months = [month for first, last in when.calendar_months or () for month in range(first, last + 1)]
    return vars(when) | {
        "final_day": when.last_day,
        "month_edges": when.month_edges or None,
        "calendar_months": calendar_months or None,
        "above_kw": when.power_kw and when.power_kw.above,
        "up_to_kw": when.power_kw and when.power_kw.up_to,
        "above_annual_kwh": when.annual_kwh and when.annual_kwh.above,
        "up_to_annual_kwh": when.annual_kwh and when.annual_kwh.up_to,
    }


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
    term = {"name": _TEXT, "is_required": _FLAG, "lowest": _NUMBER, "highest": _NUMBER}
    cut = {"day": _DAY, "contract_month": _WHOLE, "first_day": _DAY, "final_day": _DAY}
    return _table(
        (
            _offer_row(offer_id, offer) | {"definition": book.definitions[offer_id]}
            for offer_id, offer in book.offers.items()
        ),
        **dict.fromkeys(("offer", "name", "code", "source", "losses", "f23", "estimate_from"), _TEXT),
        **dict.fromkeys(("excise_thresholds", "instalment_settled", "added_fact"), _TEXT),
        **dict.fromkeys(("uses", "voltages", "formulations", "pass_through", "known_options", "own_week"), _TEXTS),
        **dict.fromkeys(("meter_change_cutoff_day", "billing_months", "renewal_months", "notice_months"), _WHOLE),
        **dict.fromkeys(("sold_from", "sold_to"), _DAY),
        **dict.fromkeys(("min_annual_kwh", "max_annual_kwh"), pa.int64()),
        **dict.fromkeys(("min_kw", "max_kw", "deposit_up_to_kw"), _NUMBER),
        **dict.fromkeys(("whole_units", "whole_kwh", "asks_deposit", "needs_annual_kwh"), _FLAG),
        **dict.fromkeys(("instalment_has_vat", "counts_earlier_months", "may_lack_a_price"), _FLAG),
        **dict.fromkeys(("deposit_eur", "deposit_eur_per_kw"), _EUROS),
        instalment_eur=_NEGOTIABLE,
        known_terms=pa.list_(pa.struct(term)),
        cuts=pa.list_(pa.struct(cut)),
        definition=pa.binary(),
    )


def _offer_row(offer_id: str, offer: Offer) -> Row:
    conditions = [phase.when for phase in offer.energy] + [charge.when for charge in offer.charges]
    instalment, own_week = offer.instalment, week_of(offer.own_bands) if offer.own_bands else None
    has_allowance = any(part.allowance_kwh is not None for phase in offer.energy for part in phase.parts)
    conventions = _stated(offer, "whole_kwh", "index_decimals", "excise_thresholds", "instalment")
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
        "known_options": [charge.when.option or charge.component for charge in offer.charges]
        + [phase.when.option for phase in offer.energy if phase.when.option],
        "known_terms": _known_terms(offer) if offer.terms else [],
        "needs_annual_kwh": any(when.annual_kwh for when in conditions),
        "may_lack_a_price": any(_may_lack_a_price(offer, phase) for phase in offer.energy),
        "cuts": list(_cuts(offer)) or None,
        "own_week": own_week,
        "instalment_eur": instalment and _negotiable(instalment.eur),
        "instalment_has_vat": instalment and instalment.vat_included,
        "instalment_settled": instalment and instalment.settled,
        "counts_earlier_months": has_allowance or instalment is not None,
        "added_fact": _fact(conventions | {"own_week": own_week}),
    }


def _may_lack_a_price(offer: Offer, phase: Phase) -> bool:
    has_mono = phase.formulation or "mono" in offer.formulations_of(phase)
    return not (phase.when.is_always and has_mono and phase.months_looked_at.start == 0)


def _known_terms(offer: Offer) -> list[Row]:
    uses = list(terms_in(offer))
    return [
        {
            "name": name,
            "is_required": default is None,
            "lowest": max(term.lowest for term in uses if term.name == name),
            "highest": min(term.highest for term in uses if term.name == name),
        }
        for name, default in offer.terms.items()
    ]


def _cuts(offer: Offer) -> Iterator[Row]:
    """The days, and the months of the contract, on which a recurring price starts or stops holding."""
    recurring = [charge.when for charge in offer.charges if charge.unit != "EUR"]
    for when in [phase.when for phase in offer.energy] + recurring:
        after_last = when.last_day and when.last_day + timedelta(days=1)
        yield from ({"day": day} for day in (when.first_day, after_last) if day and day.day != 1)
        for month in when.month_edges:
            if month > 1:
                yield {"contract_month": month, "first_day": when.first_day, "final_day": when.last_day}


def _offer_phases(book: TariffBook) -> pa.Table:
    return _table(
        (
            vars(phase)
            | {
                "offer": offer_id,
                "phase": number,
                "index_kind": phase.index_kind,
                "index_factor": phase.index_factor.get(EVERY_BAND),
                "limits": _limits(phase.when),
                "added_fact": _phase_fact(phase),
            }
            for offer_id, offer in book.offers.items()
            for number, phase in enumerate(offer.energy, 1)
        ),
        **dict.fromkeys(("offer", "index_kind", "formulation", "added_fact"), _TEXT),
        **dict.fromkeys(("phase", "from_month"), _WHOLE),
        index_factor=_NUMBER,
        limits=_LIMITS,
    )


def _phase_fact(phase: Phase) -> str | None:
    is_one_factor = phase.index_factor.keys() == {EVERY_BAND}
    return _fact(
        _stated(phase, "when", "lag_months", "factor_without_curve", "cap", "floor", "parts")
        | {
            "index": None if phase.index == phase.index_kind else phase.index,
            "index_factor": None if is_one_factor else phase.index_factor,
            "terms": {
                f"{name}.{band}": reference_of(value)
                for name, values in phase.by_band().items()
                for band, value in values.items()
            },
        }
    )


def _offer_prices(book: TariffBook) -> pa.Table:
    negotiable = ("before_losses", "after_losses", "index_factor", "factor_without_curve", "cap", "floor")
    return _table(
        (
            _price_row(offer, phase, formulation, band)
            | {"offer": offer_id, "phase": number, "formulation": formulation, "band": band, "position": position}
            for offer_id, offer in book.offers.items()
            for number, phase in enumerate(offer.energy, 1)
            for formulation in offer.formulations_of(phase)
            for position, band in enumerate(offer.bands_of(formulation))
        ),
        **dict.fromkeys(("offer", "formulation", "band"), _TEXT),
        **dict.fromkeys(("phase", "position", "index_months", "lag_months", "index_decimals"), _WHOLE),
        **dict.fromkeys(negotiable, _NUMBER),
        **dict.fromkeys((f"{name}_term" for name in negotiable), _TEXT),
        has_own_mean=_FLAG,
        parts=pa.list_(_PART),
    )


def _price_row(offer: Offer, phase: Phase, formulation: str, band: str) -> Row:
    numbers = {name: for_band(values, band) for name, values in phase.by_band().items()}
    numbers |= {"cap": phase.cap, "floor": phase.floor}
    index_months = MONTHS_OF_INDEX.get(phase.index, 1)
    is_published = (index_months, phase.lag_months, offer.index_decimals) == (1, 0, _ROUNDED_AS_PUBLISHED)
    parts = [
        _part_row(part, number, band)
        for number, part in enumerate(phase.parts, 1)
        if part.band in (None, band) or (part.band in offer.own_bands and formulation != "own")
    ]
    return {
        **numbers,
        **{f"{name}_term": reference_of(number) for name, number in numbers.items()},
        "index_months": index_months,
        "lag_months": phase.lag_months,
        "index_decimals": offer.index_decimals,
        "has_own_mean": phase.index != "none" and not (is_published and band in _PUBLISHED_BANDS),
        "parts": parts or None,
    }


def _part_row(part: Part, number: int, band: str) -> Row:
    return {
        "component": f"energy_{part.name}",
        "description": part.description,
        "own_band": None if part.band == band else part.band,
        "number": number,
        "is_indexed": part.indexed,
        "before_losses": _negotiable(for_band(part.before_losses, band)),
        "after_losses": _negotiable(for_band(part.after_losses, band)),
        "share": _negotiable(part.share),
        "allowance_kwh": _negotiable(part.allowance_kwh),
        "tier": _tier(part.kwh),
    }


def _offer_charges(book: TariffBook) -> pa.Table:
    return _table(
        (row | {"offer": offer_id} for offer_id, offer in book.offers.items() for row in _charge_rows(offer)),
        **dict.fromkeys(("offer", "component", "description", "unit", "section", "source", "option", "payment"), _TEXT),
        **dict.fromkeys(("price_term", "band", "due", "added_fact"), _TEXT),
        **dict.fromkeys(("paperless", "curve", "vat_included", "after_vat", "renews", "is_plain"), _FLAG),
        **dict.fromkeys(("position", "term_months"), _WHOLE),
        price=_NUMBER,
        vat_rate=_PERCENT,
        bases=_TEXTS,
        tier=_TIER,
        limits=_LIMITS,
    )


def _charge_rows(offer: Offer) -> Iterator[Row]:
    components = [charge.component for charge in offer.billed_charges]
    for position, charge in enumerate(offer.billed_charges):
        yield {
            **vars(charge),
            **vars(charge.when),
            "position": position,
            "source": offer.source,
            "section": charge.billed_section,
            "price_term": reference_of(charge.price),
            "vat_rate": Decimal(0) if charge.after_vat else charge.vat_rate,
            "due": charge.due if charge.unit == "EUR" else None,
            "bases": charge.of if charge.unit == "percent" else None,
            "tier": _tier(charge.kwh),
            "limits": _limits(charge.when),
            "is_plain": charge.is_plain and components.count(charge.component) == 1,
            "added_fact": _charge_fact(charge),
        }


def _charge_fact(charge: Charge) -> str | None:
    return _fact(
        _stated(charge, "band", "kwh", "of", "due", "after_vat", "renews")
        | _stated(charge.when, "months", "calendar_months", "uses", "power_kw", "annual_kwh")
        | {"term": charge.price.reference if isinstance(charge.price, Term) else None}
    )


def _offer_rates(book: TariffBook) -> pa.Table:
    return _table(
        (
            vars(value) | {"offer": offer_id, "rate": name, "unit": value.unit or book.catalogue[name].unit}
            for offer_id, offer in book.offers.items()
            for name, values in offer.rates.items()
            for value in values
        ),
        **dict.fromkeys(("offer", "rate", "unit"), _TEXT),
        **dict.fromkeys(("first_month", "last_month"), _DAY),
        value=_NUMBER,
    )
