-- Each version of where another system left a point.
select -- noqa: AM04
    * exclude (bucket),
    null::date as day,
    '' as subject,
    source_id as rank
from lake_opening_balances
