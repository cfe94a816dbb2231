-- The readings that hold the months which they would have measured. False readings in a row are one fault, and a
-- release of any of them covers them all, with those still to come.
-- needs: stretches
-- needs: (from roll_overs union all by name from vacancies union all by name from muddled_changes)
-- columns: pm_id integer, reason varchar, detail varchar, subject varchar
with placed as (
    select
        judged_readings.pod,
        judged_readings.day,
        judged_readings.verdict,
        ordered_readings.total_wh,
        [ordered_readings.f1_wh, ordered_readings.f2_wh, ordered_readings.f3_wh] as bands_wh,
        judged_readings.meter,
        if(
            judged_readings.is_real,
            struct_pack(
                judged_readings.day, judged_readings.meter, judged_readings.position, bands_wh := bands_wh,
                wh := ordered_readings.total_wh
            ),
            null
        ) as sound,
        last_value(sound ignore nulls) over sequence as last_sound,
        first_value(sound ignore nulls) over (sequence rows between current row and unbounded following) as next_sound
    from judged_readings
    inner join
        ordered_readings
        on judged_readings.pod = ordered_readings.pod and judged_readings.position = ordered_readings.position
    where judged_readings.pod in (select roll_overs.pod from roll_overs)
    window sequence as (partition by judged_readings.pod order by judged_readings.position)
),

-- Where the total is in line, the hold speaks of the first band that is not.
banded as (
    select
        *,
        coalesce(total_wh < last_sound.wh or total_wh > next_sound.wh, false) as has_odd_total,
        list_filter(
            if(verdict = 'zero' or has_odd_total, [], [1, 2, 3]),
            lambda number: bands_wh[number] < last_sound.bands_wh[number] and verdict != 'too_high'
            or bands_wh[number] > next_sound.bands_wh[number] and verdict != 'too_low'
        )[1] as odd_band,
        -- Dropping a reading that is in line says nothing of the false ones beside it.
        verdict = 'dropped' and odd_band is null and total_wh > 0 and not has_odd_total as is_in_line
    from placed
    where verdict in ('zero', 'too_low', 'too_high', 'goes_on', 'dropped')
),

false_runs as (
    select
        pod,
        last_sound,
        next_sound,
        is_in_line,
        min(day) as day,
        arg_min_null(odd_band, day) as band,
        arg_min(coalesce(bands_wh[odd_band], total_wh), day) as shown_wh,
        arg_min(verdict, day) as verdict,
        count(*) - 1 as more_count,
        if(last_sound.meter = min(meter), coalesce(last_sound.bands_wh[band], last_sound.wh), null) as least_wh,
        if(next_sound.meter = min(meter), coalesce(next_sound.bands_wh[band], next_sound.wh), null) as most_wh,
        coalesce(last_sound.day, min(day) - 1) as from_day,
        coalesce(next_sound.day, max(day) + 1) as to_day,
        -- Before it was known which was the odd one, a release may have named the sound reading after a high one.
        greatest(coalesce(next_sound.day - if(bool_or(verdict = 'too_high'), 0, 1), far_future()), max(day))
            as released_through
    from banded
    group by pod, last_sound, next_sound, is_in_line
),

faults as (
    select
        pod,
        from_day,
        to_day,
        if(verdict = 'zero', 'zero_reading', 'register_backwards') as reason,
        concat(
            'the reading of ', day,
            if(verdict = 'zero', '', concat(' (', 'F' || band || ' at ', plain(to_kwh(shown_wh)), ')')),
            case verdict
                when 'zero' then ' is zero in every register'
                when 'dropped' then ' is false'
                when 'too_low' then ' is below an earlier one'
                when 'too_high' then ' is above a later one'
                else ' goes on from false ones'
            end,
            ', with ' || nullif(more_count, 0) || ' more after it',
            '; expected ' || nullif(concat_ws(
                ' and ',
                'at least ' || plain(to_kwh(least_wh)) || ' (read on ' || last_sound.day || ')',
                'at most ' || plain(to_kwh(most_wh)) || ' (read on ' || next_sound.day || ')'
                || if(most_wh < least_wh, ' after a roll-over', '')
            ), ''),
            '. Load the right reading or the meter change, or release to bill without it, ',
            'or release with --drop DAY if another is the false one',
            if(last_sound.position = 1, ': no earlier reading bears out that of ' || last_sound.day, '')
        ) as detail,
        'reading ' || coalesce((
            select min(standing_releases.reading_day) from standing_releases
            where
                standing_releases.pod = false_runs.pod
                and standing_releases.reading_day between false_runs.from_day + 1 and false_runs.released_through
                and (false_runs.is_in_line or (standing_releases.pod, standing_releases.reading_day) not in (
                    select (banded.pod, banded.day) from banded
                    where banded.is_in_line
                ))
        ), day) as subject
    from false_runs
    union all
    select
        pod,
        from_day,
        to_day,
        'unconfirmed_roll_over',
        'the reading of ' || guessed_roll_day || ' looks like a roll-over, with an advance of '
        || plain(to_kwh(total_wh)) || ' kWh, but ' || if(
            (pod, meter) in (
                select (ordered_readings.pod, ordered_readings.meter) from ordered_readings
                where ordered_readings.digits is not null
            ),
            'a lost digit or a new meter would look the same',
            'the meter''s digits are unknown'
        ) || '. Release if it did roll over; else load the meter change, or release with --drop ' || guessed_roll_day,
        'reading ' || guessed_roll_day
    from reading_intervals
    where guessed_roll_day is not null
    union all
    select
        pod,
        if(next_read_on is null, final_day, read_on),
        coalesce(next_read_on, supply_start),
        'no_opening_reading',
        'a supply starts on ' || supply_start || ' after a vacancy: expected a reading of ' || final_day
        || ', but the last that counts is of ' || read_on
        || '. Load it, or release if the meter stood still, and the vacant days take none of the advance',
        'move-in ' || supply_start
    from vacancies
    union all
    select
        pod,
        from_day,
        to_day,
        'muddled_meter_change',
        concat(
            'the meter fitted on ', fitted_on,
            case when is_removed_twice then ' is removed' when is_estimate then ' is estimated' else ' is read' end,
            ' on ', read_on, ' at ', plain(to_kwh(shown_wh)), ', which goes on from the meter before it, last at ',
            plain(to_kwh(old_meter_wh)), '; expected ',
            if(is_removed_twice, 'one removal and then one fitting', 'a figure that goes on from its fitting'),
            if(
                is_estimate, '. Load a real reading, or the estimate with cancelled = yes',
                '. Load the wrong rows with cancelled = yes, or release if they are true'
            )
        ),
        'change ' || changed_on
    from muddled_changes
)

select
    gap_months.pm_id,
    faults.reason,
    faults.detail,
    faults.subject
from faults
inner join gap_months
    on faults.pod = gap_months.pod and faults.from_day < gap_months.final_day and faults.to_day >= gap_months.first_day
where gap_months.has_gap
