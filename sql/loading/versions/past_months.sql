-- Each version of a month that another system billed.
select -- noqa: AM04
    * exclude (supply_month, bucket),
    supply_month as day,
    '' as subject,
    source_id as rank
from lake_past_months
