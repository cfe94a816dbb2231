-- The hours of each day that have no price.
select
    day::varchar as subject,
    count(*) as measure
from hours
where price_e7 is null and day between getvariable('billing_month') and getvariable('through')
group by day
