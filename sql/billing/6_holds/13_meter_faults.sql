-- What is wrong with a point's consumption. A release is for the fault's `subject`, else for its detail as it stands.
with months_above_power as (
    select
        pm_id,
        plain(to_kwh(total_wh)) || ' kWh, where the available power allows ' || plain(to_kwh(possible_wh)) as figures
    from month_totals
    where total_wh > possible_wh
),

releasable as (
    from reading_faults
    union all
    from multiplier_faults
    union all
    from usage_faults
    union all
    -- A month that was issued on its curves is not held until its meter data changes.
    select curve_faults.*
    from curve_faults
    inner join point_months on curve_faults.pm_id = point_months.pm_id
    inner join month_totals on curve_faults.pm_id = month_totals.pm_id
    where not month_totals.is_as_issued or contains(point_months.cause, 'meter_data')
    union all
    select
        pm_id,
        'above_power',
        figures || '. Correct the meter data, its multiplier or available_kw, or release if it is true',
        figures
    from months_above_power
    union all
    select
        pm_id,
        'above_power',
        concat(
            'the registers advance by ', plain(to_kwh(total_wh)), ' kWh between the readings of ', first_day - 1,
            ' and ', final_day, ', more than the available power allows in that time',
            '. Correct or cancel the wrong reading or meter change, or release if it is true'
        ),
        concat_ws(' ', 'advance', first_day, final_day, total_wh)
    from doubted_energy
    anti join usage_faults using (pm_id)
    where exceeds_power and not is_above_power
)

select
    *,
    true as can_release
from releasable
union all
select
    pm_id,
    'implausible_energy',
    'a figure of ' || plain(to_kwh(max(largest_wh))) || ' kWh, kW or kvarh is beyond any low- or medium-voltage supply'
    || '. Correct or cancel the meter data or its multiplier',
    null,
    false
from implausible_months
group by pm_id
union all
select
    pm_id,
    'no_consumption_data',
    'no curve or reading covers ' || unknown_units || ' hours between ' || first_day || ' and ' || final_day
    || ', and there is no history or annual_kwh to estimate from. Load a reading, or give the contract annual_kwh',
    null,
    false
from gap_energy
where unknown_units > 0
