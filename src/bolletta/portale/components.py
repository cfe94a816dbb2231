"""The seller's own prices, `ComponenteImpresa`: its fees, and the rows that make up the price of energy."""

from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import combinations
from xml.etree.ElementTree import Element

from bolletta.portale.bands import Scheme
from bolletta.portale.elements import Period, Tier, choice, code, codes, filled, text
from bolletta.portale.filed import Filed, LeftOut, check_prices, number, plain

PER_KWH = "EUR/kWh"
UNITS = {"01": "EUR/year", "02": "EUR/kW/year", "03": PER_KWH, "05": "EUR"}

_FEE, _SALES, _ENERGY, _ONE_OFF, _GREEN = "01", "02", "04", "05", "06"
_NAMES = {
    "EUR/year": ("sales_fee", "Commercializzazione, quota fissa"),
    "EUR/kW/year": ("power_fee", "Commercializzazione, quota potenza"),
    PER_KWH: ("energy_fee", "Commercializzazione, quota energia"),
    "EUR": ("one_off_fee", "Corrispettivo una tantum"),
}


@dataclass(frozen=True)
class Price:
    eur: Decimal
    band: str | None  # None but on a price by the kWh
    tier: Tier
    period: Period
    is_fixed: bool | None  # under a mixed offer

    @property
    def is_default(self) -> bool:
        return self.tier.is_whole and not self.period.when


@dataclass(frozen=True)
class Component:
    """The rows of one component that have one unit."""

    name: str
    area: str
    is_optional: bool
    unit: str
    prices: list[Price]

    @property
    def is_green_option(self) -> bool:
        return self.is_optional and self.area == _GREEN


def add_components(filed: Filed, offer: Element, scheme: Scheme) -> list[Component]:
    """Add every fee to the charges, and return the components that add up to the price of energy."""
    components = [each for element in filled(offer, "ComponenteImpresa") for each in _read(filed, element, scheme)]
    if any(each.is_optional and not each.is_green_option for each in components):
        filed.warn("optional_component", "A component marked optional is billed to all: only green energy is a choice.")
    by_kwh = [each for each in components if each.unit == PER_KWH and not each.is_green_option]
    priced = {each.area for each in by_kwh if any(price.eur for price in each.prices)}
    main_area = next((area for area in (_ENERGY, _GREEN, _SALES) if area in priced), _ENERGY)
    if main_area != _ENERGY:
        filed.warn("price_elsewhere", f"MACROAREA 04 has no price, so the price of energy is that in {main_area}.")
    energy = [each for each in by_kwh if each.area == main_area or not _is_one_price(each, scheme)]
    if len(summed := [each for each in by_kwh if any(price.eur for price in each.prices)]) > 1:
        terms = " + ".join(f"{plain(each.prices[0].eur)} {each.name}".strip() for each in summed)
        filed.warn("several_prices", f"Several prices by the kWh are all billed: {terms}.")

    has_yearly_fee = any(each.unit == "EUR/year" and each.area == _FEE for each in components)
    for component in (each for each in components if not any(each is part for part in energy)):
        _add_fee(filed, _with_true_unit(filed, component, has_yearly_fee=has_yearly_fee), scheme)
    fees = [charge for charge in filed.fields.get("charges", ()) if charge["unit"] == "EUR/year"]
    filed.check_yearly_fee(sum((charge["price"] for charge in fees), Decimal(0)))
    return energy


def widest_first(periods: set[Period]) -> list[Period]:
    """The order in which a later period overrides an earlier one."""
    ordered = sorted(periods, key=lambda period: (period.width, period.calendar_months), reverse=True)
    if not all(wide.holds(narrow) or wide.is_apart_from(narrow) for wide, narrow in combinations(ordered, 2)):
        raise LeftOut("its prices have periods that overlap, and the file does not say which wins")
    return ordered


def _read(filed: Filed, element: Element, scheme: Scheme) -> list[Component]:
    name, by_unit = text(element, "NOME"), dict[str, list[Price]]()
    rows = filled(element, "IntervalloPrezzi")
    is_one_price = len({text(row, "PREZZO") for row in rows}) == 1
    for row in rows:
        unit = choice(row, "UNITA_MISURA", UNITS)
        eur, period = number(text(row, "PREZZO"), "PREZZO"), Period.read(row)
        tier = Tier.read(row, "CONSUMO_DA", "CONSUMO_A")
        is_fixed = choice(row, "TIPO_PREZZO", {"01": True, "02": False, "": None})
        band_codes = [] if is_one_price and scheme.formulation == "mono" else codes(row, "FASCIA_COMPONENTE")
        bands: list[str | None] = [*scheme.bands_named(band_codes)] if unit == PER_KWH else [None]
        by_unit.setdefault(unit, []).extend(Price(eur, band, tier, period, is_fixed) for band in bands)
    is_optional = choice(element, "TIPOLOGIA", {"01": False, "": False, "02": True})
    return [
        Component(name, code(element, "MACROAREA"), is_optional, unit, _completed(filed, prices, scheme))
        for unit, prices in by_unit.items()
    ]


