-- Reactive energy of each span that pays for it: from the curves if every day has it, else from the
-- registers by days, else whatever part is known.
with pieces as (
    select
        reactive_spans.span_id,
        greatest(reactive_spans.first_day, reading_intervals.from_day + 1)
        - reading_intervals.from_day - 1 as days_before,
        least(reactive_spans.final_day, reading_intervals.to_day) - reading_intervals.from_day as days_through,
        reading_intervals.to_day - reading_intervals.from_day as interval_days,
        reading_intervals.reactive_f1_varh,
        reading_intervals.reactive_f2_varh,
        reading_intervals.injected_f3_varh
    from reactive_spans
    inner join reading_intervals
        on
            reactive_spans.pm_id = reading_intervals.pm_id
            and reactive_spans.first_day <= reading_intervals.to_day
            and reactive_spans.final_day > reading_intervals.from_day
    union all
    select
        reactive_spans.span_id,
        0,
        1,
        1,
        known_days.reactive_f1_varh,
        known_days.reactive_f2_varh,
        known_days.injected_f3_varh
    from reactive_spans
    inner join
        known_days
        on
            reactive_spans.pod = known_days.pod
            and known_days.day between reactive_spans.first_day and reactive_spans.final_day
    where known_days.reactive_f1_varh is not null and known_days.status = 'valid'
),

options as (
    select
        span_id,
        'registers' as origin,
        sum(days_through - days_before) as day_count,
        sum(slice_of(reactive_f1_varh, days_before, days_through, interval_days))::bigint as f1_varh,
        sum(slice_of(reactive_f2_varh, days_before, days_through, interval_days))::bigint as f2_varh,
        sum(slice_of(injected_f3_varh, days_before, days_through, interval_days))::bigint as injected_f3_varh
    from pieces
    where reactive_f1_varh is not null or injected_f3_varh is not null
    group by span_id
    union all by name
    select
        span_id,
        'curves' as origin,
        day_count,
        f1_varh,
        f2_varh,
        injected_f3_varh
    from curve_reactive
)

select
    reactive_spans.span_id,
    options.f1_varh,
    options.f2_varh,
    options.injected_f3_varh,
    coalesce(options.day_count >= reactive_spans.day_count, false) as is_complete
from reactive_spans
left join options on reactive_spans.span_id = options.span_id
qualify row_number() over (partition by reactive_spans.span_id order by options.day_count desc, options.origin asc) = 1
