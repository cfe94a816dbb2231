-- One point's holds for a supply month, in the last of `run_ids` that looked at that month.
with latest as (
    select arg_max(run_id, list_position(getvariable('run_ids'), run_id)) as run_id
    from run_states
    where supply_month = getvariable('supply_month')
)

select
    pod,
    supply_month,
    reason,
    detail,
    can_release
from run_held
semi join latest using (run_id)
where supply_month = getvariable('supply_month')
order by reason
