-- The current one-off items, each with the contract row that pays it: the last one started by its date.
-- An item dated before any supply waits for the first day of it.
with latest as (
    select * from lake_charges
    qualify row_number() over (partition by pod, day, item, reference order by source_id desc) = 1
),

first_days as (
    select
        pod,
        min(start_date) as first_day
    from contracts
    group by pod
),

dated as (
    select
        latest.*,
        greatest(latest.day, first_days.first_day) as due_day
    from latest
    inner join first_days on latest.pod = first_days.pod
)

select
    dated.* exclude (customer_id),
    month_of(dated.due_day) as month,
    contracts.start_date as contract_start,
    contracts.customer_id
from dated
asof inner join contracts on dated.pod = contracts.pod and dated.due_day >= contracts.start_date
