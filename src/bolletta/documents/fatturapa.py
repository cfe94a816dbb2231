"""An issued invoice as FatturaPA 1.2.3 XML."""

from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from functools import lru_cache
from xml.sax.saxutils import escape

from numpy import base_repr

from bolletta.documents import italian
from bolletta.documents.invoices import CENT, Invoice, Row, UnfitError, VatRow, vat_rows
from bolletta.documents.letters import latin_1
from bolletta.documents.tax_law import stamp_duty_eur, vat_wording
from bolletta.errors import BollettaError
from bolletta.settings.seller import Seller

NAMESPACE = "http://ivaservizi.agenziaentrate.gov.it/docs/xsd/fatture/v1.2"

_MOST_LINES, _MOST_BYTES = 9999, 5_000_000
_FILE_DIGITS = 5
_PRICE_STEP = Decimal("0.00000001")
_PUBLIC_OFFICE_CODE_LENGTH = 6
_DIRECT_DEBIT, _BANK_TRANSFER, _ALREADY_COLLECTED = "MP19", "MP05", "MP22"


def file_counter(seller: Seller, place_in_home: int) -> str:
    """SdI refuses a name that it has ever seen, so files count the home's invoices and never restart with the year."""
    counter = base_repr(int(seller.first_sdi_file, 36) + place_in_home - 1, 36).zfill(_FILE_DIGITS)
    if len(counter) > _FILE_DIGITS:
        raise BollettaError("SdI file names have run past ZZZZZ: seller.first_sdi_file is too high")
    return counter


def file_name(seller: Seller, counter: str) -> str:
    return f"IT{_sender_code(seller)}_{counter}.xml"


def fatturapa_xml(invoice: Invoice, seller: Seller, counter: str) -> bytes:
    head = invoice.head
    if len(invoice.lines) > _MOST_LINES:
        raise UnfitError(f"it has {len(invoice.lines)} lines, and FatturaPA takes {_MOST_LINES}")
    # A credit note states what is given back, so every sign turns.
    sign = -1 if head["document"] == "credit_note" else 1
    version = "FPA12" if len(head["sdi_code"] or "") == _PUBLIC_OFFICE_CODE_LENGTH else "FPR12"
    summaries = vat_rows(invoice.lines)
    header = _group(
        "FatturaElettronicaHeader", _transmission(head, seller, counter, version), _seller(seller), _customer(head)
    )
    body = _group(
        "FatturaElettronicaBody",
        _group(
            "DatiGenerali", _document(invoice, seller, sign), _public_contract(head), *_linked_invoices(invoice.lines)
        ),
        _group(
            "DatiBeniServizi",
            *(_line(head, line, sign) for line in invoice.lines),
            *(_summary(row, sign, head["date"], seller, split_payment=head["split_payment"]) for row in summaries),
        ),
        _payment(head, seller),
    )
    content = (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<p:FatturaElettronica xmlns:p="{NAMESPACE}" versione="{version}">\n'
        f"{header}{body}</p:FatturaElettronica>\n"
    ).encode()
    if len(content) > _MOST_BYTES:
        raise UnfitError("its XML is larger than the 5 MB that SdI takes")
    return content


def _group(tag: str, *children: str) -> str:
    return f"<{tag}>\n{''.join(children)}</{tag}>\n"


@lru_cache(maxsize=4096)
def _field(tag: str, value: object, most: int = 1000) -> str:
    """Every value passes through here, and so stays text. Nothing is written for None."""
    if value is None:
        return ""
    return f"<{tag}>{escape(latin_1(str(value))[:most].strip() or '-')}</{tag}>\n"


def _figure(tag: str, value: Decimal) -> str:
    """Two decimals, or as many more as it has."""
    whole, _, fraction = f"{value + 0:f}".partition(".")  # adding zero takes the sign off -0
    return f"<{tag}>{whole}.{fraction.rstrip('0'):0<2}</{tag}>\n"


def _tax_id(tag: str, country: str, code: str) -> str:
    return _group(tag, _field("IdPaese", country), _field("IdCodice", code))


def _sender_code(seller: Seller) -> str:
    return seller.tax_code or seller.vat_number


def _transmission(head: Row, seller: Seller, counter: str, version: str) -> str:
    is_foreign = head["vat_number"] is not None and head["vat_country"] != "IT"
    recipient = head["sdi_code"] or ("XXXXXXX" if is_foreign else "0000000")
    transmitter = seller.transmitter_id or f"IT{_sender_code(seller)}"
    return _group(
        "DatiTrasmissione",
        _tax_id("IdTrasmittente", transmitter[:2], transmitter[2:]),
        _field("ProgressivoInvio", counter),
        _field("FormatoTrasmissione", version),
        _field("CodiceDestinatario", recipient),
        _field("PECDestinatario", head["pec"] if recipient == "0000000" else None),
    )


