-- The `warnings` export.
select
    pod,
    strftime(supply_month, '%Y-%m') as supply_month,
    code,
    detail
from run_warnings
order by pod, supply_month, code, detail
