-- The points supplied in the billing month and not billed elsewhere for it, read without the billing SQL.
with latest as (
    select
        pod,
        arg_max_null(end_date, source_id) as end_date,
        arg_max_null(cancelled, source_id) as cancelled
    from lake_contracts
    where start_date <= last_day(getvariable('billing_month'))
    group by pod, start_date
),

moved_in as (
    select
        pod,
        arg_max_null(if(cancelled, null, billed_until), source_id) as billed_until
    from lake_opening_balances
    group by pod
)

select distinct pod
from latest
left join moved_in using (pod)
where
    cancelled is not true
    and coalesce(end_date, far_future()) >= getvariable('billing_month')
    and coalesce(billed_until < least(end_date, last_day(getvariable('billing_month'))), true)
    and (not getvariable('is_restricted') or pod in (select chosen_points.pod from chosen_points))
