-- materialized: view
-- A row for each point and day. Join it to the wanted months: only those are free of repeats.
-- Clocks change on Sundays, so on every day that has an F1 or F2 hour, hour n starts at n - 1 o'clock.
with curves as (
    select * exclude (bucket, flow, is_correction, sent_at, sent_seq)
    from lake_curves
    anti join contested_points using (pod)
    union all by name
    from resolved_curves
),

blocks as (
    select
        *,
        coalesce(h9, 0)::bigint + coalesce(h10, 0) + coalesce(h11, 0) + coalesce(h12, 0)
        + coalesce(h13, 0) + coalesce(h14, 0) + coalesce(h15, 0) + coalesce(h16, 0)
        + coalesce(h17, 0) + coalesce(h18, 0) + coalesce(h19, 0) as from_8_to_19_wh,
        coalesce(h8, 0)::bigint
        + coalesce(h20, 0)
        + coalesce(h21, 0)
        + coalesce(h22, 0)
        + coalesce(h23, 0) as shoulder_wh
    from curves
)

select
    blocks.*,
    calendar_days.month,
    calendar_days.is_weekday,
    calendar_days.is_working_day,
    calendar_days.is_working_saturday,
    case when calendar_days.is_working_day then blocks.from_8_to_19_wh else 0 end as f1_wh,
    case
        when calendar_days.is_working_day then blocks.shoulder_wh
        when calendar_days.is_working_saturday then blocks.shoulder_wh + blocks.from_8_to_19_wh
        else 0
    end as f2_wh,
    case when calendar_days.is_weekday then blocks.from_8_to_19_wh + coalesce(blocks.h20, 0) else 0 end as peak_wh,
    -- Every day counts 24 units, whatever its hours, so that interpolation goes by days.
    24 - least(calendar_days.day_hours - blocks.hour_count, 23) as covered_units
from blocks
inner join calendar_days on blocks.day = calendar_days.day
