-- The hours of each day whose price is not the mean of their quarters. Both are billed as they stand,
-- so a correction that came in only one of the two has not reached every offer.
select
    hours.day::varchar as subject,
    count(*) as measure
from hours
inner join priced_days on hours.day = priced_days.day
where
    hours.day between getvariable('billing_month') and getvariable('through')
    -- Each side may be 0.00001 EUR/MWh off by rounding alone.
    and abs(
        list_sum(list_slice(priced_days.quarter_prices_e7, 4 * hours.hour - 3, 4 * hours.hour)) - 4 * hours.price_e7
    ) > 4 * 200
group by hours.day
