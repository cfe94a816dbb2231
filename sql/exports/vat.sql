-- The `vat` export: a month's taxable amounts and VAT by rate. It adds up each invoice's own VAT.
with by_invoice as (
    select
        run_id,
        invoice_id,
        vat_rate,
        vat_nature,
        sum(amount_eur)::decimal(18, 2) as taxable_eur,
        vat_on(taxable_eur, vat_rate) as vat_eur
    from run_lines
    group by run_id, invoice_id, vat_rate, vat_nature
)

select
    strftime(run_invoices.billing_month, '%Y-%m') as billing_month,
    run_invoices.status,
    run_invoices.date,
    run_invoices.document,
    by_invoice.vat_rate,
    by_invoice.vat_nature,
    run_invoices.split_payment,
    count(*) as invoices,
    sum(by_invoice.taxable_eur)::decimal(18, 2) as taxable_eur,
    sum(by_invoice.vat_eur)::decimal(18, 2) as vat_eur
from by_invoice
inner join run_invoices on by_invoice.run_id = run_invoices.run_id and by_invoice.invoice_id = run_invoices.invoice_id
group by all
order by all
