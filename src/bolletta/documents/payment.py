"""What a bill asks the customer to pay, how, and what it knows of their earlier bills."""

from bolletta.documents import italian
from bolletta.documents.invoices import Invoice, Row
from bolletta.settings.seller import Seller

_MOST_UNPAID_NAMED = 6


def payment_terms(invoice: Invoice, seller: Seller) -> Row:
    head = invoice.head
    payable_eur = head["payable_eur"]
    iban = seller.iban if payable_eur > 0 and head["payment"] != "sdd" else None
    return {
        "label": "Totale a tuo credito" if payable_eur < 0 else "Totale da pagare",
        "amount": italian.euros(abs(payable_eur)),
        "due_date": italian.long_day(head["due_date"]) if payable_eur > 0 else None,
        "how": " ".join(filter(None, (_how(head, seller), _reissue(invoice)))),
        "status": _status(head),
        "iban": iban and " ".join(iban[start : start + 4] for start in range(0, len(iban), 4)),
    }


def _how(head: Row, seller: Seller) -> str:
    if head["payable_eur"] <= 0:
        nothing = "Non devi pagare nulla per questa bolletta."
        if (credit_eur := head["credit_after_eur"]) and credit_eur > 0:
            return f"{nothing} Scaleremo il tuo credito di {italian.euros(credit_eur)} dalle prossime."
        is_refunded = head["payable_eur"] and not head["cancels_invoice_id"]
        return f"{nothing} Ti rimborseremo {italian.euros(-head['payable_eur'])}." if is_refunded else nothing
    if head["payment"] == "sdd":
        return _direct_debit(head)
    if seller.iban:
        return f"Bonifico intestato a {seller.name}, con il numero della fattura nella causale."
    return "Paga entro la scadenza con la modalità prevista dal tuo contratto."


def _direct_debit(head: Row) -> str:
    account = f"sul tuo conto {head['masked_iban']}" if head["masked_iban"] else "sul tuo conto"
    mandate = f" (mandato {head['mandate_id']})" if head["mandate_id"] else ""
    if head["direct_debit_eur"] in (None, head["payable_eur"]):
        return f"Addebito diretto {account}{mandate} alla scadenza: non devi fare nulla."
    debit = f"Addebito diretto di {italian.euros(head['direct_debit_eur'])} {account}{mandate} alla scadenza."
    if not head["direct_debit_eur"]:
        debit = f"Non addebiteremo nulla {account}."
    return f"{debit} L'addebito esclude gli importi di più di due anni fa." if head["prescribed_eur"] else debit


def _reissue(invoice: Invoice) -> str | None:
    """A cancelled invoice's credit note and the invoice that replaces it are settled together."""
    if invoice.head["cancels_invoice_id"]:
        return "Questo importo si compensa con la fattura che sostituisce quella annullata."
    if any(line["is_restated"] for line in invoice.lines) and not invoice.head["credit_before_eur"]:
        return "Questo totale si compensa con la nota di credito emessa insieme: è dovuta solo l'eventuale differenza."
    return None


def _status(head: Row) -> str | None:
    """Nothing is claimed without a list from the accounts."""
    if not head["payments_as_of"]:
        return None
    on_day = f"Al {italian.day(head['payments_as_of'])}"
    if not head["unpaid_eur"]:
        return f"{on_day} non risultano bollette scadute da pagare."
    numbers = head["unpaid_invoices"] or []
    named = ", ".join(numbers[:_MOST_UNPAID_NAMED]) + " e altre" * (len(numbers) > _MOST_UNPAID_NAMED)
    invoices = f" ({'fattura' if len(numbers) == 1 else 'fatture'} {named})" if numbers else ""
    return (
        f"{on_day} risultano scaduti e non pagati {italian.euros(head['unpaid_eur'])}{invoices}, "
        "non compresi in questo totale. Se hai già pagato, ignora l'avviso."
    )
