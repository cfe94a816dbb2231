-- The point-months whose state the other results contradict.
with billed as (
    select distinct
        pod,
        supply_month,
        true as has_lines
    from line_sums
),

held as (
    select distinct
        pod,
        supply_month,
        true as has_reason
    from run_held
),

unpriced as (
    select active_points.pod
    from active_points
    anti join
        usage_sums
        on active_points.pod = usage_sums.pod and usage_sums.supply_month = getvariable('billing_month')
)

select
    concat_ws(' ', pod, strftime(supply_month, '%Y-%m'), coalesce(run_states.state, 'without a state')) as subject,
    1 as measure
from run_states
full outer join billed using (pod, supply_month)
full outer join held using (pod, supply_month)
where
    run_states.state is distinct from case
        when held.has_reason then 'held'
        when billed.has_lines then 'billed'
        when run_states.state = 'deferred' then 'deferred'
        else 'nothing_owed'
    end
union all
select
    concat_ws(' ', pod, strftime(supply_month, '%Y-%m'), 'is supplied, but was not priced') as subject,
    1 as measure
from run_states
semi join unpriced using (pod)
where state = 'nothing_owed' and supply_month = getvariable('billing_month')
