-- A meter that is removed at the last figure of the meter before it, or within three months at one that goes on from
-- there and not from its own: one change was sent twice, or its removal is dated after its fitting.
-- needs: judged_points
-- needs: ordered_readings where event = 'removal' and meter > 0
-- columns: pod varchar, position integer, fitted_on date, removed_on date, shown_wh bigint, old_meter_wh bigint
with meters as (
    select
        ordered_readings.pod,
        ordered_readings.meter,
        max(ordered_readings.position) as position,
        min(ordered_readings.day) as fitted_on,
        max(ordered_readings.day) filter (where ordered_readings.event = 'removal') as removed_on,
        arg_max(ordered_readings.total_wh, ordered_readings.position) as shown_wh,
        max(ordered_readings.total_wh) filter (where ordered_readings.event != 'removal') as own_last_wh
    from ordered_readings
    inner join judged_readings
        on ordered_readings.pod = judged_readings.pod and ordered_readings.position = judged_readings.position
    where
        judged_readings.is_real and not is_format_1() and ordered_readings.pod in (
            select removals.pod from ordered_readings as removals
            where removals.event = 'removal' and removals.meter > 0
        )
    group by ordered_readings.pod, ordered_readings.meter
)

select
    pod,
    position,
    fitted_on,
    removed_on,
    shown_wh,
    lag(shown_wh) over (partition by pod order by meter) as old_meter_wh
from meters
qualify
    old_meter_wh > own_last_wh and shown_wh - own_last_wh > 4 * (old_meter_wh - shown_wh)
    and removed_on <= if(shown_wh = old_meter_wh, removed_on, add_months(fitted_on, 3))
