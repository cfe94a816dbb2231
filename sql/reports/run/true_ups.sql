-- The lines that recalculate a month, or bill an earlier one for the first time, by cause.
select
    coalesce(cause, 'first_billed') as cause,
    count(distinct pod) as point_count,
    min(supply_month) as first_month,
    max(supply_month) as final_month,
    coalesce(sum(amount_eur) filter (where kind = 'reversal'), 0) as reversed_eur,
    coalesce(sum(amount_eur) filter (where kind = 'charge'), 0) as charged_eur,
    sum(amount_eur) as net_eur
from run_lines
where run_lines.cause is not null or supply_month < getvariable('billing_month')
group by run_lines.cause
order by abs(net_eur) desc, cause asc
