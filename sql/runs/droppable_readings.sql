-- The days with a reading, for the points in `requests` that are to drop one, and whether a meter was fitted then.
select
    pod,
    day,
    bool_or(event = 'fitting') as has_fitting
from lake_registers
where
    status = 'valid' and pod in (
        select requests.pod from requests
        where requests.drops
    )
group by pod, day
