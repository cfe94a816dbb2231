-- The lines, added up once for every check that needs their sums.
select
    invoice_id,
    pod,
    supply_month,
    vat_rate,
    sum(amount_eur)::decimal(18, 2) as net_eur,
    sum(metered_wh)::bigint as metered_wh
from run_lines
group by invoice_id, pod, supply_month, vat_rate
