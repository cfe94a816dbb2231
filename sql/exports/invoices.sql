-- The `invoices` export.
select
    invoice_id,
    number,
    status,
    date,
    due_date,
    strftime(billing_month, '%Y-%m') as billing_month,
    customer_id,
    pod,
    kwh,
    net_eur,
    vat_eur,
    total_eur,
    payable_eur,
    document,
    period_from,
    period_to,
    offer,
    estimated,
    is_closing,
    split_payment,
    prescribed_eur,
    name
from run_invoices
order by run_invoices.billing_month, run_order, invoice_id
