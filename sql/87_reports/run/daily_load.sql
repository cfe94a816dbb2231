-- Each day's energy on the curves that count.
select current_curves.day, sum(current_curves.total_wh)::bigint as energy_wh
from current_curves
inner join wanted_curves on current_curves.pod = wanted_curves.pod
where current_curves.day between wanted_curves.first_day and wanted_curves.final_day
group by current_curves.day
