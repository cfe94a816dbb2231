"""What an offer's own prices come to over twelve even months, for a customer who meets no optional condition."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from bolletta.civil_time import add_months
from bolletta.errors import BollettaError, UsageError
from bolletta.tariffs.charges import Charge
from bolletta.tariffs.energy import Formulation, Part, Phase, Priced, for_band
from bolletta.tariffs.limits import Condition, Range, Tier
from bolletta.tariffs.offer import Offer

MONTHS, KWH_PER_MWH = 12, 1000
_DAYS = 365
_NOTHING = Decimal(0)


@dataclass(frozen=True)
class Customer:
    first_month: date
    use: str
    power_kw: Decimal
    formulation: Formulation
    total_kwh: Decimal
    kwh_by_band: dict[str, Decimal]
    index_eur_kwh: dict[str, Decimal]
    loss_factor: Decimal
    vat_rate: Decimal

    def kwh_in(self, band: str) -> Decimal:
        if band not in self.kwh_by_band:
            raise UsageError(f"this offer prices the band {band}: give each of its bands in --kwh, as {band}=N,...")
        return self.kwh_by_band[band]


@dataclass(frozen=True)
class Amount:
    section: str
    eur: Decimal
    vat_rate: Decimal | None  # None after VAT
    component: str = ""
    band: str | None = None


def offer_amounts(offer: Offer, customer: Customer, regulated_eur: dict[str, Decimal]) -> Iterator[Amount]:
    """Month by month, with the year's regulated amounts by section, of which a percentage may be taken."""
    for month in range(1, MONTHS + 1):
        phases = [phase for phase in offer.energy if phase.from_month <= month and _holds(phase.when, month, customer)]
        if not phases:
            raise BollettaError(f"no quote: no price of energy holds in month {month} for this customer")
        amounts = [Amount(section, eur / MONTHS, customer.vat_rate) for section, eur in regulated_eur.items()]
        amounts += _energy(offer, phases[-1], customer)
        charges = {charge.component: charge for charge in offer.billed_charges if _is_due(charge, month, customer)}
        amounts += [
            _charged(each, _quantity(each, customer), customer) for each in charges.values() if each.unit != "percent"
        ]
        yield from amounts
        yield from (
            _charged(each, _base(each, amounts) / 100, customer) for each in charges.values() if each.unit == "percent"
        )


def yearly_quantity(unit: str, customer: Customer) -> Decimal:
    return {
        "EUR/kWh": customer.total_kwh,
        "EUR/kWh_with_losses": customer.total_kwh * (1 + customer.loss_factor),
        "EUR/year": Decimal(1),
        "EUR/month": Decimal(MONTHS),
        "EUR/day": Decimal(_DAYS),
        "EUR/kW/year": customer.power_kw,
        "EUR/kW/month": customer.power_kw * MONTHS,
    }[unit]


def _holds(when: Condition, month: int, customer: Customer) -> bool:
    """A date counts for the month whose middle it covers."""
    day = add_months(customer.first_month, month - 1).replace(day=15)
    return (
        all(choice is None for choice in (when.option, when.payment, when.paperless))
        and not when.curve
        and (when.first_day or day) <= day <= (when.last_day or day)
        and _is_among(month, when.months)
        and _is_among(day.month, when.calendar_months)
        and (when.uses is None or customer.use in when.uses)
        and _is_within(customer.power_kw, when.power_kw)
        and _is_within(customer.total_kwh, when.annual_kwh)
    )


def _is_among(month: int, ranges: list[tuple[int, int]] | None) -> bool:
    return ranges is None or any(first <= month <= last for first, last in ranges)


def _is_within(value: Decimal, limits: Range | None) -> bool:
    return limits is None or (
        (limits.above is None or value > limits.above) and (limits.up_to is None or value <= limits.up_to)
    )


def _is_due(charge: Charge, month: int, customer: Customer) -> bool:
    if charge.unit == "EUR" and (charge.due == "exit" or (charge.when.months is None and month > 1)):
        return False
    return _holds(charge.when, month, customer)


