-- For each kind of meter, distributor and day: the points supplied, and those without data.
with days as (
    select
        day,
        1::bigint << dayofmonth(day) as day_bit
    from calendar_days
    where month = getvariable('billing_month')
),

cells as (
    select
        day_patterns.kind,
        day_patterns.distributor,
        days.day,
        sum(if(day_patterns.supplied_days & days.day_bit != 0, day_patterns.point_count, 0))::bigint as supplied,
        sum(if(day_patterns.lacking_days & days.day_bit != 0, day_patterns.point_count, 0))::bigint as lacking,
        sum(if(day_patterns.is_late and day_patterns.lacking_days & days.day_bit != 0, day_patterns.point_count, 0))
        ::bigint as late,
        sum(day_patterns.point_count)::bigint as point_count,
        sum(if(day_patterns.is_late, day_patterns.point_count, 0))::bigint as late_count,
        sum(if(day_patterns.is_unmeasured, day_patterns.point_count, 0))::bigint as unmeasured_count
    from day_patterns
    cross join days
    group by day_patterns.kind, day_patterns.distributor, days.day
)

select
    kind,
    distributor,
    point_count,
    late_count,
    unmeasured_count,
    list(struct_pack(day, supplied, lacking, late) order by day) as days
from cells
group by kind, distributor, point_count, late_count, unmeasured_count
order by late_count desc, point_count desc, distributor asc
