"""The exchange system's checks on a FatturaPA file, written from its list of error codes."""

import re
from collections import defaultdict
from decimal import Decimal

from lxml import etree

CENT = Decimal("0.01")


def load_schema(shared):
    """The schema imports the signature's by its web address: that is read from the copy beside it."""
    folder = shared / "data" / "tariffs" / "fatturapa"
    schema = etree.parse(folder / "FatturaPA_FPR12_v1.2.3.xsd", etree.XMLParser(no_network=True))
    schema.find("{*}import").set("schemaLocation", (folder / "xmldsig-core-schema.xsd").as_uri())
    return etree.XMLSchema(schema)


def figure(element, path, default=None):
    return Decimal(element.findtext(path, default))


def rejections(root):
    """The codes with which SdI would refuse the document."""
    lines, summaries = root.findall(".//DettaglioLinee"), root.findall(".//DatiRiepilogo")
    document, buyer = root.find(".//DatiGeneraliDocumento"), root.find(".//CessionarioCommittente/DatiAnagrafici")

    def rates(elements):
        return {figure(each, "AliquotaIVA") for each in elements}

    def natures(elements):
        return {each.findtext("Natura") for each in elements} - {None}

    def has(elements, *, zero_rate, nature):
        return any(
            (figure(each, "AliquotaIVA") == 0, each.find("Natura") is not None) == (zero_rate, nature)
            for each in elements
        )

    unexplained = defaultdict(Decimal)
    for line in lines:
        unexplained[figure(line, "AliquotaIVA")] += figure(line, "PrezzoTotale")
    for row in summaries:
        unexplained[figure(row, "AliquotaIVA")] += figure(row, "Arrotondamento", 0) - figure(row, "ImponibileImporto")

    failed = {
        "00400": has(lines, zero_rate=True, nature=False),
        "00401": has(lines, zero_rate=False, nature=True),
        "00417": buyer.find("IdFiscaleIVA") is None and buyer.find("CodiceFiscale") is None,
        "00418": any(day.text > document.findtext("Data") for day in root.findall(".//DatiFattureCollegate/Data")),
        "00419": not rates(lines) <= rates(summaries),
        "00420": any(
            row.findtext("Natura", "").startswith("N6") and row.findtext("EsigibilitaIVA") == "S" for row in summaries
        ),
        "00421": any(
            abs(figure(row, "ImponibileImporto") * figure(row, "AliquotaIVA") / 100 - figure(row, "Imposta")) >= CENT
            for row in summaries
        ),
        "00422": any(abs(difference) >= 1 for difference in unexplained.values()),
        "00423": any(
            abs(figure(line, "Quantita", 1) * figure(line, "PrezzoUnitario") - figure(line, "PrezzoTotale")) >= CENT
            for line in lines
        ),
        "00425": not re.search("[0-9]", document.findtext("Numero")),
        "00429": has(summaries, zero_rate=True, nature=False),
        "00430": has(summaries, zero_rate=False, nature=True),
        "00443": rates(lines) != rates(summaries),
        "00444": natures(lines) != natures(summaries),
    }
    return {code for code, fails in failed.items() if fails}
