-- The invoices to render, with what still keeps each from being posted or sent to SdI.
-- The documents of a reissue also know what they replace, and what they ask for together.
with reissues as (
    select
        pod,
        customer_id,
        list(cancels_invoice_id) filter (where cancels_invoice_id is not null) as cancelled_ids,
        sum(payable_eur) as payable_together_eur,
        bool_or(cancels_invoice_id is null) as has_replacement
    from run_invoices
    where
        pod in (
            select notes.pod from run_invoices as notes
            where notes.cancels_invoice_id is not null
        )
    group by pod, customer_id
    having cancelled_ids is not null
),

cancelled as (
    select
        mended_invoices.invoice_id,
        unnest(reissues.cancelled_ids) as cancelled_id
    from mended_invoices
    inner join reissues using (pod, customer_id)
    where mended_invoices.cancels_invoice_id is null
),

replaced as (
    select
        cancelled.invoice_id,
        list({ 'number': issued_invoices.number, 'date': issued_invoices.date } order by issued_invoices.number)
            as replaces
    from cancelled
    inner join issued_invoices on cancelled.cancelled_id = issued_invoices.invoice_id
    group by cancelled.invoice_id
)

select
    * exclude (name_fault, identity_fault, address_fault, delivery_fault),  -- noqa: AM04
    concat_ws('; ', name_fault, identity_fault, address_fault) as bill_fault,
    concat_ws('; ', name_fault, identity_fault, address_fault, delivery_fault) as sdi_fault,
    case when is_partita_iva(vat_number) then 'IT' else country end as vat_country
from judged_customers('mended_invoices')
left join reissues using (pod, customer_id)
left join replaced using (invoice_id)
