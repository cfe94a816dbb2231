-- How far the readings that each point-month rests on reach, and whether real ones leave days uncovered.
-- needs: judged_points
-- columns: pm_id integer, pod varchar, month date, first_day date, final_day date, reads_from date, reads_to date
-- columns: covers_all_days boolean, may_be_disproved boolean, readings_digest ubigint
with priced as (
    select
        pm_id,
        pod,
        month,
        min(first_day) as first_day,
        max(final_day) as final_day
    from segments
    semi join judged_points using (pod)
    group by pm_id, pod, month
)

select
    priced.*,
    min(least(reading_intervals.from_day, reading_intervals.last_real_day)) as reads_from,
    max(reading_intervals.to_day) as reads_to,
    coalesce(sum(days_from_to(
        greatest(reading_intervals.from_day + 1, priced.first_day), least(reading_intervals.to_day, priced.final_day)
    )) filter (where reading_intervals.is_measured), 0)
    = days_from_to(priced.first_day, priced.final_day) as covers_all_days,
    coalesce(bool_or(reading_intervals.quality != 'actual' or reading_intervals.from_quality != 'actual'), false)
        as may_be_disproved,
    coalesce(any_value(month_digests.readings_digest), 0)::ubigint as readings_digest
from priced
left join month_digests on priced.pod = month_digests.pod and priced.month = month_digests.month
left join reading_intervals
    on
        priced.pod = reading_intervals.pod
        and priced.first_day <= reading_intervals.to_day
        and priced.final_day > reading_intervals.from_day
group by priced.pm_id, priced.pod, priced.month, priced.first_day, priced.final_day
