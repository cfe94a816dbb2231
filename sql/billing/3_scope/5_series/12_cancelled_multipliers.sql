-- The meters whose multiplier only a cancelled reading states. The figure may have been wrong, or the whole row.
-- needs: judged_points
-- needs: withdrawals semi join judged_points using (pod) where target = 'registers'
-- columns: pod varchar, from_day date, to_day date, stated_on date, multiplier decimal(12, 3)
with stated as (
    select lake_registers.*
    from lake_registers
    semi join withdrawals
        on
            lake_registers.pod = withdrawals.pod
            and lake_registers.day between withdrawals.first_day and withdrawals.final_day
            and withdrawals.target = 'registers'
    where lake_registers.status = 'valid' and lake_registers.active_multiplier != 1 and not is_format_1()
),

unstated as (
    select
        pod,
        min(day) as read_from,
        min(day) filter (where event = 'fitting') as fitted_on,
        coalesce(max(day) filter (where event = 'removal'), far_future()) as to_day
    from ordered_readings
    semi join stated using (pod)
    group by pod, meter
    having count(active_multiplier) = 0
)

select
    unstated.pod,
    unstated.read_from as from_day,
    unstated.to_day,
    min(stated.day) as stated_on,
    arg_min(stated.active_multiplier, stated.day) as multiplier
from unstated
inner join stated
    on unstated.pod = stated.pod and stated.day between coalesce(unstated.fitted_on, stated.day) and unstated.to_day
group by unstated.pod, unstated.read_from, unstated.to_day
