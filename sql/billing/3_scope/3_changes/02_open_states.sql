-- The issued point-months that are not finished with: held or deferred, waiting for a reading,
-- or resting on readings outside the month. Only a point-month's latest state counts.
with flagged as (
    select
        pod,
        bucket,
        supply_month,
        run_order,
        must_revisit,
        awaits_reading,
        reads_from,
        reads_to,
        readings_digest
    from issued_states
    where is_open
),

latest as (
    select
        pod,
        supply_month,
        max(run_order) as run_order
    from issued_states
    semi join flagged using (pod, supply_month)
    group by pod, supply_month
)

select flagged.*
from flagged
semi join latest using (pod, supply_month, run_order)