def _completed(filed: Filed, rows: list[Price], scheme: Scheme) -> list[Price]:
    """Each price once, and a default for each band that has a row."""
    prices = list(dict.fromkeys(rows))
    if len(prices) < len(rows):
        filed.warn("repeated_row", "A component repeats a row, which is billed once.")
    if len({(price.band, price.tier, price.period) for price in prices}) < len(prices):
        raise LeftOut("a component has two prices for the same band, tier and period")
    bands = dict.fromkeys(price.band for price in prices)
    if None not in bands and (lacking := [band for band in scheme.bands if band not in bands]):
        filed.warn("band_without_price", f"A component has no row for {', '.join(lacking)}, where it counts as 0.")
    for band in bands:
        own = [price for price in prices if price.band == band]
        if not any(price.is_default for price in own):
            last = max(own, key=lambda price: (price.period.width, price.tier.above))
            prices.append(replace(last, tier=Tier(), period=Period()))
            words = f"A component has no price beyond its tiers or periods, so its last, {plain(last.eur)}, goes on."
            filed.warn("no_default_price", words)
    return prices


def _is_one_price(component: Component, scheme: Scheme) -> bool:
    prices = component.prices
    return len({(price.eur, price.is_fixed) for price in prices}) == 1 and len(scheme.bands) == len(
        {price.band for price in prices}
    )


def _with_true_unit(filed: Filed, component: Component, *, has_yearly_fee: bool) -> Component:
    """The first year costs the same either way, so the Portale does not tell these apart."""
    eur, unit = plain(component.prices[0].eur), component.unit
    if (unit, component.area) == ("EUR/year", _ONE_OFF):
        filed.warn("unit", f"The one-off fee of {eur} is filed in EUR a year; it is billed once.")
        return replace(component, unit="EUR")
    if unit == "EUR" and component.area != _ONE_OFF:
        is_once = has_yearly_fee and component.area == _FEE
        billed = "once" if is_once else "every year"
        filed.warn("unit", f"The fee of {eur} EUR has no period and is not filed as a one-off; it is billed {billed}.")
        return component if is_once else replace(component, unit="EUR/year")
    return component


def _add_fee(filed: Filed, component: Component, scheme: Scheme) -> None:
    if not any(price.eur for price in component.prices):
        return
    stem, description = ("green", "Energia verde") if component.area == _GREEN else _NAMES[component.unit]
    description = component.name or description
    option = {"option": "green"} if component.is_green_option else {}
    defaults = [price for price in component.prices if price.is_default]
    if component.unit == PER_KWH:
        check_prices({str(price.band): price.eur for price in defaults}, is_spread=True)
        if _is_one_price(component, scheme):
            filed.add_charge(filed.unused_component(stem), description, defaults[0].eur, PER_KWH, when=option)
            return
        if len(defaults) < len(component.prices):
            raise LeftOut("its green option has prices by tier or period")
        for price in defaults:
            name, words = filed.unused_component(stem), f"{description} {price.band}"
            filed.add_charge(name, words, price.eur, PER_KWH, when=option, band=price.band)
        return
    name, (default,) = filed.unused_component(stem), defaults
    filed.add_charge(name, description, default.eur, component.unit, when=option)
    if all(price.eur == default.eur for price in component.prices):
        return
    if component.unit == "EUR" and any(price.period.when for price in component.prices):
        raise LeftOut("a one-off fee has a period")
    for period in widest_first({price.period for price in component.prices}):
        for price in sorted(component.prices, key=lambda price: not price.tier.is_whole):
            if price.period == period and not price.is_default:
                when = option | period.when | ({} if price.tier.is_whole else {"annual_kwh": price.tier.limits})
                filed.add_charge(name, description, price.eur, component.unit, when=when)
    if not all(price.tier.is_whole for price in component.prices):
        filed.warn("tiers", "A fee goes by yearly consumption, so contracts need annual_kwh.")
