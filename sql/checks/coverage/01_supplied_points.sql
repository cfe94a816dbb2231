-- The points supplied in the month. A set of days is a number with bit n set for day n.
select
    pod,
    any_value(area) as area,
    least(max(end_date), last_day(getvariable('billing_month'))) as final_day,
    bit_or(
        (2::bigint << dayofmonth(least(end_date, last_day(getvariable('billing_month')))))
        - (1::bigint << dayofmonth(greatest(start_date, getvariable('billing_month'))))
    ) as supplied_days
from contracts
where start_date <= last_day(getvariable('billing_month')) and end_date >= getvariable('billing_month')
group by pod
