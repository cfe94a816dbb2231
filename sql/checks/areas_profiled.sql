-- The areas in which a run profiled any of the billing month's energy.
select distinct area
from run_usage
where profile is not null and supply_month = getvariable('billing_month')
