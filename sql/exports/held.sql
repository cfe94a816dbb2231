-- The `held` export.
select
    pod,
    strftime(supply_month, '%Y-%m') as supply_month,
    reason,
    detail,
    can_release
from run_held
order by pod, supply_month, reason