def _in_tier(yearly_kwh: Decimal, tier: Tier) -> Decimal:
    times = MONTHS if tier.per == "month" else 1
    top = yearly_kwh if tier.up_to is None else min(yearly_kwh, tier.up_to * times)
    return max(top - (tier.above or 0) * times, _NOTHING)


def _quantity(charge: Charge, customer: Customer) -> Decimal:
    """In one month."""
    if charge.unit == "EUR":
        return Decimal(1)
    if not charge.unit.startswith("EUR/kWh"):
        return yearly_quantity(charge.unit, customer) / MONTHS
    kwh = customer.kwh_in(charge.band or "F0")
    losses = customer.loss_factor if charge.unit == "EUR/kWh_with_losses" else 0
    return (_in_tier(kwh, charge.kwh) if charge.kwh else kwh) * (1 + losses) / MONTHS


def _base(charge: Charge, amounts: list[Amount]) -> Decimal:
    named = (amount for amount in amounts if amount.section in charge.of or amount.component in charge.of)
    return sum((amount.eur for amount in named if charge.band in (None, amount.band)), _NOTHING)


def _charged(charge: Charge, quantity: Decimal, customer: Customer) -> Amount:
    vat_rate = customer.vat_rate if charge.vat_rate is None else charge.vat_rate
    eur = quantity * charge.price / (1 + vat_rate / 100 if charge.vat_included else 1)
    return Amount(charge.section, eur, None if charge.after_vat else vat_rate, charge.component)


def _energy(offer: Offer, phase: Phase, customer: Customer) -> Iterator[Amount]:
    """In one month."""
    kwh = {band: customer.kwh_in(band) for band in offer.bands_of(phase.formulation or customer.formulation)}
    if sum(kwh.values()) != customer.total_kwh:
        raise UsageError(f"--kwh has bands other than this offer's, which are {', '.join(kwh)}")
    left = dict(kwh)
    shares: list[tuple[Priced, bool, str, Decimal]] = []
    for part in phase.parts:
        for band, wanted in _wanted_by(part, kwh).items():
            shares.append((part, part.indexed, band, taken := min(wanted, left[band])))
            left[band] -= taken
    shares += [(phase, phase.index != "none", band, rest) for band, rest in left.items()]
    for priced, is_indexed, band, yearly_kwh in shares:
        if yearly_kwh:
            before = (_index(phase, band, customer) if is_indexed else 0) + (for_band(priced.before_losses, band) or 0)
            price = before * (1 + customer.loss_factor) + (for_band(priced.after_losses, band) or 0)
            yield Amount("sales", yearly_kwh * price / MONTHS, customer.vat_rate, "energy", band)


def _wanted_by(part: Part, kwh: dict[str, Decimal]) -> dict[str, Decimal]:
    if part.band and part.band.islower() and part.band not in (*kwh, "peak", "offpeak"):
        raise BollettaError(f"no quote: the Portale's rules do not say how many kWh fall in the hours of {part.band}")
    open_kwh = {band: amount for band, amount in kwh.items() if part.band in (None, band) and amount}
    total = sum(open_kwh.values(), _NOTHING)
    if part.share is not None:
        wanted = total * part.share
    elif part.kwh:
        wanted = _in_tier(total, part.kwh)
    else:
        wanted = total if part.allowance_kwh is None else min(total, part.allowance_kwh)
    return {band: wanted * amount / total for band, amount in open_kwh.items()}


def _index(phase: Phase, band: str, customer: Customer) -> Decimal:
    if (index := for_band(customer.index_eur_kwh, band)) is None:
        raise BollettaError(f"no quote: the index of {band} is not known: give it in --index, as {band}=EUR_MWH")
    index = index if phase.cap is None else min(index, phase.cap)
    index = index if phase.floor is None else max(index, phase.floor)
    return index * (for_band(phase.index_factor, band) or 1)
