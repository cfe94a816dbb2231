-- Every reading of these points with its verdict, which no month changes. Registers are unrolled.
--   counts
--   zero, too_low, too_high  false: holds the months that it would have measured, until released
--   goes_on                  likewise: it has passed the last sound reading, but only goes on from false ones
--   dropped                  by an operator
--   disproved                an estimate or a self-reading above a later reading that outranks it
--   replaced, behind         an estimate between real readings, or below the last one
--   beyond_power             an estimate that the supply could not have drawn since the last real reading
-- needs: judged_points
with unrolled as (
    select
        ordered_readings.* exclude (digits, is_out_of_line, is_dropped) replace (
            ordered_readings.f1_wh + coalesce(turns.f1_wh, 0) as f1_wh,
            ordered_readings.f2_wh + coalesce(turns.f2_wh, 0) as f2_wh,
            ordered_readings.f3_wh + coalesce(turns.f3_wh, 0) as f3_wh,
            ordered_readings.total_wh + coalesce(turns.total_wh, 0) as total_wh
        ),
        turns.is_guessed,
        case
            when ordered_readings.is_dropped then 'dropped'
            when turns.is_zero then if(ordered_readings.quality = 'estimated', 'behind', 'zero')
            else false_readings.verdict
        end as verdict
    from ordered_readings
    left join standing_roll_overs as turns
        on ordered_readings.pod = turns.pod and ordered_readings.position = turns.position
    left join
        false_readings
        on ordered_readings.pod = false_readings.pod and ordered_readings.position = false_readings.position
),

-- The multiplier is the meter's, as its real readings state it. Only if none does is it borrowed from an estimate or
-- an outranked version. A false reading, which may be of another meter, lends none.
lenders as (
    select
        * exclude (states_multiplier, active_multiplier, reactive_multiplier),
        verdict is null and quality != 'estimated' as is_real,
        if(is_real and states_multiplier or is_format_1(), active_multiplier, null) as stated_multiplier,
        if(is_real or is_format_1(), reactive_multiplier, null) as stated_reactive_multiplier,
        if(verdict is null, active_multiplier, null) as lent_multiplier,
        if(verdict is null, reactive_multiplier, null) as lent_reactive_multiplier,
        if(verdict is null, null, active_multiplier) as ignored_multiplier
    from unrolled
),

placed as (
    select
        * exclude (
            stated_multiplier, stated_reactive_multiplier, lent_multiplier, lent_reactive_multiplier,
            ignored_multiplier, actual_count, is_guessed
        ),
        max(if(is_real, total_wh, null)) over so_far as real_before_wh,
        max(if(is_real, day, null)) over so_far as real_before_day,
        first_value(if(is_real, total_wh, null) ignore nulls) over ahead as real_after_wh,
        multiplier_to_e3(coalesce(
            last_value(stated_multiplier ignore nulls) over so_far,
            first_value(stated_multiplier ignore nulls) over ahead,
            last_value(lent_multiplier ignore nulls) over so_far,
            first_value(lent_multiplier ignore nulls) over ahead
        )) as multiplier_e3,
        count(stated_multiplier) over so_far > 0 as has_stated_multiplier,
        multiplier_to_e3(max(ignored_multiplier) over so_far) as ignored_multiplier_e3,
        multiplier_to_e3(coalesce(
            last_value(stated_reactive_multiplier ignore nulls) over so_far,
            first_value(stated_reactive_multiplier ignore nulls) over ahead,
            last_value(lent_reactive_multiplier ignore nulls) over so_far,
            first_value(lent_reactive_multiplier ignore nulls) over ahead
        )) as reactive_multiplier_e3,
        -- Bands that four actual readings in a row have not given are no longer read.
        coalesce(actual_count - max(if(f1_wh is null, null, actual_count)) over so_far >= 4, true)
            as is_single_register,
        max(if(is_guessed, day, null)) over so_far as guessed_roll_day
    from lenders
    window
        so_far as (partition by pod, meter order by position rows unbounded preceding),
        ahead as (partition by pod, meter order by position rows between current row and unbounded following)
),

estimates as (
    select
        placed.* replace (coalesce(verdict, case
            when real_before_wh is not null and real_after_wh is not null and not is_format_1() then 'replaced'
            when total_wh < real_before_wh then 'behind'
            when total_wh > real_after_wh then 'disproved'
            when
                is_beyond_power(
                    multiply_register(total_wh - real_before_wh, multiplier_e3), available_w, day - real_before_day
                )
                then 'beyond_power'
        end) as verdict)
    from placed
    inner join judged_points using (pod)
    where quality = 'estimated'
),

-- Before a meter's first real reading, the estimate that opens what is billed here has to stand.
judged_estimates as (
    select
        estimates.* replace (coalesce(estimates.verdict, case
            when
                estimates.total_wh
                > min(estimates.total_wh) over (sequence rows between 1 following and unbounded following)
                then 'disproved'
            when
                estimates.real_after_wh is not null and estimates.day >= judged_points.billed_from
                and row_number() over sequence > 1 and not is_format_1()
                then 'replaced'
        end) as verdict)
    from estimates
    inner join judged_points on estimates.pod = judged_points.pod
    window sequence as (partition by estimates.pod, estimates.meter, estimates.verdict order by estimates.position)
)

select * exclude (real_before_wh, real_before_day, real_after_wh) replace (coalesce(verdict, 'counts') as verdict)
from (
    select * from placed
    where quality != 'estimated'
    union all
    from judged_estimates
) as readings
