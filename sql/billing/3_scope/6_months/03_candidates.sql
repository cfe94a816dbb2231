-- The point-months worth pricing, with the reasons. Everything else is known to be as it was issued.
with reasons as (
    from changed_months
    union all by name
    select
        *,
        'readings' as cause
    from rejudged_months
)

select
    pod,
    bucket,
    month,
    nullif(concat_ws(
        '+',
        if(bool_or(cause = 'contract'), 'contract', null),
        if(bool_or(cause in ('curves', 'readings')), 'meter_data', null),
        if(bool_or(cause in ('prices', 'index')), 'prices', null),
        if(bool_or(cause = 'profile'), 'profile', null),
        if(bool_or(cause = 'peak_hours'), 'peak_hours', null),
        if(bool_or(cause in ('tariffs', 'offer')), 'tariffs', null)
    ), '') as cause
from reasons
group by pod, bucket, month
