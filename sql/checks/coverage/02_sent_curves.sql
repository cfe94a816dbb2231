-- The days for which each point has any curve, and whether a plain count could mislead: a day in part, or not valid.
select
    pod,
    bit_or(1::bigint << dayofmonth(day)) as sent_days,
    bool_or(hour_count != hours_in_day(day) or status != 'valid') as needs_resolving
from lake_curves
group by pod
