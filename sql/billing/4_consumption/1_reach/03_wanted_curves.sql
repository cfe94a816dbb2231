-- The point-months whose curves need more than adding up. Some have days in several versions. Others are wanted
-- day by day: those between the readings around a month, and the three before a month that is estimated, or that
-- is large and has no issued months to be compared with.
-- needs: curve_months
-- columns: pod varchar, month date, by_day boolean
with priced as (
    select distinct
        segments.pod,
        segments.month,
        reading_reach.reads_from,
        reading_reach.reads_to,
        whole_curves.is_plain,
        reading_reach.pm_id is not null as is_judged,
        whole_curves.pod is null and not reading_reach.covers_all_days
        or segments.month = getvariable('first_month') and is_far_above(whole_curves.total_wh, 0, 30)
        and segments.month > (select min(curve_months.month) from curve_months) as looks_back
    from segments
    left join whole_curves on segments.pod = whole_curves.pod and segments.month = whole_curves.month
    left join reading_reach on segments.pm_id = reading_reach.pm_id
),

reached as (
    select
        pod,
        is_judged or looks_back is true as by_day,
        unnest(months_from_to(
            least(reads_from + 1, add_months(month, if(looks_back, -3, 0))), greatest(reads_to, month)
        )) as month
    from priced
    where pod in (
        select doubted.pod from priced as doubted
        where doubted.is_judged or doubted.looks_back or doubted.is_plain is not true
    )
)

select
    pod,
    month,
    bool_or(by_day) as by_day
from reached
semi join curve_months using (month)
group by pod, month
