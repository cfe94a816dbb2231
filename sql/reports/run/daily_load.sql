-- Each day's energy on the curves that count.
with days as (
    select
        day,
        energy_wh
    from plain_days
    union all
    select
        current_curves.day,
        current_curves.total_wh as energy_wh
    from current_curves
    inner join wanted_curves on current_curves.pod = wanted_curves.pod
    where current_curves.day between wanted_curves.first_day and wanted_curves.final_day
)

select
    day,
    sum(energy_wh)::bigint as energy_wh
from days
group by day
