-- The credit note of a reissue goes to the customer as the invoice that it cancels named them, with the same tax
-- data. It closes no supply.
-- needs: due_reissues
-- columns: invoice_id varchar, cancels_invoice_id varchar
select
    due_reissues.credit_note_id as invoice_id,
    cancelled.invoice_id as cancels_invoice_id,
    case when invoice_terms.supply_end > last_day(getvariable('billing_month')) then invoice_terms.supply_end end
        as supply_end,
    cancelled.* exclude (
        invoice_id, cancels_invoice_id, supply_end, ordinal, date, due_date, kwh, net_eur, vat_eur, total_eur,
        payable_eur, document, period_from, period_to, estimated, prescribed_eur, is_closing, stamp_duty_eur,
        credit_before_eur, credit_after_eur, direct_debit_eur, payments_as_of, unpaid_eur, unpaid_invoices, run_order
    )
from due_reissues
inner join reissued_invoices as cancelled on due_reissues.invoice_id = cancelled.invoice_id
inner join invoice_terms on cancelled.pod = invoice_terms.pod and cancelled.customer_id = invoice_terms.customer_id
