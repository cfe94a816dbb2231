-- For each supplied point: the days that its kind of meter has not covered, and those that nothing measures.
-- Registers cover the days between two real readings. As in `point_coverage`, bit n of a set of days is day n.
with lacking as (
    select pod from point_coverage
    where missing_days != 0
),

stretches as (
    select
        pod,
        min(day) + 1 as first_day,
        max(day) as final_day
    from standing_registers
    semi join lacking using (pod)
    where status = 'valid' and quality != 'estimated'
    group by pod
    union all
    select
        pod,
        first_day,
        day as final_day
    from lake_consumptions
    semi join lacking using (pod)
    where status = 'valid' and quality != 'estimated'
),

read_days as (
    select
        pod,
        bit_or(
            (2::bigint << dayofmonth(least(final_day, last_day(getvariable('billing_month')))))
            - (1::bigint << dayofmonth(greatest(first_day, getvariable('billing_month'))))
        ) as days
    from stretches
    where greatest(first_day, getvariable('billing_month')) <= least(final_day, last_day(getvariable('billing_month')))
    group by pod
)

select
    point_coverage.pod,
    point_coverage.pod[3:5] as distributor,
    if(point_coverage.has_curves, 'curves', 'registers') as kind,
    point_coverage.supplied_days,
    point_coverage.missing_days & ~coalesce(read_days.days, 0) as unmeasured_days,
    if(point_coverage.has_curves, point_coverage.missing_days, unmeasured_days) as lacking_days,
    -- A register is read when the month or the supply ends, and is not late before.
    lacking_days != 0 and (point_coverage.has_curves or point_coverage.final_day <= getvariable('through')) as is_late
from point_coverage
left join read_days on point_coverage.pod = read_days.pod
