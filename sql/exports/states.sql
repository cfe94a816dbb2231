-- The `states` export: what became of each point-month that the run looked at.
select
    pod,
    strftime(supply_month, '%Y-%m') as supply_month,
    state
from run_states
order by pod, supply_month
