-- The invoices being rendered, each with the place that names its e-invoice file. One that SdI rejected has a new
-- place and takes today's customer data, and so does the credit note that cancels it later.
select
    run_invoices.*,
    coalesce(resends.sdi_place, getvariable('first_sdi_place') + run_invoices.ordinal - 1) as sdi_place,
    resends.sdi_place is not null as is_resent,
    is_resent or cancelled.sdi_place is not null as takes_new_data
from run_invoices
left join resends on run_invoices.run_id = resends.run_id and run_invoices.invoice_id = resends.invoice_id
left join resends as cancelled on run_invoices.cancels_invoice_id = cancelled.invoice_id
where run_invoices.ordinal between getvariable('first_ordinal') and getvariable('last_ordinal')
