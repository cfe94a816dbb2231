-- The invoices to render, with what still keeps each from being posted or sent to SdI.
with cancelled as (
    select
        invoice_id,
        unnest(cancelled_ids) as cancelled_id
    from mended_invoices
    where cancels_invoice_id is null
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
left join replaced using (invoice_id)
