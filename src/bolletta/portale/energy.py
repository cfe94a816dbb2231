"""The price of energy: the index, and the seller's prices by the kWh as phases and parts."""

import re
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from xml.etree.ElementTree import Element

from bolletta.portale.bands import Scheme
from bolletta.portale.components import Component, widest_first
from bolletta.portale.elements import Period, Tier, choice, code, codes, figure, filled, text
from bolletta.portale.filed import Fields, Filed, LeftOut, check_prices, plain

_INDICES = {"12": "monthly", "08": "two_monthly", "01": "quarterly"}
_OTHER_INDICES = {"05": "PE, the protected service's price", "99": "an index that the file does not name"}
# One plus the losses in low voltage, today's and those of earlier years.
_LIKE_LOSSES = (Decimal("1.1"), Decimal("1.104"))


@dataclass(frozen=True)
class _Index:
    kind: str
    factors: dict[str, Decimal]  # of the bands that it applies to


@dataclass(frozen=True)
class _Cell:
    """What a kWh costs in one period, tier and band."""

    eur: Decimal
    is_indexed: bool


_Table = dict[Tier, dict[str, _Cell]]


def add_energy(filed: Filed, offer: Element, scheme: Scheme, components: list[Component], kind: str) -> None:
    """`kind` is fixed, variable or mixed."""
    index = None if kind == "fixed" else _read_index(filed, offer, scheme)
    prices = [price for component in components for price in component.prices]
    if index and not prices:
        filed.warn("no_spread", "There is no price by the kWh, so energy costs the index alone.")
    edges = sorted({0, *(edge for price in prices for edge in (price.tier.above, price.tier.up_to or 0))})
    tiers = [Tier(above, up_to or None) for above, up_to in pairwise([*edges, 0])]
    phases = []
    for period in widest_first({Period(), *(price.period for price in prices)}):
        table = {
            tier: {band: _cell(components, index, kind, period, tier, band) for band in scheme.bands} for tier in tiers
        }
        phases.append((period, _phase(filed, table, index)))
    if all(phase == phases[0][1] for _, phase in phases):
        del phases[1:]
    filed.fields["energy"] = [({"when": period.when} if period.when else {}) | phase for period, phase in phases]
    if index:
        _check_factors(filed, offer, index, has_spread=any(price.eur for price in prices))


def _read_index(filed: Filed, offer: Element, scheme: Scheme) -> _Index:
    kinds, factors = set(), dict[str, Decimal]()
    for reference in filled(offer, "RiferimentiPrezzoEnergia"):
        if other := _OTHER_INDICES.get(code(reference, "IDX_PREZZO_ENERGIA")):
            raise LeftOut(f"it is indexed to {other}")
        kinds.add(choice(reference, "IDX_PREZZO_ENERGIA", _INDICES))
        factor = figure(reference, "COEFFICIENTE")
        if factor == 0:
            raise LeftOut("the COEFFICIENTE of its index is 0")
        for band in scheme.bands_named(codes(reference, "FASCIA_PREZZO")):
            factors[band] = factors.get(band, Decimal(0)) + (factor or 1)
    if len(kinds) != 1:
        raise LeftOut("it mixes indexes of different periods" if kinds else "it is variable and names no index")
    (kind,) = kinds
    if kind != "monthly":
        filed.warn("index_period", "The file does not say which months the index averages: set lag_months if it lags.")
    if filed.code[9:10].upper() == "O":
        filed.warn("hourly", "The code says hourly, but the index is billed as filed: write `index: hourly` if it is.")
    return _Index(kind, factors)


def _check_factors(filed: Filed, offer: Element, index: _Index, *, has_spread: bool) -> None:
    for factor in sorted(set(index.factors.values()) - {Decimal(1)}):
        # A percentage spread is filed with no other spread.
        speaks_of_losses = re.search("perdit", text(offer, "DettaglioOfferta/DESCRIZIONE"), re.IGNORECASE)
        if _LIKE_LOSSES[0] <= factor <= _LIKE_LOSSES[1] and (has_spread or speaks_of_losses):
            raise LeftOut(f"its COEFFICIENTE of {plain(factor)} stands for the losses, which would count twice")
        if factor > 1 and len(filled(offer, "RiferimentiPrezzoEnergia")) > len(index.factors):
            raise LeftOut(f"it lists its index more than once, which would count {plain(factor)} times")
        filed.warn("coefficient", f"The index, and not the spread, is multiplied by {plain(factor)} before losses.")


