-- Reactive energy of each span that pays for it: from the curves if every day has it, else from the
-- registers by days, else whatever part is known.
-- needs: reactive_spans
-- columns: span_id integer, f1_varh bigint, f2_varh bigint, injected_f3_varh bigint, is_complete boolean
with options as (
    select
        *,
        'registers' as origin
    from register_reactive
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
