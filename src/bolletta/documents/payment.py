"""What a bill asks the customer to pay, how, and what it knows of their earlier bills."""

from decimal import Decimal

from bolletta.documents import italian
from bolletta.documents.invoices import Invoice, Row
from bolletta.settings.seller import Seller

_MOST_UNPAID_NAMED = 6


def payment_terms(invoice: Invoice, seller: Seller) -> Row:
    head = invoice.head
    payable_eur = head["payable_eur"]
    is_asked = _left_to_pay_eur(head) > 0
    iban = seller.iban if is_asked and head["payment"] != "sdd" else None
    return {
        "label": total_label(head),
        "amount": italian.euros(abs(payable_eur)),
        "due_date": italian.long_day(head["due_date"]) if is_asked else None,
        "how": _how(head, seller),
        "status": _status(head),
        "iban": iban and " ".join(iban[start : start + 4] for start in range(0, len(iban), 4)),
    }


def total_label(head: Row) -> str:
    if _left_to_pay_eur(head) != head["payable_eur"]:
        return "Totale da compensare"
    return "Totale a tuo credito" if head["payable_eur"] < 0 else "Totale da pagare"


def _left_to_pay_eur(head: Row) -> Decimal:
    """The documents of a reissue are settled together, on the invoice that replaces the others."""
    if not head["has_replacement"]:
        return Decimal(head["payable_eur"])
    return Decimal(0 if head["cancels_invoice_id"] else head["payable_together_eur"])


def _how(head: Row, seller: Seller) -> str:
    if head["cancels_invoice_id"] and head["has_replacement"]:
        offset = "Questo importo si compensa con la fattura che sostituisce quella annullata."
        return f"{offset} {_direct_debit(head)}" if head["direct_debit_eur"] else offset
    left_eur = _left_to_pay_eur(head)
    if left_eur <= 0:
        nothing = "Non devi pagare nulla per questa bolletta."
        if (credit_eur := head["credit_after_eur"]) and credit_eur > 0:
            return f"{nothing} Scaleremo il tuo credito di {italian.euros(credit_eur)} dalle prossime."
        return f"{nothing} Ti rimborseremo {italian.euros(-left_eur)}." if left_eur else nothing
    if head["payment"] == "sdd":
        return _direct_debit(head)
    amount = f" di {italian.euros(left_eur)}" if left_eur != head["payable_eur"] else ""
    if seller.iban:
        return f"Bonifico{amount} intestato a {seller.name}, con il numero della fattura nella causale."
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


def replacement_notice(head: Row) -> str | None:
    """What the invoice that replaces cancelled ones leaves to pay, or to refund, once they are settled."""
    if not head["replaces"]:
        return None
    named = " e ".join(f"la n. {each['number']} del {italian.day(each['date'])}" for each in head["replaces"])
    left_eur = head["payable_together_eur"]
    if left_eur == head["payable_eur"]:
        outcome = "il totale da pagare ne tiene già conto"
    elif left_eur > 0:
        outcome = f"tenendone conto, restano da pagare {italian.euros(left_eur)}"
    elif left_eur < 0:
        outcome = f"tenendone conto, hai un credito di {italian.euros(-left_eur)}, che ti rimborseremo"
    else:
        outcome = "tenendone conto, non c'è altro da pagare"
    return f"Questa fattura sostituisce {named}. I pagamenti già chiesti o rimborsati restano validi: {outcome}."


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
