"""The `[seller]` table: who issues the documents."""

from bolletta.settings.base import StrictModel


class Seller(StrictModel):
    name: str
    vat_number: str
