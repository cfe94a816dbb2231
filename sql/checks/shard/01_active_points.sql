-- The points supplied in the billing month, read from the lake without the billing SQL.
with latest as (
    select
        pod,
        arg_max_null(end_date, source_id) as end_date,
        arg_max_null(cancelled, source_id) as cancelled
    from lake_contracts
    where start_date <= last_day(getvariable('billing_month'))
    group by pod, start_date
)

select distinct pod
from latest
where
    cancelled is not true
    and coalesce(end_date, far_future()) >= getvariable('billing_month')
    and (not getvariable('is_restricted') or pod in (select chosen_points.pod from chosen_points))
