-- The invoices to render, with what still keeps each from being posted or sent to SdI.
select
    * exclude (name_fault, identity_fault, address_fault, delivery_fault),  -- noqa: AM04
    concat_ws('; ', name_fault, identity_fault, address_fault) as bill_fault,
    concat_ws('; ', name_fault, identity_fault, address_fault, delivery_fault) as sdi_fault,
    case when is_partita_iva(vat_number) then 'IT' else country end as vat_country
from judged_customers('mended_invoices')
