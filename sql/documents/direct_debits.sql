-- What to collect for each invoice, from the account that its customer has today: that of their last contract row
-- started by the due date.
with debits as (
    select * from declared_invoices
    where direct_debit_eur > 0
),

current_rows as (
    select * from lake_contracts
    semi join debits using (pod)
    qualify row_number() over (partition by pod, start_date order by source_id desc) = 1 and cancelled is not true
)

select
    debits.invoice_id,
    debits.pod,
    debits.number,
    debits.date,
    debits.due_date,
    debits.direct_debit_eur,
    debits.is_of_format_1,
    coalesce(current_rows.name, debits.name) as name,
    coalesce(current_rows.payment, 'sdd') as payment,
    current_rows.iban,
    masked(current_rows.iban) as masked_iban,
    current_rows.mandate_id,
    current_rows.mandate_date
from debits
left join current_rows on debits.pod = current_rows.pod and debits.customer_id = current_rows.customer_id
qualify
    row_number() over (
        partition by debits.invoice_id
        order by current_rows.start_date > debits.due_date, abs(current_rows.start_date - debits.due_date)
    ) = 1
order by debits.run_order, debits.invoice_id
