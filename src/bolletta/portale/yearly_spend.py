"""`quote --portale`: a first year's spend, by the Portale Offerte's rules for its estimate.

They are not a bill's: the year starts with the quarter, consumption is even, the quarter's rates hold all year, and
nothing is rounded but the totals.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from bolletta.billing.market import build_market, current_parts, months_table
from bolletta.billing.what_if import refuse_eur_kwh
from bolletta.civil_time import add_months
from bolletta.errors import BollettaError, UsageError
from bolletta.home import Home
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.portale.offer_year import KWH_PER_MWH, MONTHS, Customer, offer_amounts, yearly_quantity
from bolletta.tariffs.book import offer_ids
from bolletta.tariffs.energy import EVERY_BAND, Formulation
from bolletta.tariffs.offer import Offer
from bolletta.tariffs.rate_book import unknown_name
from bolletta.tariffs.terms import terms_in

Row = dict[str, Any]

_CENT = Decimal("0.01")
_MADE_OF = {"F0": ("F1", "F2", "F3"), "F23": ("F2", "F3"), "F13": ("F1", "F3"), "F12": ("F1", "F2")}


@dataclass(frozen=True)
class Request:
    """The key `all` stands for a figure that is not given by band."""

    offer: str
    month: date
    annual_kwh: dict[str, Decimal]
    power_kw: Decimal
    use: str
    index_eur_mwh: dict[str, Decimal] | None = None
    formulation: str | None = None
    voltage: str = "BT"


def portale_quotes(home: Home, requests: Sequence[Request]) -> list[dict[str, Decimal]]:
    """Several at once cost little more than one."""
    months = sorted({add_months(_quarter_of(request.month), step) for request in requests for step in range(3)})
    with Session(home) as session:
        offers = {request.offer for request in requests}
        book = build_market(session, current_parts(home), months_table(months), offers=offers, is_quote=True)
        if unknown := offers - book.offers.keys():
            raise UsageError(unknown_name(min(unknown), offer_ids(home), "offer"))
        return [_quote(session, book.offers[request.offer], request) for request in requests]


def _quarter_of(month: date) -> date:
    return month.replace(month=month.month - (month.month - 1) % 3)


def _quote(session: Session, offer: Offer, request: Request) -> dict[str, Decimal]:
    refuse_eur_kwh((request.index_eur_mwh or {}).values())
    session.set(**{name: getattr(request, name) for name in ("offer", "month", "use", "voltage", "power_kw")})
    rates = session.rows(sql_text("what_if/portale_quarter_rates"))
    (rules,) = session.rows("from month_rules where month = ?", [request.month])
    loaded_index = session.rows("select band, pun_eur_mwh from month_index where month = ?", [request.month])
    _require_what_it_needs(request, offer, rates)
    index_eur_mwh = request.index_eur_mwh or {row["band"]: row["pun_eur_mwh"] for row in loaded_index}
    customer = Customer(
        first_month=_quarter_of(request.month),
        use=request.use,
        power_kw=request.power_kw,
        formulation=_formulation(request, offer),
        total_kwh=sum(request.annual_kwh.values(), Decimal(0)),
        kwh_by_band=_kwh_by_band(request, rules),
        index_eur_kwh={band: price / KWH_PER_MWH for band, price in _with_f23(index_eur_mwh, rules).items()},
        loss_factor=rates[0]["loss_factor"],
        vat_rate=rates[0]["vat_rate"],
    )
    regulated: dict[str, Decimal] = defaultdict(Decimal)
    excise_measures = _excise_measures(customer, rules)
    for rate in rates:
        quantity = (
            excise_measures[rate["measure"]] if rate["section"] == "excise" else yearly_quantity(rate["unit"], customer)
        )
        regulated[rate["section"]] += quantity * rate["price_eur"] if quantity else 0
    return _totals(offer, customer, regulated)


def _require_what_it_needs(request: Request, offer: Offer, rates: list[Row]) -> None:
    if not rates:
        raise UsageError(f"no tariff class is for {request.use} in {request.voltage}")
    missing = [name for name in ("loss_factor", "vat_rate") if rates[0][name] is None]
    missing += [f"{rate['rate']} ({rate['missing_months']})" for rate in rates if rate["missing_months"]]
    if missing:
        raise BollettaError(f"no quote for {request.month:%Y-%m}: no value of {', '.join(dict.fromkeys(missing))}")
    if undecided := sorted({term.name for term in terms_in(offer) if offer.terms[term.name] is None}):
        raise BollettaError(f"no quote: {request.offer} has no default for term_{undecided[0]}")


def _formulation(request: Request, offer: Offer) -> Formulation:
    choices = offer.formulations_of(offer.energy[0].model_copy(update={"formulation": None}))
    if request.formulation and request.formulation not in choices:
        raise UsageError(f"{request.offer} has no formulation {request.formulation}: choose {' or '.join(choices)}")
    return next((choice for choice in choices if choice == request.formulation), offer.formulations[0])


def _kwh_by_band(request: Request, rules: Row) -> dict[str, Decimal]:
    """Every band that follows from what was given."""
    kwh, total = dict(request.annual_kwh), sum(request.annual_kwh.values(), Decimal(0))
    if kwh.keys() in ({EVERY_BAND}, {"F0"}):
        kind = "business" if request.use == "business" else "household"
        kwh = {band: total * rules[f"{kind}_{band.lower()}_share"] for band in ("F1", "F2")}
        kwh["F3"] = total - kwh["F1"] - kwh["F2"]
    if kwh.keys() <= set(_MADE_OF["F0"]):
        if missing := [band for band in _MADE_OF["F0"] if band not in kwh]:
            raise UsageError(f"--kwh lacks {' and '.join(missing)}: write {missing[0]}=0 for no consumption")
        kwh |= {band: sum((kwh[part] for part in parts), Decimal(0)) for band, parts in _MADE_OF.items()}
    return kwh | {"F0": total}


def _with_f23(index: dict[str, Decimal], rules: Row) -> dict[str, Decimal]:
    index = {band: price for band, price in index.items() if price is not None}
    if not {"F2", "F3"} <= index.keys():
        return index
    weight = rules["f23_weight_of_f2"]
    return {"F23": index["F2"] * weight + index["F3"] * (1 - weight)} | index


def _excise_measures(customer: Customer, rules: Row) -> dict[str, Decimal]:
    """The rules' thresholds are monthly."""
    kwh = customer.total_kwh / MONTHS
    has_allowance = customer.use == "resident" and customer.power_kw <= rules["excise_exempt_max_kw"]
    allowance = min(kwh, rules["excise_exempt_kwh"]) if has_allowance else Decimal(0)
    is_low_power = customer.power_kw <= rules["excise_low_power_max_kw"]
    excess = max(kwh - rules["excise_low_power_clawback_from_kwh" if is_low_power else "excise_clawback_from_kwh"], 0)
    first_tier, pays_flat = min(kwh, rules["excise_first_tier_kwh"]), kwh > rules["excise_second_tier_kwh"]
    monthly = {
        "excise_household": kwh - allowance,
        "excise_clawback": min(allowance, excess),
        "excise_exempt": 0,
        "excise_first_tier": first_tier,
        "excise_second_tier": 0 if pays_flat else kwh - first_tier,
        "excise_flat": int(pays_flat),
    }
    return {measure: Decimal(quantity) * MONTHS for measure, quantity in monthly.items()}


def _totals(offer: Offer, customer: Customer, regulated: dict[str, Decimal]) -> dict[str, Decimal]:
    sums: dict[str, Decimal] = defaultdict(Decimal)
    for amount in offer_amounts(offer, customer, regulated):
        if amount.vat_rate is None:
            sums["after_vat"] += amount.eur
        else:
            sums[amount.section if amount.section in ("network", "system", "excise") else "sales"] += amount.eur
            sums["vat"] += amount.eur * amount.vat_rate / 100
    totals = {
        **{f"{name}_eur": sums[name] for name in ("sales", "network", "system")},
        "total_eur": sums["sales"] + sums["network"] + sums["system"],
        **{f"{name}_eur": sums[name] for name in ("excise", "vat", "after_vat")},
        "with_taxes_eur": sum(sums.values(), Decimal(0)),
    }
    return {name: amount.quantize(_CENT, ROUND_HALF_UP) + 0 for name, amount in totals.items()}
