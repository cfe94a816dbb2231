"""The one commit point: what the ledger does not list does not exist."""

from bolletta.ledger.connection import Ledger

__all__ = ["Ledger"]
