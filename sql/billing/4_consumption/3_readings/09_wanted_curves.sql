-- Filling a gap needs the curves between the readings around it; estimating one, the last three months' too.
with reach as (
    select
        gap_months.pod,
        least(
            reading_reach.reads_from + 1, add_months(gap_months.month, if(reading_reach.covers_all_days, 0, -3))
        ) as first_day,
        greatest(reading_reach.reads_to, gap_months.month) as final_day
    from gap_months
    inner join reading_reach on gap_months.pm_id = reading_reach.pm_id
    where gap_months.has_gap
)

select distinct
    pod,
    unnest(months_from_to(first_day, final_day)) as month
from reach
