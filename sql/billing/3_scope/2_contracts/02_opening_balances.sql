-- Where another system left each point. Its registers, deposit and credit belong to the supply that goes on
-- from `first_day`. If none does, or the holder changes just then, `supply_start` and `customer_id` are NULL.
with latest as (
    select
        *,
        billed_until + 1 as first_day
    from lake_opening_balances
    where not getvariable('is_narrowed') or pod in (select chosen_points.pod from chosen_points)
    qualify row_number() over (partition by pod order by source_id desc) = 1 and cancelled is not true
),

holders as (
    select
        latest.pod,
        any_value(contracts.supply_start) as supply_start,
        any_value(contracts.customer_id) as customer_id
    from latest
    inner join contracts
        on
            latest.pod = contracts.pod
            and latest.first_day >= contracts.start_date
            and latest.billed_until <= contracts.end_date
    group by latest.pod
    having count(distinct contracts.supply_start) = 1 and bool_or(contracts.end_date >= latest.first_day)
)

select
    latest.* exclude (cancelled),
    holders.supply_start,
    holders.customer_id
from latest
left join holders on latest.pod = holders.pod
