-- Reactive energy from the registers, shared by days, and as stated, for the spans that pay for it.
-- needs: stretches
-- needs: reactive_spans
-- columns: span_id integer, day_count integer, f1_varh bigint, f2_varh bigint, injected_f3_varh bigint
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
            reactive_spans.pod = reading_intervals.pod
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
)

select
    span_id,
    sum(days_through - days_before)::integer as day_count,
    sum(slice_of(reactive_f1_varh, days_before, days_through, interval_days))::bigint as f1_varh,
    sum(slice_of(reactive_f2_varh, days_before, days_through, interval_days))::bigint as f2_varh,
    sum(slice_of(injected_f3_varh, days_before, days_through, interval_days))::bigint as injected_f3_varh
from pieces
where reactive_f1_varh is not null or injected_f3_varh is not null
group by span_id
