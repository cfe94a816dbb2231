-- What issued runs said of the candidates.
select
    pod,
    supply_month as month,
    bool_or(is_whole_month) as is_whole_month,
    arg_max_null(if(state = 'held', null, measured_wh), run_order) as issued_wh,
    list(run_order) filter (where state = 'billed') as billed_in_runs
from issued_states
semi join candidates on issued_states.pod = candidates.pod and issued_states.supply_month = candidates.month
group by pod, supply_month
