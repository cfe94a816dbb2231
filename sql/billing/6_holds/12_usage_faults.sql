-- Energy far above both the declared use and the point's highest month of the last two years.
-- So is what is measured from the end of such a leap. A point with neither is not judged, and one above its
-- power has that graver hold instead.
-- needs: doubted_energy
-- columns: pm_id integer, reason varchar, detail varchar, subject varchar
with metered as (
    -- Curves from before the home's first month. Later ones count once they are issued.
    select
        pod,
        month_of(day) as month,
        sum(total_wh) * 30 // count(*) as month_wh
    from curve_days
    semi join doubted_energy using (pod)
    where covered_units = 24 and day < getvariable('first_month')
    group by pod, month_of(day)
),

history as (
    from earlier_months
    union all
    from metered
),

compared as (
    select
        doubted_energy.* replace (
            greatest(doubted_energy.usual_month_wh, usual_advances.month_wh, (
                select max(history.month_wh) from history
                where
                    history.pod = doubted_energy.pod
                    and history.month >= add_months(doubted_energy.month, -24)
                    and history.month < month_of(doubted_energy.first_day)
            ))::bigint as usual_month_wh
        )
    from doubted_energy
    left join usual_advances on doubted_energy.pm_id = usual_advances.pm_id
)

select
    pm_id,
    if(starts_at_zero, 'zero_reading', 'far_above_usual') as reason,
    concat(
        if(starts_at_zero, 'the reading of ' || first_day - 1 || ' is zero in every register, which makes ', ''),
        plain(to_kwh(total_wh)), ' kWh from ', first_day, ' to ', final_day,
        ', where history and declared use give about ' || round(to_kwh(usual_month_wh * day_count // 30)),
        case
            when starts_at_zero then '. Release if the meter was new, or release with --drop ' || first_day - 1
            when rests_on_day is not null
                then
                    '. It goes on from the leap to the reading of ' || rests_on_day
                    || ': correct that, or release its month if it is true'
            when not is_measured
                then
                    '. It is the distributor''s estimate. Load a real reading, or release with --drop ' || final_day
                    || ', or release if it is likely'
            when is_leap and (pod, first_day - 1) in (
                select (opening_readings.pod, opening_readings.day) from opening_readings
                where opening_readings.opens_series
            ) then '. It is measured from the opening balance: correct that or the reading, or release if it is true'
            when is_leap
                then concat(
                    '. Correct the reading or its multiplier, load the meter change, or release if it is true, ',
                    'or release with --drop ', first_day - 1, ' or --drop ', final_day,
                    ', whichever reading is false', if(outlasts_drop, '. The later one bears out the one dropped', '')
                )
            else '. Correct the meter data or annual_kwh, or release if it is true'
        end
    ) as detail,
    if(starts_at_zero, 'reading ' || first_day - 1, concat_ws(' ', 'usage', first_day, final_day, total_wh)) as subject
from compared
where
    (
        starts_at_zero or not is_above_power
        and (outlasts_drop or rests_on_day is not null or is_far_above(total_wh, usual_month_wh, day_count))
    )
    -- A month above its power that was released is accepted whole.
    and not (is_above_power and (pod, month) in (
        select (standing_releases.pod, standing_releases.supply_month) from standing_releases
        where standing_releases.reason = 'above_power'
    ))