def _cell(components: list[Component], index: _Index | None, kind: str, period: Period, tier: Tier, band: str) -> _Cell:
    """Of each component, the narrowest row that holds."""
    rows = []
    for component in components:
        holding = [
            price
            for price in component.prices
            if price.band == band and price.period.holds(period) and price.tier.holds(tier)
        ]
        tiered = [price.period for price in holding if not price.tier.is_whole]
        if len(set(tiered)) < len(tiered):
            raise LeftOut("a component has tiers that overlap")
        rows += sorted(holding, key=lambda price: (price.period.width, price.tier.is_whole))[:1]
    if kind == "mixed" and all(row.is_fixed is None for row in rows):
        raise LeftOut("it is mixed, and no TIPO_PREZZO says which prices are fixed")
    is_indexed = bool(index and band in index.factors) and (
        kind != "mixed" or any(row.is_fixed is False for row in rows)
    )
    return _Cell(sum((row.eur for row in rows), Decimal(0)), is_indexed)


def _phase(filed: Filed, table: _Table, index: _Index | None) -> Fields:
    for cells in table.values():
        for is_spread in (True, False):
            check_prices(
                {band: cell.eur for band, cell in cells.items() if cell.is_indexed == is_spread}, is_spread=is_spread
            )
    is_indexed = any(cell.is_indexed for cells in table.values() for cell in cells.values())
    # The phase has the price of each band's last tier of its own kind, and parts have the others.
    usual = {band: _Cell(Decimal(0), is_indexed) for band in table[next(iter(table))]}
    for cells in table.values():
        usual |= {band: cell for band, cell in cells.items() if cell.is_indexed == is_indexed}
    parts = [part for tier, cells in table.items() if cells != usual for part in _parts(tier, cells, usual)]
    phase: Fields = {"index": index.kind if index and is_indexed else "none"}
    if index and is_indexed and set(index.factors.values()) != {1}:
        phase["index_factor"] = _by_band({band: index.factors.get(band, Decimal(1)) for band in usual})
    prices = {band: cell.eur for band, cell in usual.items()}
    # One number would also price a meter without bands, on which a band's part cannot be told.
    phase["after_losses"] = prices if any("band" in part for part in parts) else _by_band(prices)
    if isinstance(phase["after_losses"], dict):
        filed.warn("no_mono_price", "There is no price without bands, so a single-register meter is held.")
    if any("kwh" in part for part in parts):
        filed.warn(
            "tiers", "Each month gets its share of the yearly tiers; the file does not say how a bill fills them."
        )
    return phase | (
        {"parts": [{"name": f"part_{count}"} | part for count, part in enumerate(parts, 1)]} if parts else {}
    )


def _parts(tier: Tier, cells: dict[str, _Cell], usual: dict[str, _Cell]) -> list[Fields]:
    def part(band: str | None, own: dict[str, _Cell]) -> Fields:
        is_indexed = any(cell.is_indexed for cell in own.values())
        name = "Energia a prezzo variabile" if is_indexed else "Energia a prezzo fisso"
        fields = {
            "description": name if tier.is_whole else f"{name}, {tier.words}",
            "band": band,
            "kwh": None if tier.is_whole else tier.limits | {"per": "year"},
            "indexed": is_indexed,
        }
        prices = _by_band({name: cell.eur for name, cell in own.items()})
        return {key: value for key, value in fields.items() if value} | {"after_losses": prices}

    if len({cell.is_indexed for cell in cells.values()}) == 1:
        return [part(None, cells)]
    if not tier.is_whole:
        raise LeftOut("within a tier, some bands are fixed and others indexed")
    return [part(band, {band: cell}) for band, cell in cells.items() if cell != usual[band]]


def _by_band(values: dict[str, Decimal]) -> Decimal | dict[str, Decimal]:
    return next(iter(values.values())) if len(set(values.values())) == 1 else values
