-- The months whose curves differ from the real readings around them. Curves with holes do so by being more,
-- or by leaving more than the power could draw in the holes. A wide gap holds the month, and another warns.
-- needs: curve_days
-- needs: reading_reach where reads_from is not null
-- columns: pm_id integer, is_wide boolean, is_short_with_holes boolean, hole_hours bigint, figures varchar
-- columns: subject varchar
with vacant as (
    select
        known_days.pod,
        reading_intervals.to_day,
        24 * count(*) as hours
    from known_days
    inner join reading_intervals
        on
            known_days.pod = reading_intervals.pod
            and known_days.day between reading_intervals.from_day + 1 and reading_intervals.to_day
    where known_days.quality = 'vacant'
    group by known_days.pod, reading_intervals.to_day
),

compared as (
    select
        reading_reach.pm_id,
        reading_intervals.from_day,
        reading_intervals.to_day,
        reading_intervals.total_wh as advance_wh,
        sum(curve_days.total_wh) as curve_wh,
        24 * (reading_intervals.to_day - reading_intervals.from_day) - sum(curve_days.covered_units) as missing_hours,
        -- Vacant days take none of the advance, so they are no room for it.
        missing_hours - coalesce(any_value(vacant.hours), 0) as hole_hours,
        hole_hours * any_value(judged_points.available_w) as room_wh,
        is_beyond_power(
            advance_wh, any_value(judged_points.available_w), reading_intervals.to_day - reading_intervals.from_day
        ) as exceeds_power
    from reading_reach
    inner join judged_points on reading_reach.pod = judged_points.pod
    inner join reading_intervals
        on
            reading_reach.pod = reading_intervals.pod
            and reading_reach.first_day <= reading_intervals.to_day
            and reading_reach.final_day > reading_intervals.from_day
    inner join curve_days
        on
            reading_reach.pod = curve_days.pod
            and curve_days.day between reading_intervals.from_day + 1 and reading_intervals.to_day
    left join vacant on reading_intervals.pod = vacant.pod and reading_intervals.to_day = vacant.to_day
    where
        curve_days.status = 'valid'
        and reading_intervals.quality != 'estimated' and reading_intervals.from_quality != 'estimated'
    group by reading_reach.pm_id, reading_intervals.from_day, reading_intervals.to_day, reading_intervals.total_wh
),

gaps as (
    select
        pm_id,
        min(from_day) as from_day,
        max(to_day) as to_day,
        sum(curve_wh) as curve_wh,
        sum(advance_wh) as advance_wh,
        sum(hole_hours)::bigint as hole_hours,
        abs(sum(curve_wh - advance_wh + if(curve_wh < advance_wh, room_wh, 0))) as gap_wh
    from compared
    -- An advance beyond the power, curves or none, is a fault of the readings.
    where
        missing_hours = 0 or curve_wh > advance_wh
        or hole_hours > 0 and advance_wh > curve_wh + room_wh and not exceeds_power
    group by pm_id
)

select
    pm_id,
    is_wide_gap(gap_wh, advance_wh) as is_wide,
    hole_hours > 0 and curve_wh < advance_wh as is_short_with_holes,
    hole_hours,
    'the curves have ' || plain(to_kwh(curve_wh)) || ' kWh between the readings of ' || from_day || ' and ' || to_day
    || ', where the registers advanced by ' || plain(to_kwh(advance_wh)) as figures,
    concat_ws(' ', 'curve', from_day, to_day, curve_wh, advance_wh) as subject
from gaps
where is_unexplained_gap(gap_wh, advance_wh, to_day - from_day)
