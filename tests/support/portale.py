"""Made-up offers in the Portale Offerte's formats, and a look at the real ones."""

import csv

PLACET_HEADER = (
    "denominazione,p_iva,nome_offerta,cod_offerta,data_inizio,data_fine,tipo_cliente,tipo_offerta,"
    "p_fix_f,p_fix_v,p_vol_f1,p_vol_f2,p_vol_f3,p_vol_bf1,p_vol_bf23,p_vol_mono,alpha"
)


def tag(name, *inside, **fields):
    """A list in `fields` repeats its element."""
    values = ((key, each) for key, value in fields.items() for each in (value if isinstance(value, list) else [value]))
    return f"<{name}>{''.join(f'<{key}>{value}</{key}>' for key, value in values)}{''.join(inside)}</{name}>"


def row(price, unit="03", band="", period=None, **more):
    validity = tag("PeriodoValidita", **period or {})
    return tag("IntervalloPrezzi", validity, FASCIA_COMPONENTE=band, PREZZO=price, UNITA_MISURA=unit, **more)


def component(*rows, area="04", kind="01"):
    return tag("ComponenteImpresa", *rows, TIPOLOGIA=kind, MACROAREA=area)


def discount(price, unit, condition="00", validity="02", period=None, tier=(), kind="03", **more):
    limits = dict(zip(("VALIDO_DA", "VALIDO_FINO"), tier, strict=False))
    return tag(
        "Sconto",
        tag("PeriodoValidita", **period or {}),
        tag("Condizione", CONDIZIONE_APPLICAZIONE=condition),
        tag("PrezziSconto", TIPOLOGIA=kind, UNITA_MISURA=unit, PREZZO=price, **limits),
        **{"NOME": "Sconto", "VALIDITA": validity, "IVA_SCONTO": "01"} | more,
    )


def index(code="12", **more):
    return tag("RiferimentiPrezzoEnergia", IDX_PREZZO_ENERGIA=code, **more)


def offer(code, *inside, kind="01", bands="01", dispatching=("14",), vat="01234567890", **details):
    details = {"TIPO_MERCATO": "01", "TIPO_CLIENTE": "01", "TIPO_OFFERTA": kind, "NOME_OFFERTA": code} | details
    return tag(
        "offerta",
        tag("IdentificativiOfferta", PIVA_UTENTE=vat, COD_OFFERTA=code),
        tag("DettaglioOfferta", **details),
        tag("TipoPrezzo", TIPOLOGIA_FASCE=bands),
        *(tag("Dispacciamento", TIPO_DISPACCIAMENTO=each) for each in dispatching),
        *inside,
    )


def market(*offers):
    namespace = "http://www.acquirenteunico.it/schemas/SII_AU/OffertaRetail/01"
    return f'<ListaOfferteMercatoLibero xmlns="{namespace}">{"".join(offers)}</ListaOfferteMercatoLibero>'


def rows_of(path):
    return list(csv.DictReader(path.read_text("utf-8").splitlines()))
