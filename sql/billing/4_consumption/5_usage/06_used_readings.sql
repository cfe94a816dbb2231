-- The readings at both ends of each interval that gave a point-month energy, as the meter showed them.
-- needs: stretches
-- columns: pm_id integer, day date, event varchar, quality varchar, f1_wh bigint, f2_wh bigint, f3_wh bigint
-- columns: total_wh bigint, source_id bigint, meter integer, active_multiplier decimal(12, 3)
with used as (
    select
        pm_id,
        pod,
        unnest([from_position, to_position]) as position
    from interval_shares
    where filled_units > 0
    union
    select
        open_stretches.pm_id,
        open_stretches.pod,
        unnest([reading_intervals.from_position, reading_intervals.to_position])
    from open_stretches
    inner join reading_intervals
        on
            open_stretches.pod = reading_intervals.pod
            and open_stretches.first_day <= reading_intervals.to_day
            and open_stretches.final_day > reading_intervals.from_day
    where not reading_intervals.is_measured
)

select
    used.pm_id,
    ordered_readings.day,
    ordered_readings.event,
    ordered_readings.quality,
    ordered_readings.f1_wh,
    ordered_readings.f2_wh,
    ordered_readings.f3_wh,
    ordered_readings.total_wh,
    ordered_readings.source_id,
    ordered_readings.meter,
    -- The one that was applied, which may be its meter's.
    nullif(multiplier_from_e3(judged_readings.multiplier_e3), if(ordered_readings.active_multiplier is null, 1, 0))
    ::decimal(12, 3) as active_multiplier
from used
inner join ordered_readings on used.pod = ordered_readings.pod and used.position = ordered_readings.position
inner join judged_readings on used.pod = judged_readings.pod and used.position = judged_readings.position
