-- How far the readings that each point-month rests on reach, and whether they leave days uncovered.
select
    gap_months.pm_id,
    min(reading_intervals.from_day) as reads_from,
    max(reading_intervals.to_day) as reads_to,
    coalesce(sum(days_from_to(
        greatest(reading_intervals.from_day + 1, gap_months.first_day),
        least(reading_intervals.to_day, gap_months.final_day)
    )) filter (where reading_intervals.pm_id is not null), 0)
    = days_from_to(gap_months.first_day, gap_months.final_day) as covers_all_days,
    coalesce(bool_or(reading_intervals.quality != 'actual' or reading_intervals.from_quality != 'actual'), false)
        as may_be_disproved
from gap_months
left join reading_intervals
    on
        gap_months.pm_id = reading_intervals.pm_id
        and gap_months.first_day <= reading_intervals.to_day
        and gap_months.final_day > reading_intervals.from_day
group by gap_months.pm_id, gap_months.first_day, gap_months.final_day
