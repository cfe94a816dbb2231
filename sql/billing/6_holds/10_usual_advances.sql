-- For the doubted months: the highest pace of the registers in the two years before, as a month of 30 days.
-- needs: doubted_energy semi join judged_points using (pod) where not is_leap
-- columns: pm_id integer, month_wh bigint
select
    doubted_energy.pm_id,
    max(reading_intervals.total_wh * 30 // (reading_intervals.to_day - reading_intervals.from_day)) as month_wh
from doubted_energy
inner join reading_intervals
    on
        doubted_energy.pod = reading_intervals.pod
        and reading_intervals.to_day between add_months(doubted_energy.month, -24) and doubted_energy.first_day - 1
anti join leaps
    on reading_intervals.pod = leaps.pod and reading_intervals.to_position = leaps.to_position and not leaps.is_believed
where reading_intervals.is_measured and not doubted_energy.is_leap
group by doubted_energy.pm_id
