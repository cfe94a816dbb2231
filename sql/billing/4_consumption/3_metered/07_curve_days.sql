-- Each day of the curves that are wanted day by day. `hour_bits` has a bit for every hour of a day in part.
-- Clocks change on Sundays, so on every day that has an F1 or F2 hour, hour n starts at n - 1 o'clock.
-- needs: wanted_curves where by_day
-- columns: pod varchar, day date, status varchar, quality varchar, covered_units tinyint, f1_wh bigint, f2_wh bigint
-- columns: f3_wh bigint, total_wh bigint, hour_bits integer
with days as (
    select
        current_curves.*,
        calendar_days.* exclude (day),
        [
            h1, h2, h3, h4, h5, h6, h7, h8, h9, h10, h11, h12, h13,
            h14, h15, h16, h17, h18, h19, h20, h21, h22, h23, h24, h25
        ] as hourly_wh
    from current_curves
    inner join calendar_days on current_curves.day = calendar_days.day
    semi join wanted_curves
        on current_curves.pod = wanted_curves.pod and calendar_days.month = wanted_curves.month and wanted_curves.by_day
)

select
    pod,
    day,
    status,
    quality,
    units_covered(day_hours, hour_count) as covered_units,
    if(is_working_day, coalesce(list_sum(hourly_wh[9:19]), 0), 0)::bigint as f1_wh,
    if(is_working_day or is_working_saturday, coalesce(list_sum(hourly_wh[8:23]), 0), 0)::bigint - f1_wh as f2_wh,
    total_wh - f1_wh - f2_wh as f3_wh,
    total_wh,
    case
        when covered_units < 24
            then list_sum(list_transform(range(25), lambda n: if(hourly_wh[n + 1] is null, 0, 1 << n)))::integer
        else 33554431
    end as hour_bits
from days
