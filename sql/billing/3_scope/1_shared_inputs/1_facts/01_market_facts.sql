-- materialized: view
-- What a month's bills take from the market, as text to be fingerprinted.
select
    month,
    'prices' as cause,
    '' as key,
    concat_ws('|', day, hour, price_e7) as fact
from hours
union all
select
    month_of(day),
    'prices',
    '',
    concat_ws('|', day, quarter_prices_e7)
from priced_days
union all
select
    month,
    'peak_hours',
    '',
    concat_ws('|', day, hour)
from hours
where is_capacity_peak
union all
select
    month,
    'peak_hours',
    '',
    has_peak_hours::varchar
from market_months
union all
select
    month,
    'profile',
    profile_area,
    concat_ws('|', day, hour, weight)
from profile_hours
where profile_area != ''
union all
select
    month,
    'profile',
    '',
    (month < getvariable('flat_profile_from'))::varchar
from run_months
