-- The changed months that have supply. A set of days is a number with bit n set for day n.
select
    changed_months.pod,
    changed_months.month,
    bit_or(
        (2::bigint << dayofmonth(least(contracts.end_date, last_day(changed_months.month))))
        - (1::bigint << dayofmonth(greatest(contracts.start_date, changed_months.month)))
    ) as supplied_days
from changed_months
inner join contracts
    on
        changed_months.pod = contracts.pod
        and changed_months.month <= contracts.end_date
        and last_day(changed_months.month) >= contracts.start_date
group by changed_months.pod, changed_months.month
