-- The weight of each hour in each profile: an area's PRA, or the flat profile under the empty name.
-- An area has a profile for a month only if every hour's PRA is positive.
with current_pra as (
    select
        area,
        day,
        hour,
        whole_pra(arg_max(pra, source_id)) as pra_e12,
        max(source_id) as source_id
    from lake_pra
    where day < getvariable('flat_profile_from')
    group by area, day, hour
),

month_hours as (
    select
        month,
        count(*) as hour_count
    from hours
    group by month
)

select
    current_pra.area as profile_area,
    hours.month,
    hours.day,
    hours.hour,
    profile_weight(current_pra.pra_e12, max(current_pra.pra_e12) over area_month) as weight,
    current_pra.source_id
from hours
inner join current_pra on hours.day = current_pra.day and hours.hour = current_pra.hour
inner join month_hours on hours.month = month_hours.month
where current_pra.pra_e12 > 0
window area_month as (partition by current_pra.area, hours.month)
qualify count(*) over area_month = month_hours.hour_count
union all
select
    '' as profile_area,
    month,
    day,
    hour,
    1 as weight,
    null as source_id
from hours
