-- Supply that no run will bill.
with first_days as (
    select
        pod,
        min(start_date) as first_day,
        max(source_id) as source_id
    from contracts
    group by pod
)

select
    first_days.pod,
    'earlier_supply' as code,
    concat(
        'supply began on ',
        first_days.first_day,
        '; months before ',
        strftime(getvariable('first_month'), '%Y-%m'),
        ' are left alone'
    ) as detail
from first_days
anti join point_months on first_days.pod = point_months.pod and point_months.month = month_of(first_days.first_day)
where
    first_days.first_day < getvariable('first_month')
    and (
        (select count(run_months.baseline_order) from run_months) = 0
        or first_days.source_id in (select new_sources.source_id from new_sources)
    )
