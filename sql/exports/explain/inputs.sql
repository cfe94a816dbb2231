-- The sources behind each supply month of the point.
with used as (
    select
        month,
        1 as position,
        'contract' as role,
        source_id
    from spans
    union
    select
        month,
        2,
        'curves',
        source_id
    from curve_hours semi join segments using (pod, month)
    union
    select
        supply_month,
        3,
        'readings',
        source_id
    from run_readings
    where run_id = getvariable('run_id')
    union
    select
        stretches.month,
        3,
        'stated consumption',
        consumption_days.source_id
    from consumption_days
    inner join stretches on consumption_days.day between stretches.first_day and stretches.final_day
    union
    select
        hours.month,
        4,
        'prices',
        hours.price_source_id
    from hours
    semi join segments on hours.month = segments.month and segments.index_kind != 'none'
    union
    select
        profile_hours.month,
        5,
        'PRA',
        profile_hours.source_id
    from profile_hours
    semi join
        segment_usage
        on
            profile_hours.month = segment_usage.month
            and profile_hours.profile_area = segment_usage.area
            and segment_usage.profile = 'pra'
    union
    select
        month,
        6,
        'one-off items',
        source_id
    from charges
    where cancelled is not true
)

select
    month,
    role,
    list(source_id order by source_id) as source_ids
from used
where source_id is not null
group by month, position, role
order by month, position
