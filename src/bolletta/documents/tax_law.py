"""What the bill and the e-invoice say of VAT and stamp duty."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import cache

from bolletta.documents import italian
from bolletta.documents.invoices import Row
from bolletta.resources import INCLUDE_DIR
from bolletta.settings.seller import LegalReference, Seller
from bolletta.tariffs.yaml_file import read_yaml

# As `counts_for_stamp_duty` in sql/macros.
_STAMPED_NATURES = ("N2.1", "N2.2", "N3.5", "N3.6", "N4")


@cache
def _shipped_references() -> dict[str, list[LegalReference]]:
    listed = read_yaml(INCLUDE_DIR / "legal_references.yaml")
    return {case: [LegalReference.model_validate(entry) for entry in entries] for case, entries in listed.items()}


def vat_wording(case: str, day: date, seller: Seller) -> str:
    """For a Natura, `split_payment` or `stamp_duty`, on an invoice of that day. The seller's text wins a tie."""
    references = [*seller.legal_references.get(case, ()), *_shipped_references()[case]]
    return max((each for each in references if each.first_day <= day), key=lambda each: each.first_day).text


def intent_wording(lines: Sequence[Row]) -> list[str]:
    """A sentence for each letter of intent that the lines rest on."""
    letters = {(line["intent_date"], line["intent_protocol"]) for line in lines if line.get("intent_protocol")}
    return [f"Dichiarazione d'intento n. {protocol} del {italian.day(day)}" for day, protocol in sorted(letters)]


def stamp_duty_eur(head: Row, lines: Sequence[Row], seller: Seller) -> Decimal:
    """Zero if none is due. An invoice that stored no duty declares one only by the setting, on all that has no VAT."""
    stored_eur: Decimal | None = head["stamp_duty_eur"]
    if not (duty := seller.stamp_duty):
        return stored_eur or Decimal()
    base_eur = sum(
        line["amount_eur"]
        for line in lines
        if (line["vat_nature"] if stored_eur is None else line["vat_nature"] in _STAMPED_NATURES)
    )
    sign = -1 if head["document"] == "credit_note" else 1
    return duty.amount_eur if sign * base_eur > duty.above_eur else stored_eur or Decimal()
