-- The numbers and dates that a run's invoices bear, as exports and documents show them.
select
    count(distinct run_invoices.number) as number_count,
    arg_min(run_invoices.number, (length(run_invoices.number), run_invoices.number)) as first_number,
    arg_max(run_invoices.number, (length(run_invoices.number), run_invoices.number)) as last_number,
    min(run_invoices.date) as first_date,
    max(run_invoices.date) as last_date
from run_invoices
