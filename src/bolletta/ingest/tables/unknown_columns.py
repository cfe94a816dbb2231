"""What to say about the columns of a file that are not read. One that may change an amount gets its own warning."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from typing import NamedTuple

from bolletta.ingest.tables.layout import Header, Layout, fold


class _Topic(NamedTuple):
    pattern: str  # searched in the folded heading
    what: str
    columns: Sequence[str]  # the first that the layout has is the one that would be read
    otherwise: str


_IN_CONTRACTS = "The contracts table has the column {}"
_IN_THE_OFFER = "It belongs in the offer, or in a column {} of the contracts table if the offer names that term"
_TOPICS = (
    _Topic(
        r"moltiplic|multipli|costante|constant|coeff|fattore|factor|^k[arp]?$|^rapporto(ta|trasf)",
        "a multiplier",
        ["multiplier"],
        "Only the readings table has the column multiplier: give other values already multiplied",
    ),
    _Topic(r"spread|margin|markup|ricarico", "a spread", [], _IN_THE_OFFER.format("term_spread")),
    _Topic(r"bonussocial|socialbonus", "the social bonus", ["social_bonus"], _IN_CONTRACTS.format("social_bonus")),
    _Topic(r"scont[oi]|discount|rebate|bonus", "a discount", ["amount_eur"], _IN_THE_OFFER.format("term_discount")),
    _Topic(r"annull|cancel|storn|elimin|delet", "a cancellation", ["cancelled"], "This table has no column cancelled"),
    _Topic(r"accis|excise", "an excise exemption", ["excise_exemption"], _IN_CONTRACTS.format("excise_exemption")),
    _Topic(r"aliquot|^(perc|cod|codice)?(iva|vat)(perc|percent|rate)?$", "a VAT rate", ["vat_rate"], ""),
    _Topic(r"deposit|cauzion", "a deposit", ["deposit_held_eur", "deposit_eur"], ""),
    _Topic(r"canone(tv|rai)|licen[cs]e", "the TV licence", ["tv_licence"], _IN_CONTRACTS.format("tv_licence")),
    _Topic(r"reattiv|reactive|kvarh", "reactive energy", ["reattiva_induttiva_prelevata", "reactive_f1"], ""),
    _Topic(r"^unit[as]?(misura|ofmeasure)?$|^u[do]?m$", "a unit", [], "Each column is read in the manual's unit"),
    _Topic(
        r"prezz|price|corrispettiv|quotafissa|fee$|importo|amount|eurkwh",
        "a price or an amount",
        ["amount_eur"],
        _IN_THE_OFFER.format("term_NAME") + "; one-off amounts go in the charges table",
    ),
)
# Close enough to be a slip of the keys, and not another word.
_LIKENESS = 0.88


def unknown_column_warnings(header: Header) -> list[str]:
    layout, used = header.layout, set(header.positions.values())
    if layout.has_other_columns:
        return []
    passed_over = {"", *map(fold, layout.unread)}
    unknown = [heading for at, heading in enumerate(header.headings) if heading and at not in used]
    advice = {heading: _advice(heading, header) for heading in unknown if fold(heading) not in passed_over}
    warnings = [f"the column {heading!r} is NOT READ, {text}" for heading, text in advice.items() if text]
    if plain := [repr(heading) for heading, text in advice.items() if not text]:
        warnings.append(f"not a column of {layout.kind}, so not read: {', '.join(plain)}")
    return warnings


def _advice(heading: str, header: Header) -> str | None:
    layout, folded = header.layout, fold(heading)
    lacking = {spelling: name for spelling, name in _spellings(layout).items() if name not in header.positions}
    if near := get_close_matches(folded, lacking, 1, _LIKENESS):
        return f"and looks like {lacking[near[0]]} misspelt. To have it read, call it {lacking[near[0]]}"
    for topic in _TOPICS:
        if re.search(topic.pattern, folded):
            name = next((name for name in topic.columns if name in layout.columns), None)
            if name in header.positions:
                way = f"What counts is {name}, read from {header.headings[header.positions[name]]!r}"
            else:
                way = f"To have it read, call it {name}" if name else topic.otherwise
            return way and f"and looks like {topic.what}, which changes amounts. {way}"
    return None


def _spellings(layout: Layout) -> dict[str, str]:
    return {fold(heading): name for name, others in layout.columns.items() for heading in [name, *others.split(", ")]}
