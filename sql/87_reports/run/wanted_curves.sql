-- The points whose billing month was priced on a curve, with the days that they were supplied.
select pod, supply_month as month, min(period_from) as first_day, max(period_to) as final_day
from run_usage
where supply_month = getvariable('billing_month') and curve_wh > 0
group by pod, supply_month
