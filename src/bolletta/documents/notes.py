"""The standing notes of a bill: what the scontrino's rows mean, self-reading, complaints and conciliation."""

from datetime import date

from bolletta.civil_time import add_months, last_day
from bolletta.documents import italian
from bolletta.documents.invoices import SETTLEMENT, Invoice
from bolletta.documents.receipt import amount_of
from bolletta.documents.tax_law import intent_wording, stamp_duty_eur, vat_wording
from bolletta.settings.documents import Documents
from bolletta.settings.seller import Seller

SETTLEMENT_NAME = "conguaglio della lettura di passaggio"

_RECEIPT_NOTE = (
    "Il prezzo medio è l'importo diviso per la quantità. La spesa per la vendita dipende dalla tua offerta; "
    "quella per la rete e gli oneri di sistema è stabilita da ARERA ed è la stessa con ogni venditore."
)
# The 40 days and the address are those of the Sportello's own notice, as the Comune di Calci published it in 2023.
_CONCILIATION = (
    "Se la risposta al reclamo non ti soddisfa, o non arriva entro 40 giorni, puoi rivolgerti gratuitamente al "
    "Servizio Conciliazione di ARERA (conciliazione.arera.it). Il tentativo va fatto prima di ricorrere al giudice."
)
_REGULATOR = (
    "Su www.arera.it trovi la guida alle voci della bolletta e i tuoi diritti. "
    "Lo Sportello per il consumatore risponde al numero verde 800 166 654."
)


def receipt_notes(invoice: Invoice, seller: Seller) -> list[str]:
    head, lines = invoice.head, invoice.lines
    notes = [f"{words}." for words in intent_wording(lines)]
    if head["split_payment"]:
        notes.append(f"{vat_wording('split_payment', head['date'], seller)}.")
    # A bill issued before invoices stored their duty never showed one.
    if head["stamp_duty_eur"] is not None and (duty_eur := stamp_duty_eur(head, lines, seller)):
        notes.append(f"{vat_wording('stamp_duty', head['date'], seller)}: {italian.euros(duty_eur)}, a nostro carico.")
    if settled := [line for line in lines if line["item_key"] == SETTLEMENT]:
        kwh = italian.thousandths(sum(line["metered_wh"] for line in settled))
        notes.append(
            f"Gli importi comprendono il {SETTLEMENT_NAME} del {italian.day(settled[0]['period_to'])}: "
            f"{kwh} kWh, per {italian.euros(amount_of(settled))} più IVA."
        )
    return [*notes, _RECEIPT_NOTE]


def standing_notes(invoice: Invoice, seller: Seller, documents: Documents) -> list[list[str]]:
    """Titles and texts."""
    notes = {
        "Autolettura": _self_reading(invoice, seller, documents),
        "Conciliazione": documents.conciliation or _CONCILIATION,
        "Per saperne di più": _REGULATOR,
    }
    return [[title, words] for title, words in notes.items() if words]


def details_note(seller: Seller, documents: Documents) -> str | None:
    if documents.details == "included":
        return None
    if documents.details_at:
        return f"Gli elementi di dettaglio, con tutte le voci della bolletta, sono su {documents.details_at}."
    return f"Puoi chiedere gli elementi di dettaglio, con tutte le voci della bolletta, a {_contact(seller)}."


def self_reading_window(after: date, documents: Documents) -> tuple[date, date]:
    """The first window that has not closed by that day."""
    from_day, to_day = documents.self_reading_from_day, documents.self_reading_to_day

    def day_in(months_on: int, day: int) -> date:
        last = last_day(add_months(after.replace(day=1), months_on))
        return last.replace(day=min(day, last.day))

    months_on = 0 if day_in(0, to_day) > after else 1
    return day_in(months_on - (from_day > to_day), from_day), day_in(months_on, to_day)


def _contact(seller: Seller) -> str:
    return " oppure ".join(filter(None, (seller.email, seller.phone))) or seller.name


def _self_reading(invoice: Invoice, seller: Seller, documents: Documents) -> str | None:
    """For a supply that goes on, on a meter that sends no curve."""
    latest = invoice.history[-1] if invoice.history else None
    is_current = latest and latest["supply_month"] == invoice.head["billing_month"]
    if not latest or not is_current or latest["has_curve"] or invoice.head["is_closing"]:
        return None
    first, last = self_reading_window(invoice.head["date"], documents)
    how = documents.self_reading or f"Comunica il codice POD e le cifre del contatore a {_contact(seller)}."
    window = f"dal {italian.day(first)} al {italian.day(last)}"
    return f"Per evitare consumi stimati puoi leggere tu il contatore, {window}. {how}"
