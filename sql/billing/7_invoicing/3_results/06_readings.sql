-- The register readings that each point-month used, as the meter showed them.
with used as (
    select
        pm_id,
        unnest([from_position, to_position]) as position
    from interval_shares
    where filled_units > 0
)

select
    point_months.pod,
    point_months.month as supply_month,
    ordered_readings.day,
    ordered_readings.event,
    ordered_readings.quality,
    ordered_readings.f1_wh,
    ordered_readings.f2_wh,
    ordered_readings.f3_wh,
    ordered_readings.total_wh,
    ordered_readings.active_multiplier,
    ordered_readings.source_id,
    ordered_readings.meter,
    getvariable('run_order')::integer as run_order
from ordered_readings
semi join used on ordered_readings.pm_id = used.pm_id and ordered_readings.position = used.position
inner join point_months on ordered_readings.pm_id = point_months.pm_id
anti join holds on ordered_readings.pm_id = holds.pm_id
