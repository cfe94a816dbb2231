-- Reactive energy from the curves, for the classes that pay for it.
-- needs: curve_months
-- needs: reactive_spans
-- columns: span_id integer, is_complete boolean, day_count bigint, f1_varh bigint, f2_varh bigint
-- columns: injected_f3_varh bigint
with days as (
    select
        reactive_spans.span_id,
        billed_curves.reactive_varh is not null as has_reactive,
        billed_curves.is_working_day,
        billed_curves.is_working_day or billed_curves.is_working_saturday as has_f2,
        list_sum(list_slice(billed_curves.reactive_varh, 9, 19)) as from_8_to_19_varh,
        list_sum(list_slice(billed_curves.reactive_varh, 8, 23)) as from_7_to_23_varh,
        list_sum(billed_curves.injected_varh) as injected_varh,
        list_sum(list_slice(billed_curves.injected_varh, 8, 23)) as injected_from_7_to_23_varh
    from billed_curves
    inner join reactive_spans on billed_curves.pod = reactive_spans.pod and billed_curves.month = reactive_spans.month
    where
        billed_curves.day between reactive_spans.first_day and reactive_spans.final_day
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
