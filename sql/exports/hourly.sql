-- The `hourly` export.
select
    pod,
    strftime(starts_at, '%Y-%m-%dT%H:%M:%S%z') || ':00' as start,
    band,
    kwh,
    pun_eur_mwh,
    amount_eur,
    basis
from hourly_rows
order by pod, starts_at
