-- The lines, added up once for every check that needs their sums.
select
    invoice_id,
    pod,
    supply_month,
    vat_rate,
    sum(amount_eur)::decimal(18, 2) as net_eur,
    sum(metered_wh)::bigint as metered_wh,
    sum(if(item_key = 'opening_settlement', 0, run_lines.metered_wh))::bigint as supplied_wh
from run_lines
group by invoice_id, pod, supply_month, vat_rate
