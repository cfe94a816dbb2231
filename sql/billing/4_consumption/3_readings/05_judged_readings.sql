-- For those same meters: the readings that cannot be used. One that is below an earlier reading runs
-- backwards. An estimate or a self-reading that a later actual reading disproves is merely dropped.
with unrolled as (
    select
        ordered_readings.pm_id,
        ordered_readings.meter,
        ordered_readings.position,
        ordered_readings.quality = 'actual' as is_actual,
        unnest(['f1', 'f2', 'f3', 'total']) as register,
        unnest([
            ordered_readings.f1_wh + roll_overs.f1_wh, ordered_readings.f2_wh + roll_overs.f2_wh,
            ordered_readings.f3_wh + roll_overs.f3_wh, ordered_readings.total_wh + roll_overs.total_wh
        ]) as register_wh
    from ordered_readings
    inner join
        roll_overs
        on ordered_readings.pm_id = roll_overs.pm_id and ordered_readings.position = roll_overs.position
),

actual_order as (
    select
        *,
        register_wh
        >= max(register_wh) filter (where is_actual) over (partition by pm_id, meter, register order by position)
        and is_actual and register_wh > 0 as is_sound_actual
    from unrolled
),

ceilings as (
    select
        *,
        min(register_wh) filter (where is_sound_actual)
            over (partition by pm_id, meter, register order by position desc)
            as ceiling_wh
    from actual_order
),

disproved as (
    select
        *,
        coalesce(bool_or(not is_actual and register_wh > ceiling_wh) over (partition by pm_id, position), false)
            as is_disproved
    from ceilings
),

floors as (
    select
        *,
        max(register_wh) filter (where not is_disproved)
            over (partition by pm_id, meter, register order by position)
            as floor_wh
    from disproved
)

select
    pm_id,
    position,
    bool_or(is_disproved) as is_disproved,
    coalesce(bool_or(register_wh < floor_wh and not is_disproved), false) as runs_backwards
from floors
group by pm_id, position
