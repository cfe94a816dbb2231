-- materialized: view
-- What a month's bills take from the regulated rates and rules, as text to be fingerprinted.
select
    month,
    'tariffs' as cause,
    '' as key,
    concat_ws('|', tariff_class, rate, value, unit) as fact
from rate_card
union all
select
    month,
    'tariffs',
    '',
    month_rules::varchar
from month_rules
union all
select
    month_of(day),
    'tariffs',
    '',
    day::varchar
from holidays
where month_of(day) in (select run_months.month from run_months)
