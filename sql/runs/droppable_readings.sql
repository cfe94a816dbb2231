-- The days with a reading, for the points in `requests` that are to drop one. A fitting opens its meter, and stays.
select
    pod,
    list(distinct day) as days
from lake_registers
where
    status = 'valid' and event != 'fitting' and pod in (
        select requests.pod from requests
        where requests.drops
    )
group by pod
