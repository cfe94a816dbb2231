-- Wh gained or lost between measuring a point-month and spreading it over hours and bands.
select
    concat_ws(' ', pod, strftime(supply_month, '%Y-%m')) as subject,
    coalesce(usage_sums.total_wh, 0) - coalesce(run_states.measured_wh, 0) as measure
from run_states
full outer join usage_sums using (pod, supply_month)
where run_states.state is distinct from 'held' and measure != 0
