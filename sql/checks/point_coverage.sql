-- For each supplied point: the days up to `through` that lack a whole curve.
-- A point is expected to have curves if it has any this month, or had one on the last day of the month before.
with resolved as (
    select
        pod,
        bit_or(1::bigint << dayofmonth(day)) filter (where hour_count = hours_in_day(day) and status = 'valid') as days
    from current_curves
    semi join wanted_curves using (pod)
    group by pod
)

select
    supplied_points.*,
    sent_curves.pod is not null or supplied_points.pod in (
        select earlier_curves.pod from earlier_curves
        where earlier_curves.day = getvariable('billing_month') - 1
    ) as has_curves,
    coalesce(if(wanted_curves.pod is null, sent_curves.sent_days, resolved.days), 0) as whole_days,
    supplied_points.supplied_days & ~whole_days
    & ((2::bigint << greatest(getvariable('through') - getvariable('billing_month') + 1, 0)) - 1) as missing_days
from supplied_points
left join sent_curves on supplied_points.pod = sent_curves.pod
left join wanted_curves on supplied_points.pod = wanted_curves.pod
left join resolved on supplied_points.pod = resolved.pod
