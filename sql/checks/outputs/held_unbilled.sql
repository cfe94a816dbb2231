-- The invoices that bill a held point-month.
select
    concat_ws(' ', pod, strftime(supply_month, '%Y-%m')) as subject,
    count(distinct line_sums.invoice_id) as measure
from line_sums
semi join run_held using (pod, supply_month)
group by pod, supply_month
