-- A row for each month: which market data it has.
with peak_hour_years as (
    select distinct year(day) as year from lake_peak_hours
)

select
    hours.month,
    count(*) filter (where hours.price_e7 is null) as unpriced_hours,
    min(hours.day) filter (where hours.price_e7 is null) as first_unpriced_day,
    min(hours.day) filter (where priced_days.quarter_prices_e7 is null) as first_day_without_quarters,
    bool_or(peak_hour_years.year is not null) as has_peak_hours
from hours
inner join priced_days on hours.day = priced_days.day
left join peak_hour_years on year(hours.month) = peak_hour_years.year
group by hours.month
