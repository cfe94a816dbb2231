-- The energy that each stretch has outside its curves, and the profile that will spread it.
-- needs: stretches
-- columns: stretch_id integer, pm_id integer, first_day date, final_day date, has_several_segments boolean
-- columns: f1_wh bigint, f2_wh bigint, f3_wh bigint, f0_wh bigint, unknown_units bigint, estimate_basis varchar
-- columns: estimated boolean, is_single_register boolean, declared_peak_w bigint, profile_area varchar
-- columns: lacks_pra boolean
with profiles as (
    select distinct
        profile_area,
        month
    from profile_hours
)

select
    stretches.stretch_id,
    stretches.pm_id,
    stretches.first_day,
    stretches.final_day,
    len(stretches.cuts) > 1 as has_several_segments,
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
    nullif(estimates.basis, 'distributor') as estimate_basis,
    measured_fills.estimated or measured_fills.open_units > 0 as estimated,
    coalesce(measured_fills.is_single_register, estimates.is_single_register, false) as is_single_register,
    measured_fills.declared_peak_w,
    coalesce(profiles.profile_area, '') as profile_area,
    profiles.month is null and stretches.month < getvariable('flat_profile_from') as lacks_pra
from stretches
inner join measured_fills on stretches.stretch_id = measured_fills.stretch_id
left join estimates on stretches.stretch_id = estimates.stretch_id
left join profiles on stretches.area = profiles.profile_area and stretches.month = profiles.month
