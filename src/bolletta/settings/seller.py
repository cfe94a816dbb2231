"""The `[seller]` table: who issues the documents. What is left out is not printed."""

import re
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Annotated, Self

from pydantic import Field, StringConstraints, field_validator, model_validator

from bolletta.settings.base import StrictModel

Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
Percent = Annotated[Decimal, Field(ge=0, le=100)]

# A published mix is rounded source by source.
_MIX_TOLERANCE_PERCENT = Decimal("0.5")
_CREDITOR_ID_LENGTHS, _TAX_CODE_LENGTHS = range(8, 36), (11, 16)


class FuelMix(StrictModel):
    """One column of the fuel mix table: the seller's or the country's, for one year."""

    label: Text = Field(description="The column's title.", examples=["2025"])
    percent: dict[Text, Percent] = Field(
        description="By source, as the bill names it.", examples=[{"Fonti rinnovabili": 60, "Gas naturale": 40}]
    )

    @field_validator("percent")
    @classmethod
    def _adds_up(cls, percent: dict[str, Decimal]) -> dict[str, Decimal]:
        if abs(sum(percent.values(), Decimal()) - 100) > _MIX_TOLERANCE_PERCENT:
            raise ValueError(f"adds up to {sum(percent.values())}, not 100")
        return percent


class Registration(StrictModel):
    """The entry in the register of companies, which a company's invoices must cite."""

    office: str = Field(pattern=r"^[A-Z]{2}$", description="The province of the register.", examples=["TO"])
    number: Text = Field(max_length=20, description="The REA number.", examples=["123456"])
    capital_eur: Decimal | None = Field(
        default=None, ge=0, decimal_places=2, max_digits=13, description="The paid-up capital.", examples=[10000]
    )
    sole_shareholder: bool | None = Field(
        default=None, description="Whether the company has one shareholder.", examples=[False]
    )
    in_liquidation: bool = Field(default=False, description="Whether it is being wound up.")


class OfferSheet(StrictModel):
    """What the offer's box shows beyond the prices."""

    code: Text | None = Field(default=None, description="The offer's 32 characters in the Portale Offerte.")
    exit_fee: Text | None = Field(default=None, description="What leaving early costs, in words.")


class StampDuty(StrictModel):
    """The seller's own figures for the duty. It is declared without them too, by those of rules.yaml."""

    above_eur: Decimal = Field(
        ge=0, decimal_places=2, description="The amount without VAT above which it is due.", examples=[77.47]
    )
    amount_eur: Decimal = Field(gt=0, decimal_places=2, max_digits=6, description="The duty.", examples=[2])


class LegalReference(StrictModel):
    """What documents dated from that day say of a VAT case."""

    first_day: date = Field(alias="from")
    text: Text = Field(max_length=100)
    source: Text | None = None


LegalCase = Annotated[
    str, StringConstraints(pattern=r"^(N[1457]|N2\.[12]|N3\.[1-6]|N6\.[1-9]|split_payment|stamp_duty)$")
]


