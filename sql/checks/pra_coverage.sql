-- For each area that profiles a point and each month: the hours whose PRA is not loaded, or not positive.
with current_pra as (
    select
        area,
        day,
        hour,
        arg_max(pra, source_id) as pra
    from lake_pra
    group by area, day, hour
)

select
    profiled_areas.area,
    hours.month,
    count(*) filter (where current_pra.pra is null) as missing_hours,
    count(*) filter (where current_pra.pra <= 0) as non_positive_hours,
    min(hours.day) filter (where coalesce(current_pra.pra, 0) <= 0) as first_day
from profiled_areas
cross join hours
left join current_pra
    on profiled_areas.area = current_pra.area and hours.day = current_pra.day and hours.hour = current_pra.hour
where
    hours.month < getvariable('flat_profile_from') and (
        hours.month > getvariable('billing_month') or hours.day <= getvariable('through')
    )
group by profiled_areas.area, hours.month
