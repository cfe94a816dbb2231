-- What to collect for each invoice, from the account that its customer has today: that of their last contract row
-- started by the due date.
with prescribed_vat as (
    select
        invoice_id,
        vat_on(sum(amount_eur)::decimal(18, 2), vat_rate) as vat_eur
    from run_lines
    where prescribed
    group by invoice_id, vat_rate
),

-- An invoice of format 1 did not store its debit.
debits as (
    select
        run_invoices.* replace (coalesce(
            run_invoices.direct_debit_eur,
            run_invoices.payable_eur - run_invoices.prescribed_eur
            - if(run_invoices.split_payment, 0, greatest(contested.vat_eur, 0))
        ) as direct_debit_eur)
    from run_invoices
    left join (
        select
            invoice_id,
            sum(vat_eur) as vat_eur
        from prescribed_vat
        group by invoice_id
    ) as contested on run_invoices.invoice_id = contested.invoice_id
    where run_invoices.payment = 'sdd'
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
    coalesce(current_rows.name, debits.name) as name,
    coalesce(current_rows.payment, 'sdd') as payment,
    current_rows.iban,
    masked(current_rows.iban) as masked_iban,
    current_rows.mandate_id,
    current_rows.mandate_date
from debits
left join current_rows on debits.pod = current_rows.pod and debits.customer_id = current_rows.customer_id
where debits.direct_debit_eur > 0
qualify
    row_number() over (
        partition by debits.invoice_id
        order by current_rows.start_date > debits.due_date, abs(current_rows.start_date - debits.due_date)
    ) = 1
order by debits.run_order, debits.invoice_id
