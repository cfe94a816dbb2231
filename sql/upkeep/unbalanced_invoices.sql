-- The invoices that differ from the sum of their lines, and lines that have no invoice.
with sums as (
    select
        invoice_id,
        sum(amount_eur) as net_eur
    from run_lines
    group by invoice_id
)

select coalesce(run_invoices.invoice_id, sums.invoice_id) as invoice_id
from run_invoices
full outer join sums on run_invoices.invoice_id = sums.invoice_id
where
    run_invoices.net_eur is distinct from sums.net_eur
    or run_invoices.total_eur != run_invoices.net_eur + run_invoices.vat_eur
order by invoice_id
limit 3
