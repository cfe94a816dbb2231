-- Readings that are billed as they are, though they may not say what this customer used.
-- needs: stretches
-- columns: pm_id integer, code varchar, detail varchar
with unused as (
    select
        pod,
        list(position) filter (where verdict = 'disproved' and quality = 'self') as overruled,
        list(position) filter (where verdict in ('too_low', 'dropped')) as fallen
    from judged_readings
    where verdict != 'counts'
    group by pod
),

-- With no sound reading before them, nothing bears out the actual one that overrules them.
lost_openings as (
    select
        pod,
        min(day) filter (where verdict = 'disproved' and quality = 'self') as from_day,
        min(day) filter (where is_real) as to_day
    from judged_readings
    semi join unused using (pod)
    group by pod, meter
    having from_day < to_day
),

advances as (
    select
        reading_intervals.*,
        len(list_filter(unused.overruled, lambda place: place between from_position and to_position))
            as overruled_count,
        coalesce(
            nullif(reading_intervals.from_multiplier_e3, reading_intervals.multiplier_e3),
            lag(reading_intervals.multiplier_e3) over sequence,
            old_meter.multiplier_e3
        ) as earlier_multiplier_e3,
        lag(reading_intervals.total_wh) over sequence as earlier_wh,
        coalesce(
            lag(reading_intervals.total_wh * 30 // (to_day - from_day)) over sequence, judged_points.declared_month_wh
        ) * (to_day - from_day) // 30 as usual_wh,
        len(list_filter(unused.fallen, lambda place: place between from_position and to_position)) > 0
            as passes_fall
    from reading_intervals
    inner join judged_points on reading_intervals.pod = judged_points.pod
    left join unused on reading_intervals.pod = unused.pod
    left join judged_readings as old_meter
        on
            reading_intervals.pod = old_meter.pod
            and reading_intervals.from_position = old_meter.position + 1
            and old_meter.event = 'removal'
    where is_measured
    window sequence as (partition by reading_intervals.pod order by to_position)
),

used as (
    select
        advances.*,
        spans.pm_id,
        spans.supply_start,
        spans.supply_end,
        spans.first_day = spans.supply_start and advances.from_day < spans.supply_start - 1
        and advances.to_day > spans.supply_start and vacancies.pod is null as straddles_start,
        spans.final_day = spans.supply_end and advances.to_day > spans.supply_end + 1 as straddles_end
    from spans
    semi join gap_months on spans.pm_id = gap_months.pm_id and gap_months.has_gap
    inner join advances
        on spans.pod = advances.pod and spans.first_day <= advances.to_day and spans.final_day > advances.from_day
    left join vacancies on spans.pod = vacancies.pod and spans.supply_start = vacancies.supply_start
),

remarks as (
    select
        pm_id,
        unnest([
            'shared_advance', 'shared_advance', 'multiplier_changed', 'doubtful_multiplier', 'self_readings_overruled',
            'meter_stood_still', 'future_reading', 'low_across_false_readings'
        ]) as code,
        unnest([
            if(straddles_start, shared_advance_text(supply_start - 1, from_day, to_day), null),
            if(straddles_end, shared_advance_text(supply_end, from_day, to_day), null),
            case when multiplier_e3 != earlier_multiplier_e3 then concat(
                'the multiplier goes from ', plain(multiplier_from_e3(earlier_multiplier_e3)), ' to ',
                plain(multiplier_from_e3(multiplier_e3)), ' after ', from_day
            ) end,
            case
                when has_stated_multiplier then null
                when multiplier_e3 != multiplier_to_e3(1)
                    then
                        'the advance is multiplied by ' || plain(multiplier_from_e3(multiplier_e3))
                        || ', which only a later reading or one that does not count states'
                when ignored_multiplier_e3 != multiplier_e3
                    then
                        'the advance is not multiplied by ' || plain(multiplier_from_e3(ignored_multiplier_e3))
                        || ', which only a false reading states'
            end,
            case when overruled_count > 1 then concat(
                overruled_count, ' self-readings after ', from_day,
                ' are not used, since they are above the reading of ', to_day
            ) end,
            case when total_wh = 0 and earlier_wh > 0 and to_day - from_day >= 28 then concat(
                'the registers did not move between ', from_day, ' and ', to_day
            ) end,
            case when to_day > add_months(getvariable('invoice_date')::date, 2) then concat(
                'the energy is measured up to a reading dated ', to_day, ', months after the invoice'
            ) end,
            case when passes_fall and total_wh * 2 < usual_wh then concat(
                'without the false readings, the advance from ', from_day, ' to ', to_day, ' is ',
                plain(to_kwh(total_wh)), ' kWh, where about ', round(to_kwh(usual_wh)), ' is usual'
            ) end
        ]) as detail
    from used
),

-- A meter change lacks a half if the old meter does not end on a removal, or the new one start on a fitting.
changes as (
    select
        pod,
        day,
        lag(day) over sequence as earlier_day,
        if(event = 'fitting', 'removal', 'fitting') as missing_event
    from ordered_readings
    window sequence as (partition by pod order by position)
    qualify (event = 'fitting') != (lag(event) over sequence = 'removal')
)

select distinct *
from remarks
where detail is not null
union all
select
    gap_months.pm_id,
    'self_readings_overruled',
    concat(
        'the self-reading of ', lost_openings.from_day, ', which opened the series, is not used, since it is above ',
        'the reading of ', lost_openings.to_day, ': the days between them are estimated'
    )
from lost_openings
inner join gap_months
    on
        lost_openings.pod = gap_months.pod
        and lost_openings.from_day < gap_months.final_day
        and lost_openings.to_day >= gap_months.first_day
where gap_months.has_gap
union all
select
    gap_months.pm_id,
    'half_meter_change',
    concat('a meter change has no ', missing_event, ', so no meter measures ', earlier_day + 1, ' to ', day)
from changes
inner join gap_months
    on
        changes.pod = gap_months.pod
        and changes.earlier_day < gap_months.final_day
        and changes.day >= gap_months.first_day
where gap_months.has_gap and changes.day > changes.earlier_day
