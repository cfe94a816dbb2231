-- Each version of a contract row. A withdrawn file's rows have a negative source, and do not count.
select -- noqa: AM04
    * exclude (start_date, bucket),
    start_date as day,
    '' as subject,
    source_id as rank
from lake_contracts
where source_id > 0
