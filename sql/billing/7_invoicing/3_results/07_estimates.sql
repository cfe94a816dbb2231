-- The estimates that were used, so that a later run keeps to them.
select
    point_months.pod,
    point_months.month as supply_month,
    estimates.customer_id,
    estimates.basis,
    estimates.f1_wh,
    estimates.f2_wh,
    estimates.f3_wh,
    estimates.f0_wh,
    getvariable('run_order')::integer as run_order
from estimates
inner join point_months on estimates.pm_id = point_months.pm_id
anti join holds on estimates.pm_id = holds.pm_id
qualify
    row_number() over (partition by estimates.pm_id, estimates.customer_id order by estimates.f0_wh, estimates.f1_wh)
    = 1
