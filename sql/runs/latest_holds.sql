-- The holds of the point-months in `requests`, each in the last of `run_ids` that looked at it.
with latest as (
    select
        pod,
        supply_month,
        arg_max(run_id, list_position(getvariable('run_ids'), run_id)) as run_id
    from run_states
    semi join requests using (pod, supply_month)
    group by pod, supply_month
)

select
    pod,
    supply_month,
    reason,
    detail,
    can_release,
    subject
from run_held
semi join latest using (pod, supply_month, run_id)
order by reason, detail
