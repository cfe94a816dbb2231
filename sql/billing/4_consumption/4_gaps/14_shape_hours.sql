-- materialized: view
-- The hours of each shape that no curve covers, with their weights and their segment's first day.
-- needs: stretches
with shape_days as (
    select
        shape_id,
        profile_area,
        cuts,
        unnest(generate_series(cuts[1], final_day, interval 1 day))::date as day
    from stretch_shapes
),

metered_days as (
    select
        shape_id,
        unnest(metered, recursive := true)
    from stretch_shapes
),

open_days as (
    select
        shape_days.shape_id,
        shape_days.profile_area,
        shape_days.day,
        list_max(list_filter(shape_days.cuts, lambda cut: cut <= shape_days.day)) as segment_start,
        coalesce(metered_days.hour_bits, 0) as hour_bits
    from shape_days
    left join metered_days on shape_days.shape_id = metered_days.shape_id and shape_days.day = metered_days.day
    where metered_days.hour_bits is distinct from 33554431
)

select
    open_days.shape_id,
    open_days.segment_start,
    hours.day,
    hours.hour,
    hours.band,
    hours.is_peak,
    hours.is_capacity_peak,
    hours.price_e7,
    profile_hours.weight
from open_days
inner join profile_hours on open_days.profile_area = profile_hours.profile_area and open_days.day = profile_hours.day
inner join hours on profile_hours.day = hours.day and profile_hours.hour = hours.hour
where (open_days.hour_bits >> (hours.hour - 1)) & 1 = 0
