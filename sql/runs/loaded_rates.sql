-- The rows of the operator's tables of rates, from the earliest file.
select
    source_id,
    rate,
    first_month,
    last_month,
    value,
    unit,
    source,
    derived,
    second_hand,
    list(tariff_class order by tariff_class) as classes
from lake_rates
group by source_id, rate, first_month, last_month, value, unit, source, derived, second_hand
order by source_id, rate, first_month, classes
