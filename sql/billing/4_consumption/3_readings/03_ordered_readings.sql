-- The version that counts of each reading in the window, in order, with its meter's number.
with versions as (
    select
        reading_windows.pm_id,
        standing_registers.*,
        standing_registers.event in ('removal', 'fitting') as is_meter_change,
        reading_windows.first_reading_month
    from reading_windows
    inner join standing_registers on reading_windows.pod = standing_registers.pod
    where
        standing_registers.day between reading_windows.first_day and reading_windows.final_day
        and standing_registers.status = 'valid'
),

-- A plain reading on the day of a meter change could be of either meter, so the change speaks for the day.
best as (
    select * exclude (sent)
    from versions
    window
        same_day as (
            partition by pm_id, day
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
            total_wh < lag(total_wh) over sequence or f1_wh < lag(f1_wh) over sequence
            or f2_wh < lag(f2_wh) over sequence or f3_wh < lag(f3_wh) over sequence,
            false
        ) as is_lower,
        event = 'fitting' or coalesce(previous_event = 'removal', false) as is_new_meter
    from best
    window sequence as (partition by pm_id order by day, event = 'fitting')
)

select
    pm_id,
    position,
    event,
    quality,
    source_id,
    digits,
    active_multiplier,
    reactive_multiplier,
    -- A meter fitted the morning after a removal takes over at once.
    if(event = 'fitting' and previous_event = 'removal' and day = previous_day + 1, previous_day, day) as day,
    count(*) filter (where is_new_meter) over so_far as meter,
    f1_wh,
    f2_wh,
    f3_wh,
    total_wh,
    reactive_f1_varh,
    reactive_f2_varh,
    injected_f3_varh,
    declared_peak_w,
    is_lower and not is_new_meter as runs_down,
    -- Only a new meter, or the first reading that an operator gives, can be trusted to be zero.
    max(total_wh) over so_far = 0 and event in ('reading', 'removal')
    and first_value(event in ('reading', 'removal') and (flow is not null or month_of(day) > first_reading_month))
        over so_far
    and not bool_or(event = 'fitting') over so_far as opens_at_zero
from linked
window so_far as (partition by pm_id order by position)
