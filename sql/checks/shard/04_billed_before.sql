-- The issued runs that billed any of this run's point-months.
select
    issued_states.pod,
    issued_states.supply_month,
    issued_states.run_order
from issued_states
semi join run_states on issued_states.pod = run_states.pod and issued_states.supply_month = run_states.supply_month
where issued_states.state = 'billed'
