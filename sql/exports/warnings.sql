-- The `warnings` export.
select
    pod,
    strftime(supply_month, '%Y-%m') as supply_month,
    code,
    detail,
    coalesce(is_new, true) as is_new,
    stake_eur
from run_warnings
order by pod, supply_month, code, detail
