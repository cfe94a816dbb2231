-- The areas in which a missing PRA changes an amount of the billing month.
select distinct run_usage.area
from run_usage
inner join run_warnings on run_usage.pod = run_warnings.pod and run_usage.supply_month = run_warnings.supply_month
where run_warnings.code = 'missing_pra' and run_usage.supply_month = getvariable('billing_month')
