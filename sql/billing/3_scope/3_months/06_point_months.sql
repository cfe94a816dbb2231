-- The point-months that this run answers for. Before the home's first month, only what an issued
-- run already took on counts, and the first half of a two-month bill.
with supplied as (
    select
        pod,
        month,
        bool_or(is_first_half) as has_first_half
    from supplied_days
    group by pod, month
),

charged as (
    select distinct
        pod,
        month
    from charges
    where cancelled is not true
)

select
    row_number() over ()::integer as pm_id,
    candidates.pod,
    candidates.bucket,
    candidates.month,
    candidates.cause,
    candidates.month >= getvariable('first_month') or coalesce(past_states.is_whole_month, false) as is_whole_month,
    past_states.billed_in_runs
from candidates
left join supplied on candidates.pod = supplied.pod and candidates.month = supplied.month
left join charged on candidates.pod = charged.pod and candidates.month = charged.month
left join past_states on candidates.pod = past_states.pod and candidates.month = past_states.month
where
    past_states.pod is not null
    or (candidates.month >= getvariable('first_month') and (supplied.pod is not null or charged.pod is not null))
    or (candidates.month = add_months(getvariable('first_month'), -1) and supplied.has_first_half)
