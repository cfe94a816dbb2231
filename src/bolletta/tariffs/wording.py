"""An offer's clauses in words: in Italian for the bill, in English for `explain`.

What the lines and the price table already show (a plain fee, a plain spread) is left out.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path
from typing import Literal

from bolletta.tariffs.book import parse_offer
from bolletta.tariffs.charges import Charge
from bolletta.tariffs.energy import EVERY_BAND, MONTHS_OF_INDEX, Hours, Part, Phase, Priced
from bolletta.tariffs.limits import LAST_MONTH, Condition, Range, Tier
from bolletta.tariffs.offer import Offer
from bolletta.tariffs.phrases import MONTH_NAMES, PHRASES
from bolletta.tariffs.rate_book import shipped_catalogue
from bolletta.tariffs.terms import Term

_SWAP_MARKS = str.maketrans(",.", ".,")


@dataclass(frozen=True)
class Wording:
    """The words for one contract, from a day on: clauses that have ended, or need another option, are left out."""

    offer: Offer
    language: Literal["it", "en"]
    since: date = date.min
    terms: Mapping[str, Decimal] = field(default_factory=dict)
    options: Collection[str] = ()

    def sentences(self) -> list[str]:
        clauses = (*self._energy(), *self._own_bands(), *self._charges(), *self._whole_offer())
        return [f"{clause[0].upper()}{clause[1:]}." for clause in dict.fromkeys(clauses)]

    def _say(self, phrase: str, *values: object) -> str:
        return PHRASES[phrase][self.language == "en"].format(*values)

    def _value(self, number: Decimal) -> Decimal:
        if isinstance(number, Term) and number.name in self.terms:
            return self.terms[number.name] * number.sign
        return number

    def _number(self, number: Decimal, times: int = 1) -> str:
        text = f"{(self._value(number) * times).normalize():,f}"
        return text.translate(_SWAP_MARKS) if self.language == "it" else text

    def _money(self, number: Decimal) -> str:
        """3.90 rather than 3.9."""
        text = self._number(number)
        return text + "0" * (text[-2:-1] == ("," if self.language == "it" else "."))

    def _day(self, day: date) -> str:
        return f"{day:%d/%m/%Y}" if self.language == "it" else day.isoformat()

    def _listed(self, words: list[str]) -> str:
        return self._say("and", ", ".join(words[:-1]), words[-1]) if len(words) > 1 else words[0]

    def _concerns(self, when: Condition) -> bool:
        return (when.last_day or date.max) >= self.since and when.option in (None, *self.options)

    def _range(self, limits: Range, unit: str) -> str:
        ends = (("above", limits.above), ("up_to", limits.up_to))
        return " ".join(self._say(word, self._number(end)) for word, end in ends if end is not None) + f" {unit}"

    def _tier(self, tier: Tier) -> str:
        return self._say("tier", self._range(tier, self._say(f"kwh_a_{tier.per}")))

    def _months(self, ranges: list[tuple[int, int]]) -> str:
        return self._listed(
            [
                self._say(
                    "in_month" if first == last else "from_month" if last == LAST_MONTH else "in_months", first, last
                )
                for first, last in ranges
            ]
        )

    def _when(self, when: Condition) -> list[str]:
        names = MONTH_NAMES[self.language == "en"]
        calendar = [names[month - 1] for first, last in when.calendar_months or () for month in range(first, last + 1)]
        words = [
            when.first_day and self._say("from_day", self._day(when.first_day)),
            when.last_day and self._say("to_day", self._day(when.last_day)),
            when.months and self._say("of_contract", self._months(when.months)),
            calendar and self._say("in_calendar", self._listed(calendar)),
            when.option and self._say("option", when.option),
            when.payment and self._say(f"payment_{when.payment}"),
            when.paperless is not None and self._say("paperless" if when.paperless else "paper"),
            when.curve is not None and self._say("curve" if when.curve else "no_curve"),
            when.uses and self._say("uses", self._listed([self._say(use) for use in when.uses])),
            when.power_kw and self._say("power", self._range(when.power_kw, "kW")),
            when.annual_kwh and self._say("consumption", self._range(when.annual_kwh, self._say("kwh_a_year"))),
        ]
        return [word for word in words if isinstance(word, str)]

    def _by_band(self, values: dict[str, Decimal], unit: str = "") -> str:
        return ", ".join(
            f"{self._number(value)}{unit}" + ("" if len(values) == 1 and band == EVERY_BAND else f" {self._in(band)}")
            for band, value in values.items()
        )

    def _in(self, band: str) -> str:
        return self._say("other_bands") if band == EVERY_BAND else self._say("in_band", band)

    def _price(self, priced: Priced, index: str | None) -> str:
        before, after = (
            self._by_band(prices, f" {self._say('EUR/kWh')}") if any(map(self._value, prices.values())) else None
            for prices in (priced.before_losses, priced.after_losses)
        )
        lossy = " + ".join(filter(None, (index, before)))
        return " + ".join(filter(None, (lossy and self._say("with_losses", lossy), after))) or self._say("free")

    def _energy(self) -> Iterator[str]:
        for number, phase in enumerate(self.offer.energy, 1):
            when = _until_replaced(phase, self.offer.energy[number:])
            if when is None or not self._concerns(when):
                continue
            limits = "".join(f"{words}, " for words in self._when(when))
            if not phase.when.is_always:
                index = None if phase.index == "none" else self._index(phase)
                yield limits + self._say("energy_costs", self._price(phase, index))
            yield from (limits + words for words in self._index_rules(phase))
            yield from (limits + self._part(part, phase) for part in phase.parts)

    def _index(self, phase: Phase) -> str:
        is_whole = all(self._value(factor) == 1 for factor in phase.index_factor.values())
        return self._say(phase.index) + ("" if is_whole else f" × {self._by_band(phase.index_factor)}")

    def _index_rules(self, phase: Phase) -> Iterator[str]:
        if phase.lag_months or MONTHS_OF_INDEX.get(phase.index, 1) > 1:
            lag = self._say("lag_one" if phase.lag_months == 1 else "lag", phase.lag_months) * bool(phase.lag_months)
            may_be_open = phase.lag_months < MONTHS_OF_INDEX[phase.index] - 1
            yield self._say("index_is", self._say(phase.index), lag) + self._say("on_account") * may_be_open
        for bound, value in (("cap", phase.cap), ("floor", phase.floor)):
            if value is not None:
                yield self._say(bound, self._number(value))
        if phase.factor_without_curve:
            yield self._say("without_curve", self._by_band(phase.factor_without_curve))

    def _part(self, part: Part, phase: Phase) -> str:
        scope = [
            part.share is not None and self._say("share", self._number(part.share, 100)),
            part.kwh and self._tier(part.kwh),
            part.allowance_kwh is not None and self._say("allowance", self._number(part.allowance_kwh)),
        ]
        kwh = next((words for words in scope if isinstance(words, str)), self._say("all_kwh"))
        price = self._price(part, self._index(phase) if part.indexed else None)
        return f"{part.description}: {price} {kwh}" + (f" {self._in(part.band)}" if part.band else "")

    def _own_bands(self) -> Iterator[str]:
        for number, (band, listed) in enumerate(self.offer.own_bands.items()):
            yield self._say("own_band", band, "; ".join(self._hours(hours, is_first=not number) for hours in listed))

    def _hours(self, hours: Hours, *, is_first: bool) -> str:
        if not hours.model_fields_set and not is_first:
            return self._say("other_hours")
        days = self._listed([self._say(day) for day in hours.days]) if "days" in hours.model_fields_set else None
        return f"{days or self._say('every_day')} {hours.first_hour:02}:00–{hours.end_hour:02}:00"

    def _charges(self) -> Iterator[str]:
        charges = [charge for charge in self.offer.charges if self._concerns(charge.when)]
        changing = {charge.component for charge in charges if not charge.is_plain}
        for component in dict.fromkeys(charge.component for charge in charges if charge.component in changing):
            own = [charge for charge in charges if charge.component == component]
            yield f"{own[0].description}: {'; '.join(map(self._charge, own))}"

    def _charge(self, charge: Charge) -> str:
        price = self._value(charge.price)
        is_percent = charge.unit == "percent"
        amount = f"{self._number(abs(price))}%" if is_percent else f"{self._money(abs(price))} {self._say(charge.unit)}"
        discount = self._say("percent_off" if is_percent else "discount", amount)
        bases = self._listed([self._base(name) for name in charge.of])
        is_monthly = charge.when.months or charge.when.calendar_months
        due = "at_exit" if charge.due == "exit" else "each_month" if is_monthly else "once"
        words = [
            discount if price < 0 else amount if price else self._say("nothing"),
            is_percent and self._say("of" if price < 0 else "percent_of", bases),
            charge.kwh and self._tier(charge.kwh),
            charge.band and self._in(charge.band),
            charge.unit == "EUR" and self._say(due),
            *self._when(charge.when),
            charge.term_months and self._say("term_renews" if charge.renews else "term_ends", charge.term_months),
            charge.after_vat and self._say("after_vat"),
            charge.vat_included and self._say("vat_included"),
        ]
        return " ".join(word for word in words if isinstance(word, str))

    def _base(self, name: str) -> str:
        described = {charge.component: f"«{charge.description}»" for charge in self.offer.charges}
        return self._say(f"base_{name}") if f"base_{name}" in PHRASES else described[name]

    def _whole_offer(self) -> Iterator[str]:
        offer = self.offer
        for name, values in offer.rates.items():
            entry = shipped_catalogue().get(name)
            for own in values:
                if entry and (own.last_month or date.max) >= self.since.replace(day=1):
                    until = self._say("to_month", f"{own.last_month:%m/%Y}") if own.last_month else ""
                    price = f"{self._number(own.value)} {self._say(own.unit or entry.unit)}"
                    yield self._say("own_rate", entry.description, price, f"{own.first_month:%m/%Y}", until)
        if offer.all_inclusive:
            yield self._say("all_inclusive")
        if instalment := offer.instalment:
            vat = self._say("vat_included" if instalment.vat_included else "plus_vat")
            yield self._say("instalment", self._money(instalment.eur), vat, self._say(f"settled_{instalment.settled}"))
        if offer.whole_kwh:
            yield self._say("whole_kwh")
        if "index_decimals" in offer.model_fields_set:
            yield self._say("index_decimals", offer.index_decimals)
        if offer.excise_thresholds == "by_days":
            yield self._say("excise_by_days")
        if self.terms:
            agreed = [f"{name} = {self._number(value)}" for name, value in self.terms.items()]
            yield self._say("own_terms", self._listed(agreed))


def _until_replaced(phase: Phase, later: list[Phase]) -> Condition | None:
    """When the phase holds, given the later ones that take over for good from a month or a day. None if never."""
    when = phase.when
    last_month = min((each.from_month - 1 for each in later if each.when.is_always), default=LAST_MONTH)
    months = [(max(first, phase.from_month), min(last, last_month)) for first, last in when.months or [(1, LAST_MONTH)]]
    months = [(first, last) for first, last in months if first <= last]
    eves = [
        each.when.first_day - timedelta(days=1)
        for each in later
        if each.when.first_day and each.when.model_fields_set == {"first_day"} and each.from_month <= phase.from_month
    ]
    last_day = min(filter(None, (when.last_day, *eves)), default=None)
    if not months or (last_day or date.max) < (when.first_day or date.min):
        return None
    return when.model_copy(update={"months": None if months == [(1, LAST_MONTH)] else months, "last_day": last_day})


def recorded_offer(definition: bytes | None) -> Offer | None:
    """The offer as a run recorded its file. Format 1 did not, and had no clause that needs words."""
    return parse_offer(definition, Path("the recorded offer")) if definition else None
