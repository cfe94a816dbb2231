-- The energy that each stretch has outside its curves, and the profile that will spread it.
with profiles as (
    select distinct
        profile_area,
        month
    from profile_hours
),

last_meters as (
    select
        ordered_readings.pm_id,
        count(ordered_readings.f1_wh) = 0 as is_single_register
    from ordered_readings
    semi join estimates using (pm_id)
    group by ordered_readings.pm_id, ordered_readings.meter
    qualify ordered_readings.meter = max(ordered_readings.meter) over (partition by ordered_readings.pm_id)
)

select
    stretches.stretch_id,
    measured_fills.f1_wh
    + coalesce(times_ratio(estimates.f1_wh, measured_fills.open_units, 24 * estimates.month_days), 0) as f1_wh,
    measured_fills.f2_wh
    + coalesce(times_ratio(estimates.f2_wh, measured_fills.open_units, 24 * estimates.month_days), 0) as f2_wh,
    measured_fills.f3_wh
    + coalesce(times_ratio(estimates.f3_wh, measured_fills.open_units, 24 * estimates.month_days), 0) as f3_wh,
    measured_fills.f0_wh
    + coalesce(times_ratio(estimates.f0_wh, measured_fills.open_units, 24 * estimates.month_days), 0) as f0_wh,
    -- Nothing stands in for these units: the point is held.
    if(estimates.basis is null, measured_fills.open_units, 0) as unknown_units,
    estimates.basis as estimate_basis,
    measured_fills.estimated or measured_fills.open_units > 0 as estimated,
    coalesce(measured_fills.is_single_register, last_meters.is_single_register, false) as is_single_register,
    measured_fills.declared_peak_w,
    coalesce(profiles.profile_area, '') as profile_area,
    profiles.month is null and stretches.month < getvariable('flat_profile_from') as lacks_pra
from stretches
inner join measured_fills on stretches.stretch_id = measured_fills.stretch_id
left join estimates on stretches.stretch_id = estimates.stretch_id
left join last_meters on stretches.pm_id = last_meters.pm_id
left join profiles on stretches.area = profiles.profile_area and stretches.month = profiles.month
