-- The days so large that their cost would overflow. No price that loads allows that below 200 MWh.
select segments.pm_id
from current_curves
inner join priced_days on current_curves.day = priced_days.day
inner join
    segments
    on current_curves.pod = segments.pod and current_curves.day between segments.first_day and segments.final_day
where current_curves.total_wh >= 200000000 and current_curves.total_wh > priced_days.max_wh_in_64_bits
