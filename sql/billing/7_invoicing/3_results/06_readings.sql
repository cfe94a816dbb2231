-- The register readings that each point-month used, as the meter showed them.
select
    point_months.pod,
    point_months.month as supply_month,
    used_readings.* exclude (pm_id),
    getvariable('run_order')::integer as run_order
from used_readings
inner join point_months on used_readings.pm_id = point_months.pm_id
anti join holds on used_readings.pm_id = holds.pm_id
