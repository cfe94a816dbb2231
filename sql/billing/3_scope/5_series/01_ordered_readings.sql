-- The version that counts of each reading, as the meter showed it, in order, with its meter's number.
-- needs: judged_points
with versions as (
    select
        -- A customer reports only the display, so a 1 beside it says nothing of the meter.
        * replace (
            if(quality = 'self' and not is_format_1(), nullif(active_multiplier, 1), active_multiplier)
                as active_multiplier
        ),
        event in ('removal', 'fitting') as is_meter_change
    from standing_registers
    semi join judged_points using (pod)
    where status = 'valid'
),

-- An operator drops a figure, even if it is sent again. Another figure for that day is judged afresh.
dropped as (
    select distinct
        versions.pod,
        versions.day,
        versions.total_wh
    from versions
    inner join standing_releases
        on
            versions.pod = standing_releases.pod
            and versions.day = standing_releases.reading_day
            and versions.source_id < standing_releases.source_id
    where standing_releases.reason = 'dropped_reading' and versions.event != 'fitting'
),

-- A plain reading on the day of a meter change could be of either meter, so the change speaks for the day.
-- A version that states no multiplier keeps that of the one it replaces.
best as (
    select
        * exclude (sent, active_multiplier, reactive_multiplier),
        coalesce(active_multiplier, arg_max(active_multiplier, sent) over same_reading) as active_multiplier,
        coalesce(reactive_multiplier, arg_max(reactive_multiplier, sent) over same_reading) as reactive_multiplier,
        versions.active_multiplier is not null
        or quality = arg_max(quality, sent) filter (where versions.active_multiplier is not null) over same_reading
            as states_multiplier
    from versions
    window
        same_reading as (partition by pod, day, if(is_meter_change, event, '')),
        same_day as (
            partition by pod, day
            order by is_meter_change desc, event = 'removal' desc, authority(is_correction, quality) desc, sent desc
        )
    qualify row_number() over same_day = 1 or (event = 'fitting' and lag(event) over same_day = 'removal')
),

linked as (
    select
        *,
        row_number() over sequence as position,
        lag(event) over sequence as previous_event,
        lag(day) over sequence as previous_day,
        coalesce(
            total_wh < lag(total_wh) over sequence or f1_wh < lag(f1_wh ignore nulls) over sequence
            or f2_wh < lag(f2_wh ignore nulls) over sequence or f3_wh < lag(f3_wh ignore nulls) over sequence,
            false
        ) as is_lower,
        event = 'fitting' or coalesce(previous_event = 'removal', false) as is_new_meter
    from best
    window sequence as (partition by pod order by day, event = 'fitting')
)

select
    linked.pod,
    position::integer as position,
    event,
    quality,
    source_id,
    flow is not null as is_from_flow,
    digits,
    active_multiplier,
    reactive_multiplier,
    states_multiplier,
    -- A meter fitted the morning after a removal takes over at once.
    if(event = 'fitting' and previous_event = 'removal' and linked.day = previous_day + 1, previous_day, linked.day)
        as day,
    (count(*) filter (where is_new_meter) over so_far)::integer as meter,
    (count(*) filter (where quality = 'actual') over so_far)::integer as actual_count,
    f1_wh,
    f2_wh,
    f3_wh,
    linked.total_wh,
    reactive_f1_varh,
    reactive_f2_varh,
    injected_f3_varh,
    declared_peak_w,
    dropped.pod is not null as is_dropped,
    is_lower and not is_new_meter or is_dropped as is_out_of_line,
    max(linked.total_wh) over so_far = 0 and not bool_or(event in ('fitting', 'activation')) over so_far
        as is_opening_zero
from linked
left join dropped on linked.pod = dropped.pod and linked.day = dropped.day and linked.total_wh = dropped.total_wh
window so_far as (partition by linked.pod order by position)
