-- The distributor's estimates that are three times, and 200 kWh a month above, both the declared use and the pace
-- between the last two real readings. It may be going on from an estimate that a reading has disproved.
-- needs: distributor_shares
-- columns: pm_id integer, code varchar, detail varchar
with measured as (
    select * from reading_intervals
    where is_measured
),

compared as (
    select
        open_stretches.pm_id,
        distributor_shares.f1_wh + distributor_shares.f2_wh + distributor_shares.f3_wh + distributor_shares.f0_wh
            as estimated_wh,
        times_ratio(estimated_wh, 30 * 24, distributor_shares.units) as estimated_month_wh,
        greatest(
            times_ratio(measured.total_wh, 30, measured.to_day - measured.from_day),
            as_wh(open_stretches.annual_kwh) // 12
        ) as usual_month_wh
    from distributor_shares
    inner join open_stretches on distributor_shares.stretch_id = open_stretches.stretch_id
    asof left join measured on open_stretches.pod = measured.pod and open_stretches.final_day >= measured.to_day
)

select distinct
    pm_id,
    'high_estimate' as code,
    concat(
        'the distributor''s estimate gives ', plain(to_kwh(estimated_wh)),
        ' kWh, where the last readings and the declared use give at most ', plain(round(to_kwh(usual_month_wh))),
        ' a month'
    ) as detail
from compared
where estimated_month_wh > 3 * usual_month_wh and to_kwh(estimated_month_wh - usual_month_wh) > 200
