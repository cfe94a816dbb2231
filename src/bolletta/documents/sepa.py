"""Direct debits as ISO 20022 pain.008 files, under SEPA's Core scheme."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from anyascii import anyascii
from lxml import etree
from sepaxml import SepaDD  # type: ignore[import-untyped]
from stdnum import iban

from bolletta.documents import italian
from bolletta.documents.invoices import Row
from bolletta.errors import BollettaError
from bolletta.settings.seller import Seller

SCHEMA = "pain.008.001.08"

_OUTSIDE_SEPA_LETTERS = re.compile(r"[^A-Za-z0-9/?:().,'+ -]+")
_MOST_ID_LETTERS = 35
_MOST_EUR = Decimal("999999999.99")
# Since November 2016 a mandate's first debit need not be marked as such.
_RECURRING = "RCUR"


@dataclass(frozen=True)
class Debit:
    """What tells one debit from another in a file."""

    end_to_end_id: str
    amount_eur: Decimal
    remittance: str

    @classmethod
    def of(cls, row: Row) -> "Debit":
        words = f"Fattura {row['number']} del {italian.day(row['date'])} POD {row['pod']}"
        return cls(re.sub(r"[^A-Za-z0-9]+", "-", row["number"]).strip("-"), row["direct_debit_eur"], _in_sepa(words))


def debit_fault(row: Row) -> str | None:
    """Why the bank could not take this debit."""
    if row["payment"] != "sdd":
        return "the contract no longer pays by direct debit"
    faults = [f"{name} is missing" for name in ("iban", "mandate_id", "mandate_date") if not row[name]]
    if not _in_sepa(row["name"] or ""):
        faults.append("name is missing")
    if row["iban"] and not (row["iban"].isascii() and iban.is_valid(row["iban"])):
        faults.append(f"iban {row['masked_iban']} is not valid")
    if (mandate := row["mandate_id"]) and (len(mandate) > _MOST_ID_LETTERS or _OUTSIDE_SEPA_LETTERS.search(mandate)):
        faults.append("mandate_id is longer than 35 characters, or has one that SEPA does not take")
    if row["mandate_date"] and row["mandate_date"] > row["due_date"]:
        faults.append(f"mandate_date {row['mandate_date']} is after the due date")
    if row["direct_debit_eur"] > _MOST_EUR:
        faults.append("the amount is above SEPA's limit")
    return "; ".join(faults) or None


def message_id(prefix: str, rows: Sequence[Row]) -> str:
    """The same debits always get the same id, so that a bank can tell a file sent twice."""
    digest = hashlib.sha256("\n".join(repr(Debit.of(row)) for row in rows).encode()).hexdigest()
    return f"{prefix}-{digest[:16]}"


def pain_008(rows: Sequence[Row], seller: Seller, identifier: str) -> bytes:
    message = _Message(seller, identifier)
    for row in rows:
        debit = Debit.of(row)
        message.add_payment(
            {
                "name": _in_sepa(row["name"]),
                "IBAN": iban.compact(row["iban"]),
                "amount": int(debit.amount_eur.scaleb(2)),
                "type": _RECURRING,
                "collection_date": row["due_date"],
                "mandate_id": row["mandate_id"],
                "mandate_date": row["mandate_date"],
                "description": debit.remittance,
                "endtoend_id": debit.end_to_end_id,
            }
        )
    content: bytes = message.export(validate=False)  # its own validator is far slower than lxml's
    if not _schema().validate(etree.fromstring(content)):
        # The error's own text may quote an IBAN.
        raise BollettaError(f"the direct debits break {SCHEMA}: check the seller's name, iban, bic and creditor_id")
    return content


def debits_in(path: Path) -> Iterator[Debit]:
    try:
        root = etree.parse(path, etree.XMLParser(resolve_entities=False))
        for each in root.iter("{*}DrctDbtTxInf"):
            identifier, amount, words = (
                each.findtext(f".//{{*}}{tag}", "") for tag in ("EndToEndId", "InstdAmt", "Ustrd")
            )
            yield Debit(identifier, Decimal(amount), words)
    except (etree.XMLSyntaxError, ArithmeticError):
        raise BollettaError(f"{path} is damaged. If it never went to the bank, delete it and repeat this") from None


def _in_sepa(text: str) -> str:
    return " ".join(_OUTSIDE_SEPA_LETTERS.sub(" ", anyascii(text).replace("&", "+")).split())


@cache
def _schema() -> etree.XMLSchema:
    return etree.XMLSchema(etree.fromstring((files("sepaxml") / "schemas" / f"{SCHEMA}.xsd").read_bytes()))


class _Message(SepaDD):  # type: ignore[misc]
    """sepaxml's message, with our ids in place of its random ones."""

    def __init__(self, seller: Seller, identifier: str) -> None:
        self._identifier = identifier
        creditor: dict[str, Any] = {
            "name": _in_sepa(seller.name),
            "IBAN": seller.iban,
            "creditor_id": seller.creditor_id,
            "currency": "EUR",
            "batch": True,
        }
        super().__init__(creditor | ({"BIC": seller.bic} if seller.bic else {}), SCHEMA)

    def _create_header(self) -> None:
        self.msg_id = self._identifier
        super()._create_header()

    def _finalize_batch(self) -> None:
        super()._finalize_batch()
        for number, element in enumerate(self._xml.iter("PmtInfId"), 1):
            element.text = f"{self._identifier}-{number}"
