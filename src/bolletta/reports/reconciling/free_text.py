"""From an e-invoice's lines, named in free text, to each point's kWh and sections."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import ROUND_HALF_UP, Decimal
from functools import cache

from bolletta.documents.italian import MONTHS
from bolletta.ingest.tables.layout import fold
from bolletta.reports.reconciling.einvoices import EInvoice, Line
from bolletta.settings.reconciling import Reconciling

_CENT, _WH = Decimal("0.01"), Decimal("0.001")
# The usual names on Italian bills. The first that matches counts.
_USUAL_NAMES = {
    "other": r"deposito|bonus sociale|canone.*(tv|rai|televis)|indennizz|interess[ei]|bollo|altre partite|\bcmor\b",
    "excise": r"accis[ae]|\bimpost[ae]\b",
    "network_and_system": r"(trasporto|\brete\b).*\boneri\b",
    "system": r"oneri (generali|(di )?sistema)|\basos\b|\barim\b",
    "sales": r"materia (prima|energia)|vendita|commercializz|dispacciament|capacit|perdite|sbilanciament|\bpcv\b",
    "network": r"trasporto|distribuzione|trasmissione|contatore|\bmisura\b|\brete\b|\buc[36]\b|reattiva",
}
_REVERSAL = re.compile(r"^Storno della fattura \S+: ")
_REMARK = re.compile(r" \([^()]*\)$")
_REMARKS = re.compile(r"( \([^()]*\))+$")
# What tells apart the lines of one charge: its band, its bracket, its period, and whether it is estimated.
_VARIANT = re.compile(
    rf"\b(f(ascia )?[0-3]+|(off-?)?peak|\w+ scaglione|scaglione \w+|stim\w+|[\d/.-]+|{'|'.join(MONTHS)})\b", re.I
)


class LineReader:
    """Knows a description by the settings' rules, else as one of our own, else by the usual names."""

    def __init__(self, rules: Reconciling, our_sections: Mapping[str, str]) -> None:
        self.unplaced: Counter[str] = Counter()  # descriptions that no rule knows
        self._rules = rules
        self._ours = {fold(description): section for description, section in our_sections.items()}
        self.section = cache(self._section)

    def rows(self, invoice: EInvoice) -> Iterator[dict[str, object]]:
        """A row of `THEIR_ROWS` for each point of the invoice."""
        by_pod: dict[str | None, list[Line]] = defaultdict(list)
        for line in invoice.lines:
            if line.pod or line.amount_eur:
                by_pod[line.pod].append(line)
        for pod, lines in by_pod.items():
            if pod is None:
                continue
            if len(by_pod) == 1:
                net_eur, vat_eur, total_eur = invoice.net_eur, invoice.vat_eur, invoice.total_eur
            else:
                net_eur, vat_eur = _cents(sum(line.amount_eur for line in lines)), _vat_of(lines)
                total_eur = net_eur + vat_eur
            days = [day for line in lines for day in (line.period_from, line.period_to) if day]
            yield {
                "pod": pod,
                "is_einvoice": True,
                "period_from": min(days, default=None),
                "period_to": max(days, default=None),
                "kwh": self._kwh(lines),
                "net_eur": _cents(net_eur),
                "vat_eur": _cents(vat_eur),
                "total_eur": _cents(total_eur),
                **self._by_section(lines),
            }

    def _section(self, description: str) -> str | None:
        for section, patterns in self._rules.sections.items():
            if any(re.search(pattern, description, re.IGNORECASE) for pattern in patterns):
                return section
        name = _REVERSAL.sub("", description)
        while fold(name) not in self._ours and _REMARK.search(name):
            name = _REMARK.sub("", name)
        usual = (section for section, pattern in _USUAL_NAMES.items() if re.search(pattern, description, re.IGNORECASE))
        return self._ours.get(fold(name)) or next(usual, None)

    def _by_section(self, lines: Sequence[Line]) -> dict[str, Decimal]:
        """Nothing, if an amount belongs to no known section: any of them might then be short of it."""
        sums: dict[str | None, Decimal] = defaultdict(Decimal)
        for line in lines:
            if line.amount_eur:
                sums[self.section(line.description)] += line.amount_eur
        if None in sums:
            self.unplaced.update(
                {
                    _REVERSAL.sub("", line.description)
                    for line in lines
                    if line.amount_eur and not self.section(line.description)
                }
            )
            return {}
        if "network_and_system" in sums:
            sums["network_and_system"] += sums["network"] + sums["system"]
            stated = ["network_and_system"]
        else:
            stated = ["network", "system"]
        return {f"{section}_eur": _cents(sums[section]) for section in ("sales", *stated, "excise")}

    def _kwh(self, lines: Sequence[Line]) -> Decimal | None:
        """Many charges are priced on the same kWh, so without a rule it is the figure on which most of them agree.

        The regulated ones speak first, since the seller's own may include losses.
        """
        metered = [(line.description, line.kwh) for line in lines if line.kwh is not None]
        if patterns := self._rules.kwh_lines:
            chosen = [kwh for text, kwh in metered if any(re.search(each, text, re.IGNORECASE) for each in patterns)]
            return sum(chosen, Decimal(0)).quantize(_WH, ROUND_HALF_UP) if chosen else None
        regulated = [each for each in metered if self.section(each[0]) in ("network", "system", "network_and_system")]
        by_charge: dict[str, Decimal] = defaultdict(Decimal)
        for description, kwh in regulated or [each for each in metered if "perdite" not in each[0].lower()]:
            by_charge[_charge_name(description)] += kwh
        ranked = Counter(kwh.quantize(_WH, ROUND_HALF_UP) for kwh in by_charge.values()).most_common(2)
        return ranked[0][0] if len(ranked) == 1 or (ranked and ranked[0][1] > ranked[1][1]) else None


@cache
def _charge_name(description: str) -> str:
    return fold(_VARIANT.sub("", _REMARKS.sub("", _REVERSAL.sub("", description))))


def _vat_of(lines: Sequence[Line]) -> Decimal:
    """A point's part of an invoice for several, taken once for each rate as on an invoice of its own."""
    taxable: dict[Decimal, Decimal] = defaultdict(Decimal)
    for line in lines:
        taxable[line.vat_rate] += line.amount_eur
    return sum((_cents(amount_eur * rate / 100) for rate, amount_eur in taxable.items()), Decimal(0))


def _cents(amount_eur: Decimal | int) -> Decimal:
    return Decimal(amount_eur).quantize(_CENT, ROUND_HALF_UP)
