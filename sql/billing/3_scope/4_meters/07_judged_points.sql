-- The points whose series of readings this run judges, with a month of their declared or earlier billed use.
with newly_read as (
    select distinct pod from point_changes
    where kind = 'readings'
),

wanted as (
    select pod from supplied_months anti join whole_curves using (pod, month)
    union
    select pod from unconfirmed_curves
    union
    -- A new reading may bear on months other than its own.
    select pod from newly_read anti join whole_curves using (pod)
    union
    select pod from open_states semi join newly_read using (pod)
    where readings_digest is not null
    union
    select pod from opening_balances semi join supplied_months using (pod)
    where total_wh is not null
    union
    select getvariable('explained_pod')::varchar
)

select
    contracts.pod,
    greatest(min(contracts.start_date), getvariable('first_month')) as billed_from,
    as_wh(max(contracts.available_kw)) as available_w,
    greatest(as_wh(max(contracts.annual_kwh)) // 12, max(past_months.total_wh)) as declared_month_wh
from contracts
semi join wanted on contracts.pod = wanted.pod
left join past_months on contracts.pod = past_months.pod
group by contracts.pod
