-- Months that are unlike this customer, though not enough for a hold: well above both the declared use and
-- the highest month issued to this supply in the last year, or far below the declared use.
-- needs: month_totals where is_unlike_declared
-- columns: pm_id integer, code varchar, detail varchar, stake_cents bigint
with unlike as (
    select month_totals.*
    from month_totals
    anti join holds using (pm_id)
    anti join estimate_remarks using (pm_id)
    anti join distributor_remarks using (pm_id)
    where is_unlike_declared
),

supplies as (
    select
        pm_id,
        max(supply_start) as supply_start,
        max(annual_kwh) as annual_kwh
    from spans
    semi join unlike using (pm_id)
    group by pm_id
),

compared as (
    select
        unlike.*,
        supplies.annual_kwh,
        month_index.price_e7,
        greatest(unlike.declared_month_wh, (
            select max(earlier_months.month_wh) from earlier_months
            where
                earlier_months.pod = unlike.pod
                and earlier_months.month between add_months(unlike.month, -12) and unlike.month - 1
                and earlier_months.month >= month_of(supplies.supply_start)
        )) as usual_month_wh
    from unlike
    inner join supplies on unlike.pm_id = supplies.pm_id
    left join month_index on unlike.month = month_index.month and month_index.band = 'F0'
)

select
    pm_id,
    'above_usual' as code,
    concat(
        plain(to_kwh(total_wh)), ' kWh from ', first_day, ' to ', final_day,
        ', where this supply''s earlier months and declared use give at most ',
        round(to_kwh(usual_month_wh * day_count // 30))
    ) as detail,
    cost_in_cents(cost_of(total_wh - usual_month_wh * day_count // 30, price_e7)) as stake_cents
from compared
-- A month with a fault that an operator released has been looked at.
anti join meter_faults using (pm_id)
where is_well_above(total_wh, usual_month_wh, day_count)
union all
select
    pm_id,
    'below_declared',
    concat('the meter data gives under a fifth of the declared ', plain(annual_kwh), ' kWh a year'),
    cost_in_cents(cost_of(declared_month_wh * day_count // 30 - total_wh, price_e7))
from compared
where is_far_below(total_wh, declared_month_wh, day_count)