def _seat(address: str, postcode: str, city: str, province: str | None, country: str) -> str:
    return _group(
        "Sede",
        _field("Indirizzo", address, 60),
        _field("CAP", postcode if country == "IT" else "00000"),
        _field("Comune", city, 60),
        _field("Provincia", province if country == "IT" else None),
        _field("Nazione", country),
    )


def _seller(seller: Seller) -> str:
    return _group(
        "CedentePrestatore",
        _group(
            "DatiAnagrafici",
            _tax_id("IdFiscaleIVA", "IT", seller.vat_number),
            _field("CodiceFiscale", seller.tax_code),
            _group("Anagrafica", _field("Denominazione", seller.name, 80)),
            _field("RegimeFiscale", seller.tax_regime),
        ),
        _seat(seller.address, seller.postcode, seller.city, seller.province, "IT"),
        _registration(seller),
    )


def _registration(seller: Seller) -> str:
    if not (entry := seller.registration):
        return ""
    return _group(
        "IscrizioneREA",
        _field("Ufficio", entry.office),
        _field("NumeroREA", entry.number),
        "" if entry.capital_eur is None else _figure("CapitaleSociale", entry.capital_eur),
        _field("SocioUnico", {True: "SU", False: "SM", None: None}[entry.sole_shareholder]),
        _field("StatoLiquidazione", "LS" if entry.in_liquidation else "LN"),
    )


def _customer(head: Row) -> str:
    vat_id, country = "", head["vat_country"]
    if number := head["vat_number"]:
        prefix = "EL" if country == "GR" else country  # as Greek VAT numbers are written
        vat_id = _tax_id("IdFiscaleIVA", country, number.removeprefix(prefix))
    return _group(
        "CessionarioCommittente",
        _group(
            "DatiAnagrafici",
            vat_id,
            _field("CodiceFiscale", head["tax_code"]),
            _group("Anagrafica", _field("Denominazione", head["name"], 80)),
        ),
        _seat(head["address"], head["postcode"], head["city"], head["province"], head["country"] or "IT"),
    )


def _document(invoice: Invoice, seller: Seller, sign: int) -> str:
    head, stamp = invoice.head, ""
    if duty_eur := stamp_duty_eur(head, invoice.lines, seller):
        stamp = _group("DatiBollo", _field("BolloVirtuale", "SI"), _figure("ImportoBollo", duty_eur))
    return _group(
        "DatiGeneraliDocumento",
        _field("TipoDocumento", "TD04" if sign < 0 else "TD01"),
        _field("Divisa", "EUR"),
        _field("Data", head["date"]),
        _field("Numero", head["number"]),
        stamp,
        _figure("ImportoTotaleDocumento", sign * head["total_eur"]),
        *(_field("Causale", remark, 200) for remark in _remarks(invoice)),
    )


def _remarks(invoice: Invoice) -> list[str]:
    head = invoice.head
    remarks = [f"Fornitura di energia elettrica, POD {head['pod']}, codice cliente {head['customer_id']}"]
    if head["supply_address"]:
        remarks.append(f"Indirizzo di fornitura: {head['supply_address']}")
    if head["excise_exemption"]:
        remarks.append(f"Esente da accisa: {head['excise_exemption']}")
    remarks += [f"Sostituisce la fattura {each['number']}, annullata" for each in head["replaces"] or ()]
    if causes := italian.causes(line["cause"] for line in invoice.lines):
        remarks += [f"Ricalcolo per {cause}" for cause in causes.split("; ")]
    if head["prescribed_eur"]:
        remarks.append(
            f"Contiene {italian.number(head['prescribed_eur'])} euro, IVA esclusa, risalenti a più di due anni: "
            "il cliente può eccepirne la prescrizione (legge 205/2017)"
        )
    return remarks


def _public_contract(head: Row) -> str:
    """FatturaPA carries the CIG and the CUP under a contract's number. The POD stands for it."""
    if not (head["cig"] or head["cup"]):
        return ""
    return _group(
        "DatiContratto",
        _field("IdDocumento", head["pod"]),
        _field("CodiceCUP", head["cup"]),
        _field("CodiceCIG", head["cig"]),
    )


