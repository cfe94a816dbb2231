-- The numbers and dates that a run's invoices bear, as exports and documents show them.
select
    count(distinct run_invoices.number) as number_count,
    min(split_part(run_invoices.number, '/', 2)::bigint) as first_number,
    max(split_part(run_invoices.number, '/', 2)::bigint) as last_number,
    min(run_invoices.date) as first_date,
    max(run_invoices.date) as last_date
from run_invoices
