-- The invoices that cannot be sent as their customer's data stands.
select
    pod,
    invoice_id,
    concat_ws('; ', name_fault, identity_fault, address_fault, delivery_fault) as fault
from judged_customers('run_invoices')
where fault != ''
order by invoice_id
