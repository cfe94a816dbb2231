-- Reactive energy from the curves, for the classes that pay for it.
with days as (
    select
        reactive_spans.span_id,
        current_curves.reactive_varh is not null as has_reactive,
        current_curves.is_working_day,
        current_curves.is_working_day or current_curves.is_working_saturday as has_f2,
        list_sum(list_slice(current_curves.reactive_varh, 9, 19)) as from_8_to_19_varh,
        list_sum(list_slice(current_curves.reactive_varh, 8, 23)) as from_7_to_23_varh,
        list_sum(current_curves.injected_varh) as injected_varh,
        list_sum(list_slice(current_curves.injected_varh, 8, 23)) as injected_from_7_to_23_varh
    from current_curves
    inner join reactive_spans on current_curves.pod = reactive_spans.pod and current_curves.month = reactive_spans.month
    where
        current_curves.day between reactive_spans.first_day and reactive_spans.final_day
        and current_curves.status = 'valid'
)

select
    span_id,
    bool_and(has_reactive) as is_complete,
    count(*) filter (where has_reactive) as day_count,
    sum(if(is_working_day, from_8_to_19_varh, 0))::bigint as f1_varh,
    sum(if(has_f2, from_7_to_23_varh, 0) - if(is_working_day, coalesce(from_8_to_19_varh, 0), 0))::bigint as f2_varh,
    sum(injected_varh - if(has_f2, coalesce(injected_from_7_to_23_varh, 0), 0))::bigint as injected_f3_varh
from days
group by span_id
