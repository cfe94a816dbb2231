-- The amounts of one-off items by month. They go by the item's own date, which may be outside the run's months.
with by_month as (
    select
        *,
        unnest(months_from_to(first_month, last_month)) as month
    from rates
    where unit = 'EUR'
)

select
    month,
    rate,
    value,
    source
from by_month
qualify row_number() over (partition by month, rate order by layer desc, source_id desc, value asc) = 1
