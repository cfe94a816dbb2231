-- What became of the billing month's points.
select
    state,
    count(*) as point_count
from run_states
where supply_month = getvariable('billing_month')
group by state
