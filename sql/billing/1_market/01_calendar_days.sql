-- A row for each day of the century. Meter data is read outside the billed months too.
with days as (
    select unnest(generate_series(date '2000-01-01', date '2099-12-31', interval 1 day))::date as day
)

select
    days.day,
    month_of(days.day) as month,
    1::bigint << dayofmonth(days.day) as day_bit,
    if(isodow(days.day) = 7, hours_in_day(days.day), 24)::tinyint as day_hours,  -- clocks change on Sundays
    isodow(days.day) <= 5 as is_weekday,
    isodow(days.day) <= 5 and holidays.day is null as is_working_day,
    isodow(days.day) = 6 and holidays.day is null as is_working_saturday
from days
left join holidays on days.day = holidays.day
