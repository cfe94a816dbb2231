-- The points on whole curves whose readings have something to add. That is few of them: where the readings at
-- both ends of a month agree with its curve, years of daily registers need not be judged.
-- needs: whole_curves
-- needs: lake_registers
-- columns: pod varchar
with later_readings as (
    select
        whole_curves.*,
        standing_registers.day,
        if(standing_registers.day <= last_day(whole_curves.month), standing_registers.day, null) as day_within,
        standing_registers.total_wh as shown_wh,
        standing_registers.active_multiplier
    from whole_curves
    inner join standing_registers
        on whole_curves.pod = standing_registers.pod and whole_curves.month - 1 <= standing_registers.day
    where
        standing_registers.day >= (select min(earliest.month) - 1 from whole_curves as earliest)
        and standing_registers.status = 'valid'
        and standing_registers.quality != 'estimated'
),

advances as (
    select
        pod,
        total_wh,
        dayofmonth(last_day(month)) as day_count,
        is_plain and min(day_within) <= month and max(day_within) = last_day(month) as spans_month,
        multiply_register(
            arg_max(shown_wh, day_within) - arg_min(shown_wh, day_within), multiplier_to_e3(max(active_multiplier))
        ) as advance_wh
    from later_readings
    group by pod, month, is_plain, total_wh
    having max(day) >= month
)

select distinct pod
from advances
where
    spans_month is not true
    or advance_wh is null
    or is_unexplained_gap(abs(total_wh - advance_wh), advance_wh, day_count)
    or pod in (select reactive_points.pod from reactive_points)
