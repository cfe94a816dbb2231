-- The points to ask their distributor about.
select
    distributor,
    pod,
    kind,
    bit_count(lacking_days) as missing_days,
    getvariable('billing_month') + bit_count((lacking_days & -lacking_days) - 1) - 1 as first_missing_day
from meter_days
where is_late
