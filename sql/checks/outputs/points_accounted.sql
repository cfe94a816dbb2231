-- A point-month's states, less the one that it should have. No state belongs in another shard's results.
with counted as (
    select
        pod,
        supply_month,
        count(*) + count(*) filter (
            where bucket not between getvariable('first_bucket') and getvariable('last_bucket')
        ) as state_count
    from run_states
    group by pod, supply_month
),

expected as (
    select
        pod,
        getvariable('billing_month') as supply_month
    from active_points
)

select
    concat_ws(' ', pod, strftime(supply_month, '%Y-%m')) as subject,
    coalesce(counted.state_count, 0) - 1 as measure
from counted
full outer join expected using (pod, supply_month)
where measure != 0
