"""Reading someone else's FatturaPA file: its invoices, their lines, and the point that each line is for."""

import re
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from bolletta.ingest import xml_text
from bolletta.ingest.document import Refused
from bolletta.ingest.tables.pods import POD_LENGTH

ROOT = "FatturaElettronica"

_POD = re.compile(r"IT ?\d{3} ?E ?[0-9A-Z]\d{7}", re.ASCII)
_NUMBER = re.compile(r"[-+]?\d{1,12}(\.\d{1,12})?", re.ASCII)
_CREDIT_NOTE = "TD04"


@dataclass(frozen=True, slots=True)
class Line:
    pod: str | None
    description: str
    kwh: Decimal | None  # its quantity, if that is energy; negative if it is given back
    amount_eur: Decimal
    vat_rate: Decimal
    period_from: date | None
    period_to: date | None


@dataclass(frozen=True)
class EInvoice:
    """A credit note's figures are negative."""

    key: tuple[str, ...]  # the seller, the kind, the date and the number
    lines: list[Line]
    net_eur: Decimal
    vat_eur: Decimal
    total_eur: Decimal

    @property
    def number(self) -> str:
        return self.key[-1]


def read_einvoices(utf8: bytes) -> list[EInvoice]:
    """Raises `Refused`."""
    root = _parse(utf8)
    header = root.find("FatturaElettronicaHeader")
    bodies = root.findall("FatturaElettronicaBody")
    if header is None or not bodies:
        raise Refused("", "the e-invoice has no header or no body")
    return [_invoice(header, body) for body in bodies]


def _parse(utf8: bytes) -> Element:
    builder, parser = TreeBuilder(), xml_text.new_parser()
    parser.buffer_text = True
    parser.StartElementHandler = lambda name, _: builder.start(xml_text.local_name(name), {})
    parser.EndElementHandler = lambda name: builder.end(xml_text.local_name(name))
    parser.CharacterDataHandler = builder.data
    for text, is_final in ((utf8, False), (b"", True)):
        try:
            parser.Parse(text, is_final)
        except expat.ExpatError as error:
            raise xml_text.malformed(error, at_end=is_final) from None
    return builder.close()


def _invoice(header: Element, body: Element) -> EInvoice:
    general = "DatiGenerali/DatiGeneraliDocumento"
    kind, day, number = (_text(body, f"{general}/{name}") for name in ("TipoDocumento", "Data", "Numero"))
    elements, summaries = (body.findall(f"DatiBeniServizi/{name}") for name in ("DettaglioLinee", "DatiRiepilogo"))
    try:
        if not elements or not summaries:
            raise ValueError("it has no DettaglioLinee or no DatiRiepilogo")
        net_eur, vat_eur = (
            sum((_number(summary, name) for summary in summaries), Decimal(0))
            for name in ("ImponibileImporto", "Imposta")
        )
        total_eur = _number(body, f"{general}/ImportoTotaleDocumento", net_eur + vat_eur)
        # A credit note states what is given back, though some systems write it with a minus all the same.
        sign = -1 if kind == _CREDIT_NOTE and total_eur >= 0 else 1
        pods = _pods_of_lines(header, body, elements)
        lines = [_line(element, pod, sign) for element, pod in zip(elements, pods, strict=True)]
    except ValueError as error:
        raise Refused(f"invoice {number}", str(error)) from None
    seller = _text(header, "CedentePrestatore/DatiAnagrafici/IdFiscaleIVA/IdCodice")
    return EInvoice((seller, kind, day, number), lines, sign * net_eur, sign * vat_eur, sign * total_eur)


def _pods_of_lines(header: Element, body: Element, lines: list[Element]) -> list[str | None]:
    """A line's own POD, else that of a contract or order that refers to it, else the last one above it.

    An invoice that names one point only, wherever it does so, is all for that point.
    """
    named = [_pods_in(line) for line in lines]
    everywhere = set().union(*named) or _pods_in(*(part for part in body if part.tag != "Allegati")) or _pods_in(header)
    if len(everywhere) == 1:
        return [everywhere.pop()] * len(lines)
    referred = {
        (reference.text or "").strip().lstrip("0"): _pods_in(block)
        for block in body.iterfind("DatiGenerali/*")
        for reference in block.iterfind("RiferimentoNumeroLinea")
        if _pods_in(block)
    }
    pods: list[str | None] = []
    for line, own in zip(lines, named, strict=True):
        found = own or referred.get(_text(line, "NumeroLinea").lstrip("0"), set())
        pods.append(min(found) if len(found) == 1 else pods[-1] if pods and not found else None)
    return pods


def _pods_in(*elements: Element) -> set[str]:
    text = "\n".join(piece for element in elements for piece in element.itertext()).upper()
    return {code.replace(" ", "")[:POD_LENGTH] for code in _POD.findall(text)}


def _line(line: Element, pod: str | None, sign: int) -> Line:
    amount_eur, kwh = sign * _number(line, "PrezzoTotale"), None
    if line.find("Quantita") is not None and re.fullmatch(r"((€|eur|euro) ?/ ?)?kwh", _text(line, "UnitaMisura"), re.I):
        # A quantity has no sign, so energy that is given back has a negative price.
        is_given_back = (amount_eur or sign * _number(line, "PrezzoUnitario", Decimal(0))) < 0
        kwh = abs(_number(line, "Quantita")) * (-1 if is_given_back else 1)
    return Line(
        pod,
        " ".join(_text(line, "Descrizione").split()),
        kwh,
        amount_eur,
        _number(line, "AliquotaIVA"),
        _day(line, "DataInizioPeriodo"),
        _day(line, "DataFinePeriodo"),
    )


def _text(element: Element, path: str) -> str:
    return (element.findtext(path) or "").strip()


def _number(element: Element, path: str, default: Decimal | None = None) -> Decimal:
    text = _text(element, path)
    if not text and default is not None:
        return default
    if not _NUMBER.fullmatch(text):
        raise ValueError(f"{path.rpartition('/')[2]} is {text[:40]!r}, not a number")
    return Decimal(text)


def _day(element: Element, path: str) -> date | None:
    text = _text(element, path)
    try:
        return date.fromisoformat(text[:10]) if text else None
    except ValueError:
        raise ValueError(f"{path} is {text[:40]!r}, not a date") from None
