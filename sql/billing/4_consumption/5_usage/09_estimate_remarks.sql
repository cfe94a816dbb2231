-- Estimates from a history that may be a few days, or the last holder's: a factor of three and 200 kWh a month
-- away from what the customer declared.
-- needs: open_stretches where annual_kwh is not null
-- columns: pm_id integer, code varchar, detail varchar
with compared as (
    select
        estimates.pm_id,
        open_stretches.annual_kwh,
        as_wh(open_stretches.annual_kwh) // 12 as declared_wh,
        estimates.f1_wh + estimates.f2_wh + estimates.f3_wh + estimates.f0_wh as estimated_wh
    from estimates
    inner join open_stretches on estimates.stretch_id = open_stretches.stretch_id
    where estimates.basis = 'history' and open_stretches.open_units >= 7 * 24
)

select distinct
    pm_id,
    'estimate_unlike_declared' as code,
    concat(
        'the estimate from the point''s history is ',
        if(estimated_wh > declared_wh, 'over three times', 'under a third of'),
        ' the declared ', plain(annual_kwh), ' kWh a year'
    ) as detail
from compared
where
    greatest(estimated_wh, declared_wh) > 3 * least(estimated_wh, declared_wh)
    and to_kwh(abs(estimated_wh - declared_wh)) > 200
