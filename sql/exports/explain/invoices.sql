-- The invoices of a billing month, and those that have lines for that supply month.
select *
from run_invoices
where
    billing_month = getvariable('month')
    or invoice_id in (
        select run_lines.invoice_id from run_lines
        where run_lines.supply_month = getvariable('month')
    )
order by run_order, invoice_id
