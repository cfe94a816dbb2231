-- The invoices beyond the first that share an id, or a point and customer, or the invoice that they cancel.
select
    invoice_id as subject,
    count(*) - 1 as measure
from run_invoices
group by invoice_id
having count(*) > 1
union all
select
    concat_ws(' ', pod, customer_id) as subject,
    count(*) - 1 as measure
from run_invoices
group by pod, customer_id, cancels_invoice_id
having min(invoice_id) != max(invoice_id)
