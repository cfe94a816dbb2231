-- Each version of a rate for a class and month, from the operator's tables.
select
    '' as pod,
    unnest(months_from_to(first_month, last_month)) as day,
    rate || ' for ' || tariff_class as subject,
    source_id,
    source_id as rank,
    value,
    unit
from lake_rates
