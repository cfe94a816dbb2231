-- The point-months that this run answers for. Before the home's first month, only what an issued run already
-- took on counts, the first half of a two-month bill, and what an opening balance says is still to be billed.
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
        charges.pod,
        charges.month
    from charges
    anti join opening_balances on charges.pod = opening_balances.pod and charges.due_day < opening_balances.first_day
    where charges.cancelled is not true
),

months as (
    select
        *,
        month >= getvariable('first_month') or pod in (select opening_balances.pod from opening_balances) as is_due
    from candidates
)

select
    row_number() over ()::integer as pm_id,
    months.pod,
    months.bucket,
    months.month,
    months.cause,
    months.is_due or coalesce(past_states.is_whole_month, false) as is_whole_month,
    past_states.billed_in_runs
from months
left join supplied on months.pod = supplied.pod and months.month = supplied.month
left join charged on months.pod = charged.pod and months.month = charged.month
left join past_states on months.pod = past_states.pod and months.month = past_states.month
where
    past_states.pod is not null
    or (months.is_due and (supplied.pod is not null or charged.pod is not null))
    or (months.month = add_months(getvariable('first_month'), -1) and supplied.has_first_half)
