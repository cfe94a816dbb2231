-- The issued months that those intervals reach and this run leaves alone, each with the run that last priced it.
with reached as (
    select distinct
        pod,
        unnest(months_from_to(from_day + 1, least(to_day, getvariable('billing_month')))) as supply_month
    from real_intervals
),

left_alone as (
    select * from reached anti join run_states using (pod, supply_month)
)

select
    pod,
    supply_month,
    max(run_order) as run_order
from issued_states
semi join left_alone using (pod, supply_month)
group by pod, supply_month
-- Format 1 shared an advance by other rules, and has no digest.
having arg_max_null(readings_digest, run_order) is not null
