-- The run's invoices in a few figures.
select
    count(*) as invoice_count,
    count(*) filter (where document = 'credit_note') as credit_note_count,
    coalesce(sum(kwh), 0) as kwh,
    coalesce(sum(net_eur), 0) as net_eur,
    coalesce(sum(vat_eur), 0) as vat_eur,
    coalesce(sum(total_eur), 0) as total_eur
from run_invoices
