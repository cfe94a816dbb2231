-- What is wrong with a point's consumption. A detail states the figures, because a release is for those figures only.
with suspect_readings as (
    select
        ordered_readings.pm_id,
        ordered_readings.position,
        ordered_readings.day,
        ordered_readings.total_wh,
        case
            when ordered_readings.total_wh = 0 then 'zero_reading'
            when judged_readings.runs_backwards then 'register_backwards'
            else 'unconfirmed_roll_over'
        end as reason,
        ordered_readings.opens_at_zero
    from ordered_readings
    left join
        judged_readings
        on ordered_readings.pm_id = judged_readings.pm_id and ordered_readings.position = judged_readings.position
    left join
        roll_overs
        on ordered_readings.pm_id = roll_overs.pm_id and ordered_readings.position = roll_overs.position
    where ordered_readings.opens_at_zero or judged_readings.runs_backwards or roll_overs.is_guessed
),

-- A suspect reading matters to the months that it would have measured.
relevant_readings as (
    select suspect_readings.*
    from suspect_readings
    inner join gap_months on suspect_readings.pm_id = gap_months.pm_id
    inner join reading_reach on suspect_readings.pm_id = reading_reach.pm_id
    where
        gap_months.has_gap
        and case
            when suspect_readings.opens_at_zero then suspect_readings.day = reading_reach.reads_from
            when
                reading_reach.covers_all_days
                then suspect_readings.day between reading_reach.reads_from + 1 and reading_reach.reads_to
            else suspect_readings.day >= least(reading_reach.reads_from + 1, gap_months.first_day - 1)
        end
),

capacities as (
    select
        spans.pm_id,
        sum(span_usage.total_wh) as total_wh,
        sum((spans.available_kw * 1000)::bigint * (spans.day_count * 24 + coalesce(clock_changes.day_hours - 24, 0)))
            as possible_wh
    from spans
    inner join span_usage on spans.span_id = span_usage.span_id
    left join (select
        month,
        day,
        day_hours
    from calendar_days
    where day_hours != 24) as clock_changes
        on spans.month = clock_changes.month and clock_changes.day between spans.first_day and spans.final_day
    group by spans.pm_id
)

select
    pm_id,
    reason,
    'the reading of ' || day || case reason
        when 'zero_reading' then ' is zero in every register'
        when 'register_backwards' then ' (' || plain(to_kwh(total_wh)) || ') is below an earlier one'
        else ' (' || plain(to_kwh(total_wh)) || ') looks like a roll-over, but the meter''s digits are unknown'
    end
    || coalesce(', with ' || nullif(count(*) over (partition by pm_id, reason) - 1, 0) || ' more after it', '')
        as detail,
    true as can_release
from relevant_readings
qualify row_number() over (partition by pm_id, reason order by position) = 1
union all
select
    pm_id,
    'above_power',
    plain(to_kwh(total_wh)) || ' kWh, where the available power allows ' || plain(to_kwh(possible_wh)),
    true
from capacities
where total_wh > possible_wh
union all
select
    pm_id,
    'implausible_energy',
    'the figures are beyond any low- or medium-voltage supply',
    false
from implausible_months
union all
select
    stretches.pm_id,
    'no_consumption_data',
    'no curve or reading covers '
    || gap_energy.unknown_units
    || ' hours between '
    || stretches.first_day
    || ' and '
    || stretches.final_day
    || ', and there is no history or annual_kwh to estimate from',
    false
from gap_energy
inner join stretches on gap_energy.stretch_id = stretches.stretch_id
where gap_energy.unknown_units > 0
