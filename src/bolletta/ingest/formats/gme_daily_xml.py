"""GME's daily XML, `YYYYMMDDMGPPrezzi.xml` and `YYYYMMDDMGPPrezzi15.xml`."""

from dataclasses import replace

import numpy as np
from lxml import etree

from bolletta.ingest import xml_text
from bolletta.ingest.document import Document, Parsed, Refused, SetAside
from bolletta.ingest.formats import prices
from bolletta.ingest.tables.grid import Grid, gather
from bolletta.ingest.tables.reader import TableFormat, read_grids

_LAYOUT = replace(prices.PLAIN, kind="GME daily prices", decimal_mark=",", has_other_columns=True)
_FIELDS = ["Data", "Mercato", "Ora", "Periodo", "Granularity", "PUN"]
_ROW_TAGS = ("Prezzi", "Prezzi15")


def read_xml(document: Document) -> Parsed:
    root = _parse(document.content)
    elements = list(root.iterchildren(*(f"{{*}}{tag}" for tag in _ROW_TAGS)))
    if not elements:
        others = [_name(child) for child in root.iterchildren("*") if _name(child) != "schema"]
        if others and _name(root) == "NewDataSet":
            raise SetAside("", f"a GME file of {others[0]}, not of prices")
        raise Refused("", "the XML holds no GME prices")
    header = _LAYOUT.match(_FIELDS)
    lines = np.array([element.sourceline or 0 for element in elements], np.int64)
    grid = Grid(header, gather(header, map(_cells, elements)), lines)
    return read_grids([TableFormat(_LAYOUT, prices.read_prices)], [grid], document)


def _parse(content: bytes) -> etree._Element:
    parser = etree.XMLParser(
        encoding="utf-8", resolve_entities=False, load_dtd=False, no_network=True, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(xml_text.to_utf8(content), parser)
    except etree.XMLSyntaxError as error:
        raise Refused(f"line {error.lineno}", f"the XML is damaged or still being copied ({error.msg})") from None
    if _name(root).lower() == "html":
        raise Refused("", "a web page, not prices: a download may have saved a notice in place of the file")
    if root.getroottree().docinfo.internalDTD is not None:
        raise Refused("", "the XML has a DOCTYPE, which GME's files never do; entities are not read")
    return root


def _name(element: etree._Element) -> str:
    return element.tag.rpartition("}")[2]


def _cells(row: etree._Element) -> list[str]:
    place = f"line {row.sourceline}"
    values: dict[str, str] = {}
    for child in row.iterchildren(*(f"{{*}}{field}" for field in _FIELDS)):
        if _name(child) in values or len(child):
            raise Refused(place, f"{_name(child)} must appear once, with a plain value")
        values[_name(child)] = child.text or ""
    if "PUN" not in values:
        raise Refused(place, "the row has no PUN; NAT and the zones are not the PUN")
    if _name(row) == "Prezzi15":
        values.setdefault("Granularity", "PT15")
    return [values.get(field, "") for field in _FIELDS]


FORMATS = [xml_text.XmlFormat("NewDataSet", "GME's prices", lambda document, _: read_xml(document))]
