-- Meter changes that would bill one register twice. The intervals after `from_day`, through `to_day`, are in doubt.
--   removed twice  a meter is removed at the last figure of the meter before it, or within three months at one that
--                  goes on from there and not from its own: a change sent twice, or a removal dated after its fitting
--   never left     the reading after a fitting goes on from the old meter's last: the fitting is false or repeated
-- needs: judged_points
-- needs: ordered_readings where meter > 0
-- columns: pod varchar, changed_on date, from_day date, to_day date, is_removed_twice boolean, fitted_on date
-- columns: read_on date, shown_wh bigint, old_meter_wh bigint, is_estimate boolean
with readings as (
    select
        judged_readings.*,
        struct_pack(
            judged_readings.day,
            judged_readings.event,
            judged_readings.multiplier_e3,
            judged_readings.is_real,
            wh := ordered_readings.total_wh,
            unrolled_wh := judged_readings.total_wh
        ) as reading
    from judged_readings
    inner join ordered_readings
        on judged_readings.pod = ordered_readings.pod and judged_readings.position = ordered_readings.position
    where
        judged_readings.verdict = 'counts' and not is_format_1() and judged_readings.pod in (
            select changed.pod from ordered_readings as changed
            where changed.meter > 0
        )
),

meters as (
    select
        pod,
        meter,
        arg_min(reading, position) filter (where is_real) as opening,
        arg_min(reading, position) filter (where event != 'fitting') as first_read,
        arg_max(reading, position) filter (where is_real) as closing,
        max(reading['wh']) filter (where is_real and event != 'removal') as own_last_wh
    from readings
    group by pod, meter
),

neighbours as (
    select
        *,
        lag(closing) over sequence as old,
        lag((closing.unrolled_wh - opening.unrolled_wh) / nullif(closing.day - opening.day, 0)) over sequence
            as old_pace,
        lag(own_last_wh) over sequence as old_read_wh,
        lead(first_read.day) over sequence as next_meter_read_on
    from meters
    window sequence as (partition by pod order by meter)
),

changes as (
    select
        *,
        coalesce(
            closing.event = 'removal' and old.wh > own_last_wh and closing.wh - own_last_wh > 4 * (old.wh - closing.wh)
            and closing.day <= if(closing.wh = old.wh, closing.day, add_months(opening.day, 3)),
            false
        ) as is_removed_twice,
        -- After a removal, most of the advance must be the old meter's figure, and its pace unlike the old one.
        -- That figure may be one from before the removal.
        opening.event = 'fitting' and old.wh >= opening.wh
        and first_read.wh >= if(old_read_wh > opening.wh, least(old_read_wh, old.wh), old.wh)
        and first_read.multiplier_e3 = old.multiplier_e3 and if(
            old.event = 'removal',
            old.wh - opening.wh > first_read.wh - old.wh
            and coalesce(first_read.wh - opening.wh > 2 * old_pace * (first_read.day - opening.day), true),
            old.wh > opening.wh or opening.day > old.day + 1
        ) as has_never_left,
        if(is_removed_twice, closing, first_read) as odd
    from neighbours
)

select
    pod,
    if(is_removed_twice, closing.day, opening.day) as changed_on,
    if(is_removed_twice, least(opening.day, closing.day - 1), old.day) as from_day,
    if(is_removed_twice, coalesce(next_meter_read_on, closing.day), first_read.day) as to_day,
    is_removed_twice,
    opening.day as fitted_on,
    odd.day as read_on,
    odd.wh as shown_wh,
    old.wh as old_meter_wh,
    not odd.is_real as is_estimate
from changes
where is_removed_twice or has_never_left
qualify row_number() over (partition by pod, changed_on order by is_removed_twice desc) = 1
