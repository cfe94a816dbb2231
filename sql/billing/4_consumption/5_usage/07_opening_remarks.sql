-- Opening readings that are billed as they are, but deserve a look.
-- needs: stretches
-- columns: pm_id integer, code varchar, detail varchar
select distinct
    stretches.pm_id,
    'opening_zero' as code,
    'the first reading, of ' || reading_intervals.from_day || ', is zero and is no fitting: all that the register '
    || 'showed next, ' || plain(to_kwh(reading_intervals.total_wh)) || ' kWh, is billed' as detail
from stretches
inner join reading_intervals
    on
        stretches.pod = reading_intervals.pod
        and stretches.first_day <= reading_intervals.to_day
        and stretches.final_day > reading_intervals.from_day
anti join leaps on reading_intervals.pod = leaps.pod and reading_intervals.to_position = leaps.to_position
where stretches.has_gap and reading_intervals.starts_at_zero and reading_intervals.total_wh > 0
union all
select
    spans.pm_id,
    'late_opening_reading',
    'the opening reading is dated ' || spans.supply_start
    || ', the first supplied day, so what was used on that day is not measured'
from spans
semi join gap_months on spans.pm_id = gap_months.pm_id and gap_months.has_gap
inner join
    judged_readings
    on spans.pod = judged_readings.pod and judged_readings.day between spans.supply_start - 1 and spans.supply_start
where spans.first_day = spans.supply_start and judged_readings.verdict = 'counts'
group by spans.pm_id, spans.supply_start
having min(judged_readings.day) = spans.supply_start
