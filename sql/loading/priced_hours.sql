-- How many of each day's hours have a price of their own or all four quarters, in `counted_prices`.
with periods as (
    select
        day,
        minutes,
        period,
        case when minutes = 15 then (period + 3) // 4 else period end as hour_ordinal
    from counted_prices
),

whole_hours as (
    select
        day,
        hour_ordinal
    from periods
    group by day, hour_ordinal, minutes
    having count(distinct period) * minutes = 60
)

select
    day,
    count(distinct hour_ordinal) as hours
from whole_hours
group by day