def _linked_invoices(lines: list[Row]) -> list[str]:
    linked = {(line["reversed_number"], line["reversed_date"]) for line in lines if line["reversed_number"]}
    return [
        _group("DatiFattureCollegate", _field("IdDocumento", number), _field("Data", day))
        for number, day in sorted(linked)
    ]


def unit_price(quantity: Decimal, billed_price_eur: Decimal, total_eur: Decimal) -> Decimal | None:
    """A price of eight decimals at most that, times the quantity, is within a cent of the total.

    It is the billed price where that will do. With millions of units there may be none.
    """
    for price in (billed_price_eur, total_eur / quantity) if quantity else ():
        rounded = price.quantize(_PRICE_STEP, ROUND_HALF_UP)
        if abs(rounded * quantity - total_eur) < CENT:
            return rounded
    return None


def _line(head: Row, line: Row, sign: int) -> str:
    # A quantity cannot be negative here, so a reversal carries its sign in the price.
    quantity, total_eur = abs(line["quantity"]), sign * line["amount_eur"]
    price = unit_price(quantity, line["unit_price_eur"] * (sign if line["quantity"] > 0 else -sign), total_eur)
    unit = italian.unit(line["unit"])
    description = line["description"] + (" (stima)" if line["estimated"] else "")
    if line["kind"] == "reversal":
        description = f"Storno della fattura {line['reversed_number']}: {description}"
    if price is None:
        description, measure = f"{description}, {italian.quantity(quantity)} {unit}", ""
    else:
        measure = _figure("Quantita", quantity) + _field("UnitaMisura", unit)
    return _group(
        "DettaglioLinee",
        _field("NumeroLinea", line["place"]),
        _group("CodiceArticolo", _field("CodiceTipo", "POD"), _field("CodiceValore", head["pod"])),
        _field("Descrizione", description),
        measure,
        _field("DataInizioPeriodo", line["period_from"]),
        _field("DataFinePeriodo", line["period_to"]),
        _figure("PrezzoUnitario", total_eur if price is None else price),
        _figure("PrezzoTotale", total_eur),
        _figure("AliquotaIVA", line["vat_rate"]),
        _field("Natura", line["vat_nature"]),
        _letter_of_intent(line),
    )


def _letter_of_intent(line: Row) -> str:
    if not line["intent_protocol"]:
        return ""
    return _group(
        "AltriDatiGestionali",
        _field("TipoDato", "INTENTO"),
        _field("RiferimentoTesto", line["intent_protocol"], 60),
        _field("RiferimentoData", line["intent_date"]),
    )


def _summary(row: VatRow, sign: int, day: date, seller: Seller, *, split_payment: bool) -> str:
    is_split = split_payment and not row.nature
    case = "split_payment" if is_split else row.nature
    return _group(
        "DatiRiepilogo",
        _figure("AliquotaIVA", row.rate),
        _field("Natura", row.nature),
        _figure("ImponibileImporto", sign * row.net_eur),
        _figure("Imposta", sign * row.vat_eur),
        "" if row.nature else _field("EsigibilitaIVA", "S" if is_split else "I"),
        _field("RiferimentoNormativo", case and vat_wording(case, day, seller), 100),
    )


def _payment(head: Row, seller: Seller) -> str:
    if head["payable_eur"] <= 0 or head["document"] == "credit_note":
        return ""
    return _group(
        "DatiPagamento",
        _field("CondizioniPagamento", "TP02"),  # in full
        *(
            _group(
                "DettaglioPagamento",
                _field("ModalitaPagamento", way),
                _field("DataScadenzaPagamento", head["due_date"]),
                _figure("ImportoPagamento", amount_eur),
                _field("IBAN", seller.iban if way == _BANK_TRANSFER else None),
            )
            for way, amount_eur in _ways_to_pay(head).items()
            if amount_eur > 0
        ),
    )


def _ways_to_pay(head: Row) -> dict[str, Decimal]:
    """A direct debit leaves out what a reissue offsets, and prescribed amounts. Format 1 did not store the debit."""
    payable_eur, debit_eur = head["payable_eur"], head["direct_debit_eur"]
    if head["payment"] != "sdd":
        return {_BANK_TRANSFER: payable_eur}
    if debit_eur is None:
        return {_DIRECT_DEBIT: payable_eur}
    rest_eur = payable_eur - debit_eur
    offset_eur = min(max(payable_eur - head["payable_together_eur"], 0), rest_eur) if head["cancelled_ids"] else 0
    return {_DIRECT_DEBIT: debit_eur, _ALREADY_COLLECTED: Decimal(offset_eur), _BANK_TRANSFER: rest_eur - offset_eur}
