"""Telling injected energy from withdrawals, where only the names of a file and its folders can."""

import re

from bolletta.ingest.document import Document
from bolletta.ingest.tables.table import Table

_INJECTION = re.compile(r"immess|immission|inject|feed[-_ ]?in(?![a-z])|fed[-_ ]?in(?![a-z])", re.IGNORECASE)
_WITHDRAWAL = re.compile(r"preliev|prelevat|(?<!auto)consum|withdraw", re.IGNORECASE)


def name_of_injection(document: Document) -> str | None:
    """The nearest name that speaks of injection, unless a nearer one speaks of withdrawals alone."""
    for name in document.names_outwards:
        if _INJECTION.search(name):
            return name
        if _WITHDRAWAL.search(name):
            return None
    return None


def warn_if_injection(table: Table) -> None:
    """For an operator's own table, whose folder may be named so for another reason: `immissione` is data entry too."""
    if name := name_of_injection(table.document):
        table.warnings.append(f"it is loaded as withdrawals, although the name {name!r} speaks of injected energy")
