-- The roll-overs, less those that only false readings showed: between two real readings that count, a register
-- has turned only if it shows less.
-- needs: roll_overs
-- columns: pod varchar, position integer, f1_wh bigint, f2_wh bigint, f3_wh bigint, total_wh bigint
-- columns: is_guessed boolean, is_zero boolean
with registers as (
    select
        roll_overs.pod,
        roll_overs.position,
        roll_overs.is_guessed,
        roll_overs.is_zero,
        shown.meter,
        shown.quality != 'estimated' and not shown.is_dropped and not roll_overs.is_zero
        and false_readings.verdict is null as is_real,
        unnest(['f1', 'f2', 'f3', 'single']) as register,
        unnest([shown.f1_wh, shown.f2_wh, shown.f3_wh, if(shown.f1_wh is null, shown.total_wh, null)]) as shown_wh,
        unnest([roll_overs.f1_wh, roll_overs.f2_wh, roll_overs.f3_wh, roll_overs.total_wh]) as offset_wh
    from roll_overs
    inner join ordered_readings as shown on roll_overs.pod = shown.pod and roll_overs.position = shown.position
    left join false_readings on roll_overs.pod = false_readings.pod and roll_overs.position = false_readings.position
),

steps as (
    select
        *,
        if(is_real and shown_wh >= lag(shown_wh) over alike, offset_wh - lag(offset_wh) over alike, 0) as unseen_wh
    from registers
    where shown_wh is not null
    window alike as (partition by pod, meter, register, is_real order by position)
),

offsets as (
    select
        *,
        (offset_wh - sum(unseen_wh) over (partition by pod, meter, register order by position))::bigint as standing_wh
    from steps
)

select
    pod,
    position,
    max(standing_wh) filter (where register = 'f1') as f1_wh,
    max(standing_wh) filter (where register = 'f2') as f2_wh,
    max(standing_wh) filter (where register = 'f3') as f3_wh,
    sum(standing_wh)::bigint as total_wh,
    bool_or(is_guessed) and max(unseen_wh) = 0 as is_guessed,
    bool_or(is_zero) as is_zero
from offsets
group by pod, position
