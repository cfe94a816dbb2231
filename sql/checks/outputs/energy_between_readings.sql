-- Wh billed above what the meter ran. An interval between real readings counts if all its days are billed here from
-- registers. A month made of such intervals must be billed their advance, shared by days.
with periods as (
    select
        pod,
        supply_month,
        period_from,
        period_to,
        total_wh,
        has_curve
    from run_usage
    union all
    select
        pod,
        supply_month,
        period_from,
        period_to,
        total_wh,
        has_curve
    from issued_usage
    semi join interval_months using (pod, supply_month, run_order)
),

shares as (
    select
        periods.pod,
        periods.supply_month,
        days_from_to(real_intervals.from_day + 1, real_intervals.to_day) as interval_days,
        days_from_to(
            greatest(periods.period_from, real_intervals.from_day + 1), least(periods.period_to, real_intervals.to_day)
        ) as day_count,
        times_ratio(real_intervals.advance_wh::bigint, day_count, interval_days) as share_wh
    from periods
    inner join real_intervals
        on
            periods.pod = real_intervals.pod
            and periods.period_from <= real_intervals.to_day
            and periods.period_to > real_intervals.from_day
    where not periods.has_curve
    qualify sum(day_count) over (partition by periods.pod, real_intervals.to_day) = interval_days
),

ran as (
    select
        pod,
        supply_month,
        sum(day_count) as day_count,
        sum(share_wh) as total_wh
    from shares
    group by pod, supply_month
),

billed as (
    select
        pod,
        supply_month,
        sum(days_from_to(period_from, period_to)) as day_count,
        sum(total_wh) as total_wh
    from periods
    group by pod, supply_month
)

select
    concat_ws(' ', pod, strftime(supply_month, '%Y-%m')) as subject,
    billed.total_wh - ran.total_wh as measure
from ran
inner join billed using (pod, supply_month, day_count)
where measure != 0
