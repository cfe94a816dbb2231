-- For meters with a register that runs down: what to add to each reading for the roll-overs so far.
-- A register rolls over from its top tenth to its bottom tenth. Without its digits that is a guess.
with registers as (
    select
        ordered_readings.pm_id,
        ordered_readings.meter,
        ordered_readings.position,
        ordered_readings.total_wh,
        coalesce(
            max(ordered_readings.digits) over (partition by ordered_readings.pm_id, ordered_readings.meter),
            if(ordered_readings.meter = 0, reading_windows.digits, null)
        ) as digits,
        unnest(['f1', 'f2', 'f3', 'single']) as register,
        unnest([
            ordered_readings.f1_wh, ordered_readings.f2_wh, ordered_readings.f3_wh,
            if(ordered_readings.f1_wh is null, ordered_readings.total_wh, null)
        ]) as shown_wh
    from ordered_readings
    inner join reading_windows on ordered_readings.pm_id = reading_windows.pm_id
    where ordered_readings.pm_id in (
        select lower.pm_id from ordered_readings as lower
        where lower.runs_down
    )
),

steps as (
    select
        *,
        lag(shown_wh) over sequence as previous_wh,
        max(shown_wh) over (sequence rows between current row and unbounded following) as highest_ahead_wh,
        power(10, least(coalesce(digits, greatest(length((previous_wh // 1000)::varchar), 4)), 12))::bigint
        * 1000 as turn_wh,
        coalesce(
            total_wh > 0 and previous_wh >= turn_wh // 10 * 9 and previous_wh < turn_wh and shown_wh < turn_wh // 10
            and highest_ahead_wh < previous_wh,
            false
        ) as rolls_over
    from registers
    where shown_wh is not null
    window sequence as (partition by pm_id, meter, register order by position)
),

offsets as (
    select
        *,
        sum(if(rolls_over, turn_wh, 0)) over (partition by pm_id, meter, register order by position)::bigint
            as offset_wh
    from steps
)

select
    pm_id,
    position,
    max(offset_wh) filter (where register = 'f1') as f1_wh,
    max(offset_wh) filter (where register = 'f2') as f2_wh,
    max(offset_wh) filter (where register = 'f3') as f3_wh,
    sum(offset_wh)::bigint as total_wh,
    bool_or(rolls_over and digits is null) as is_guessed
from offsets
group by pm_id, position