class Seller(StrictModel):
    """Who issues the documents. The first six keys are required."""

    name: Text = Field(max_length=80, description="The company's name.", examples=["Energia Esempio S.r.l."])
    vat_number: str = Field(description="Its partita IVA.", examples=["12345670017"])
    address: Text = Field(max_length=60, description="Its registered office.", examples=["Via dell'Esempio 1"])
    postcode: str = Field(pattern=r"^[0-9]{5}$", description="That office's postcode.", examples=["10121"])
    city: Text = Field(max_length=60, description="That office's city.", examples=["Torino"])
    province: str = Field(pattern=r"^[A-Z]{2}$", description="That office's province.", examples=["TO"])
    tax_code: str | None = Field(default=None, description="Its codice fiscale.", examples=["12345670017"])
    tax_regime: str = Field(
        default="RF01", pattern=r"^RF(0[124-9]|1[0-9]|20)$", description="FatturaPA's RegimeFiscale."
    )
    registration: Registration | None = None
    iban: str | None = Field(
        default=None,
        description="Where transfers and direct debits are paid.",
        examples=["IT60X0542811101000000123456"],
    )
    bic: str | None = Field(
        default=None,
        pattern=r"^[A-Z]{6}[A-Z0-9]{2}([A-Z0-9]{3})?$",
        description="That account's BIC, if the bank wants it in direct debits.",
        examples=["ESEMITMM"],
    )
    creditor_id: str | None = Field(
        default=None, description="SEPA's creditor identifier, for direct debits.", examples=["IT45ZZZ0000012345670017"]
    )
    transmitter_id: str | None = Field(
        default=None,
        description="FatturaPA's IdTrasmittente, if an intermediary wants its own.",
        examples=["IT76543210157"],
    )
    legal_references: dict[LegalCase, list[LegalReference]] = Field(
        default_factory=dict,
        description="Your own wording of a VAT case, for invoices dated from a day.",
        examples=[{"N1": [{"from": "2027-01-01", "text": "Escluso dalla base imponibile IVA"}]}],
    )
    phone: Text | None = Field(default=None, description="The customers' line.", examples=["800 000 000"])
    email: Text | None = Field(
        default=None, description="The customers' address.", examples=["clienti@energia.example"]
    )
    website: Text | None = Field(default=None, description="Shown with the contacts.", examples=["www.energia.example"])
    complaints: Text | None = Field(
        default=None, description="Where written complaints go.", examples=["reclami@energia.example"]
    )
    fault_phone: Text | None = Field(
        default=None, description="The distributor's fault line.", examples=["800 000 001"]
    )
    fault_phones: dict[Annotated[str, StringConstraints(to_upper=True)], Text] = Field(
        default_factory=dict,
        description="Each distributor's fault line, by the start of its PODs.",
        examples=[{"IT002E": "800 000 002"}],
    )
    notices: list[Text] = Field(
        default_factory=list, description="Printed on every bill.", examples=[["Gli uffici chiudono in agosto."]]
    )
    fuel_mix: list[FuelMix] = Field(default_factory=list, max_length=4)
    offers: dict[str, OfferSheet] = Field(default_factory=dict)
    stamp_duty: StampDuty | None = None
    first_sdi_file: str = Field(
        default="00001",
        pattern=r"^[0-9A-Z]{5}$",
        description="The first e-invoice file's counter, after any that other software has sent.",
    )
    colour: str = Field(default="#0b5563", pattern=r"^#[0-9a-fA-F]{6}$", description="The bill's accent colour.")
    logo: Path | None = Field(default=None, description="A picture, relative to the home.", examples=["logo.svg"])
    template: Path | None = Field(
        default=None, description="Your own Typst file or folder, relative to the home.", examples=["bill.typ"]
    )

    @field_validator("vat_number")
    @classmethod
    def _partita_iva(cls, number: str) -> str:
        from stdnum.it import iva

        if not iva.is_valid(number):
            raise ValueError("is not a valid partita IVA")
        return str(iva.compact(number))

    @field_validator("tax_code")
    @classmethod
    def _codice_fiscale(cls, code: str | None) -> str | None:
        from stdnum.it import codicefiscale

        if code is not None and not codicefiscale.is_valid(code):
            raise ValueError("is not a valid codice fiscale")
        return code and str(codicefiscale.compact(code))

    @field_validator("iban")
    @classmethod
    def _iban(cls, number: str | None) -> str | None:
        from stdnum import iban

        if number is not None and not iban.is_valid(number):
            raise ValueError("is not a valid IBAN")
        return number and str(iban.compact(number))

    @field_validator("creditor_id")
    @classmethod
    def _creditor_id(cls, code: str | None) -> str | None:
        from stdnum.eu import at_02

        if code is not None and not (len(at_02.compact(code)) in _CREDITOR_ID_LENGTHS and at_02.is_valid(code)):
            raise ValueError("is not a valid SEPA creditor identifier")
        return code and str(at_02.compact(code))

    @field_validator("transmitter_id")
    @classmethod
    def _transmitter_id(cls, code: str | None) -> str | None:
        """Kept with its country, which an Italian code may leave out."""
        from stdnum.it import codicefiscale

        if code is None:
            return None
        code = "".join(code.upper().split())
        if codicefiscale.is_valid(code) and len(code) in _TAX_CODE_LENGTHS:
            return f"IT{code}"
        if not re.fullmatch(r"[A-Z]{2}[A-Z0-9]{1,28}", code) or (
            (code.startswith("IT") or code[2].isalpha()) and not codicefiscale.is_valid(code[2:])
        ):
            raise ValueError("is not a valid codice fiscale, nor a foreign country's two letters and code")
        return code

    @model_validator(mode="after")
    def _same_sources(self) -> Self:
        if len({frozenset(mix.percent) for mix in self.fuel_mix}) > 1:
            raise ValueError("every fuel_mix must list the same sources")
        return self
